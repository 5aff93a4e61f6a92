import { EventQueue } from './event-queue.js';

/** Something that can be woken at a time. */
export interface Actor {
  wake(): void;
}

/** A clock, and the actors that wait on it. Waiting allocates nothing. */
export class Agenda {
  now = 0;
  private readonly queue = new EventQueue();
  private readonly actors: Actor[] = [];

  /** The number by which the actor is scheduled. */
  enrol(actor: Actor): number {
    return this.actors.push(actor) - 1;
  }

  actor(id: number): Actor {
    return this.actors[id];
  }

  /** A call cannot be taken back: an actor that changes its mind ignores it. */
  wakeAt(time: number, actor: number): void {
    this.queue.push(time, actor);
  }

  /** Wakes all that are due by `now`, each at its own time, and leaves the clock as it was. */
  catchUp(): void {
    const { queue, now } = this;
    while (queue.size > 0 && queue.nextTime <= now) this.step();
    this.now = now;
  }

  /** Runs until nothing waits. */
  drain(): void {
    while (this.queue.size > 0) this.step();
  }

  private step(): void {
    this.now = this.queue.nextTime;
    this.actors[this.queue.pop()].wake();
  }
}
