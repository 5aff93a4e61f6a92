import { formatValue } from '../core/format.js';
import { LimitError } from '../core/input-error.js';
import { EventQueue } from './event-queue.js';

/** Something that can be woken at a time. */
export interface Actor {
  wake(): void;
}

/** A call to be woken. The time is a field, since V8 allocates for a fraction that is an argument. */
export interface Call {
  readonly id: number;
  readonly dueAt: number;
}

/** In the heap, a call is its turn times this, plus its actor. Turns wrap before that is inexact. */
const MAX_ACTORS = 2 ** 22;
const TURN_MASK = 2 ** 30 - 1;

/** A clock, and the actors that wait on it. Calls for one time come in turn. Nothing is allocated. */
export class Agenda {
  now = 0;
  private readonly actors: Actor[] = [];
  /** Calls with one fixed delay come in order, and so need no heap: they wait in a ring. */
  private ringTimes = new Float64Array(64);
  private ringActors = new Int32Array(64);
  private first = 0;
  private inRing = 0;
  private readonly others = new EventQueue({ tiesByEvent: true });
  private turn = 0;

  /** The number by which the actor is scheduled. */
  enrol(actor: Actor): number {
    if (this.actors.length === MAX_ACTORS) {
      throw LimitError.at(
        'params',
        `would have over ${formatValue(MAX_ACTORS)} requests waiting at once`,
      );
    }
    return this.actors.push(actor) - 1;
  }

  actor(id: number): Actor {
    return this.actors[id];
  }

  /** A call cannot be taken back: an actor that changes its mind ignores it. */
  schedule({ id: actor, dueAt: time }: Call): void {
    if (this.inRing === this.ringTimes.length) this.growRing();
    const mask = this.ringTimes.length - 1;
    const end = (this.first + this.inRing) & mask;
    if (this.inRing > 0 && time < this.ringTimes[(end - 1) & mask]) {
      this.turn = (this.turn + 1) & TURN_MASK;
      return this.others.push(time, this.turn * MAX_ACTORS + actor);
    }
    this.ringTimes[end] = time;
    this.ringActors[end] = actor;
    this.inRing++;
  }

  /** Wakes all that are due by `now`, each at its own time, and leaves the clock as it was. */
  catchUp(): void {
    const { now, others } = this;
    // The ring's last is later than all the others, so they never outlast it.
    while (this.inRing > 0 && (this.ringTimes[this.first] <= now || others.nextTime <= now)) {
      this.step();
    }
    this.now = now;
  }

  /** Runs until nothing waits. */
  drain(): void {
    while (this.inRing > 0) this.step();
  }

  private step(): void {
    const { first, others } = this;
    if (others.size > 0 && others.nextTime < this.ringTimes[first]) {
      this.now = others.nextTime;
      return this.actors[others.pop() & (MAX_ACTORS - 1)].wake();
    }
    this.now = this.ringTimes[first];
    this.first = (first + 1) & (this.ringTimes.length - 1);
    this.inRing--;
    this.actors[this.ringActors[first]].wake();
  }

  /** Twice over, so that the calls lie in order from `first`, wherever the ring wrapped. */
  private growRing(): void {
    const { ringTimes, ringActors, inRing } = this;
    this.ringTimes = new Float64Array(2 * inRing);
    this.ringActors = new Int32Array(2 * inRing);
    for (const at of [0, inRing]) {
      this.ringTimes.set(ringTimes, at);
      this.ringActors.set(ringActors, at);
    }
  }
}
