import { formatValue } from '../core/format.js';
import { LimitError } from '../core/input-error.js';
import { Timeline } from './timeline.js';

const MAX_ACTORS = 4_000_000;

/** Something that can be woken at a time. */
export interface Actor {
  wake(): void;
}

/** A call to be woken. The time is a field, since V8 allocates for a fraction that is an argument. */
export interface Call {
  readonly id: number;
  readonly dueAt: number;
}

/** A clock, and the actors that wait on it. Calls for one time come in turn. */
export class Agenda {
  now = 0;
  private readonly actors: Actor[] = [];
  private readonly calls = new Timeline();

  /** The number by which the actor is scheduled. */
  enrol(actor: Actor): number {
    if (this.actors.length === MAX_ACTORS) {
      const message = `would have over ${formatValue(MAX_ACTORS)} requests under way at once`;
      throw LimitError.at('params', message);
    }
    return this.actors.push(actor) - 1;
  }

  actor(id: number): Actor {
    return this.actors[id];
  }

  /** A call cannot be taken back: an actor that changes its mind ignores it. */
  schedule(call: Call): void {
    this.calls.push(call.dueAt, call.id);
  }

  /** The same for a call with no fixed delay, which would only be in the way of those that have one. */
  scheduleApart(call: Call): void {
    this.calls.pushApart(call.dueAt, call.id);
  }

  /** Wakes all that are due by `now`, each at its own time, and leaves the clock as it was. */
  catchUp(): void {
    const { now, calls } = this;
    if (calls.nextTime > now) return;
    while (calls.nextTime <= now) this.step();
    this.now = now;
  }

  /** Runs until nothing waits. */
  drain(): void {
    while (this.calls.nextTime < Infinity) this.step();
  }

  private step(): void {
    this.now = this.calls.nextTime;
    this.actors[this.calls.pop()].wake();
  }
}
