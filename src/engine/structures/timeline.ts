import { EventQueue } from './event-queue.js';

/** In the heap, an entry is its turn times this, plus its event. Turns wrap before that is inexact. */
const MAX_EVENTS = 2 ** 29;
const TURN_MASK = 2 ** 24 - 1;

/**
 * Events, which are whole numbers, in order of time and then in turn. Those with one fixed delay come
 * due in the order in which they were added, so most go through a ring and never touch the heap.
 */
export class Timeline {
  private readonly stragglers = new EventQueue({ tiesByEvent: true });
  private times = new Float64Array(1024);
  private events = new Int32Array(1024);
  private turn = 0;
  private head = 0;
  private count = 0;
  private latest = -Infinity;

  /** Infinity when there is none. */
  get nextTime(): number {
    return Math.min(this.ringTime(), this.stragglers.nextTime);
  }

  push(time: number, event: number): void {
    if (time < this.latest) {
      this.turn = (this.turn + 1) & TURN_MASK;
      return this.stragglers.push(time, this.turn * MAX_EVENTS + event);
    }
    if (this.count === this.times.length) this.grow();
    const slot = (this.head + this.count++) & (this.times.length - 1);
    this.times[slot] = this.latest = time;
    this.events[slot] = event;
  }

  pop(): number {
    if (this.stragglers.nextTime < this.ringTime()) return this.stragglers.pop() & (MAX_EVENTS - 1);
    const event = this.events[this.head];
    this.head = (this.head + 1) & (this.times.length - 1);
    this.count--;
    return event;
  }

  private ringTime(): number {
    return this.count === 0 ? Infinity : this.times[this.head];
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
