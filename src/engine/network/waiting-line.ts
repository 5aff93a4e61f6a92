import { lastPassing } from '../structures/search.js';

const SLACK = 256;

export interface Waiter {
  readonly request: number;
  readonly quality: number;
  /** The least goes first, and of equals the one with the earliest ticket. */
  readonly rank: number;
  readonly ticket: number;
  /** Undefined once it has left. */
  line: WaitingLine | undefined;
}

export const goesBefore = (one: Waiter, other: Waiter): boolean =>
  one.rank < other.rank || (one.rank === other.rank && one.ticket < other.ticket);

/** Those who wait for one thing, in the order in which they will be served. */
export class WaitingLine {
  size = 0;
  /** Some have left, among them all before `first`. They are cleared away now and then. */
  private waiters: Waiter[] = [];
  private first = 0;

  /** The line must not be empty. */
  get head(): Waiter {
    return this.waiters[this.first];
  }

  join(waiter: Waiter): void {
    const { waiters } = this;
    if (this.size === 0 || goesBefore(waiters[waiters.length - 1], waiter)) waiters.push(waiter);
    else waiters.splice(this.placeFor(waiter), 0, waiter);
    waiter.line = this;
    this.size++;
  }

  /** Only a head may come back later. */
  leave(waiter: Waiter): void {
    const { waiters } = this;
    waiter.line = undefined;
    this.size--;
    while (this.first < waiters.length && waiters[this.first].line !== this) this.first++;
    if (waiters.length <= 2 * this.size + SLACK) return;
    this.waiters = waiters.slice(this.first).filter(({ line }) => line === this);
    this.first = 0;
  }

  private placeFor(waiter: Waiter): number {
    const { waiters, first } = this;
    return lastPassing((place) => goesBefore(waiters[place - 1], waiter), first, waiters.length);
  }
}
