import { EventQueue } from './event-queue.js';

/** In the heap, an entry is its turn times this, plus its event. Turns wrap before that is inexact. */
const MAX_EVENTS = 2 ** 29;
const TURN_MASK = 2 ** 24 - 1;

/** A time that is passed by reference, since V8 allocates for a fraction that is an argument. */
interface Due {
  time: number;
}

/**
 * Events, which are whole numbers, in order of time and then in turn. Those with one fixed delay come
 * due in the order in which they were added, so those of two such delays never touch the heap.
 */
export class Timeline {
  /** Infinity when there is none. Only to be read. */
  nextTime = Infinity;
  private readonly first = new Ring();
  private readonly second = new Ring();
  private readonly stragglers = new EventQueue({ tiesByEvent: true });
  private readonly due: Due = { time: Infinity };
  private turn = 0;

  push(time: number, event: number): void {
    this.due.time = time;
    this.place(event);
  }

  /** Straight into the heap. It comes after the events of its time that are in a ring. */
  pushApart(time: number, event: number): void {
    if (time < this.nextTime) this.nextTime = time;
    this.turn = (this.turn + 1) & TURN_MASK;
    this.stragglers.push(time, this.turn * MAX_EVENTS + event);
  }

  /** `nextTime` must be finite. An event passes a ring only for a later one, so ties go to the first. */
  pop(): number {
    const { first, second, stragglers, nextTime } = this;
    const ring = first.nextTime === nextTime ? first : second;
    const isInRing = ring.nextTime === nextTime;
    const event = isInRing ? ring.shift() : stragglers.pop() & (MAX_EVENTS - 1);
    this.nextTime = Math.min(first.nextTime, second.nextTime);
    if (stragglers.size > 0) this.nextTime = Math.min(this.nextTime, stragglers.nextTime);
    return event;
  }

  private place(event: number): void {
    const { due } = this;
    if (due.time < this.nextTime) this.nextTime = due.time;
    const ring = due.time >= this.first.latest ? this.first : this.second;
    if (due.time >= ring.latest) return ring.push(due, event);
    this.pushApart(due.time, event);
  }
}

/** Events that are added in order of time. */
class Ring {
  nextTime = Infinity;
  latest = -Infinity;
  private count = 0;
  private times = new Float64Array(1024);
  private events = new Int32Array(1024);
  private head = 0;

  push({ time }: Due, event: number): void {
    if (this.count === this.times.length) this.grow();
    if (this.count === 0) this.nextTime = time;
    const slot = (this.head + this.count++) & (this.times.length - 1);
    this.times[slot] = this.latest = time;
    this.events[slot] = event;
  }

  shift(): number {
    const event = this.events[this.head];
    this.head = (this.head + 1) & (this.times.length - 1);
    this.nextTime = --this.count === 0 ? Infinity : this.times[this.head];
    return event;
  }

  /** The full ring, laid twice end to end, holds its entries in order from `head` on. */
  private grow(): void {
    const { times, events, count } = this;
    this.times = new Float64Array(2 * count);
    this.events = new Int32Array(2 * count);
    for (const offset of [0, count]) {
      this.times.set(times, offset);
      this.events.set(events, offset);
    }
  }
}
