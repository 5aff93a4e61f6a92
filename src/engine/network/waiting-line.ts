import { lastPassing } from '../structures/search.js';

const SLACK = 256;

export interface Waiter {
  readonly request: number;
  readonly quality: number;
  /** The least goes first, and of equals the one with the earliest ticket. */
  readonly rank: number;
  readonly ticket: number;
  line: WaitingLine;
}

export const goesBefore = (one: Waiter, other: Waiter): boolean =>
  one.rank < other.rank || (one.rank === other.rank && one.ticket < other.ticket);

/** Those who wait for one thing, in the order in which they will be served. */
export class WaitingLine {
  private waiters: Waiter[] = [];
  /** The places before this one have been served. They are cleared away now and then. */
  private first = 0;

  get size(): number {
    return this.waiters.length - this.first;
  }

  /** The line must not be empty. */
  get head(): Waiter {
    return this.waiters[this.first];
  }

  join(waiter: Waiter): void {
    const { waiters } = this;
    if (this.size === 0 || goesBefore(waiters[waiters.length - 1], waiter)) waiters.push(waiter);
    else waiters.splice(this.placeOf(waiter), 0, waiter);
  }

  leave(waiter: Waiter): void {
    if (waiter !== this.head) this.waiters.splice(this.placeOf(waiter), 1);
    else if (++this.first > this.size + SLACK)
      [this.waiters, this.first] = [this.waiters.slice(this.first), 0];
  }

  private placeOf(waiter: Waiter): number {
    const { waiters, first } = this;
    return lastPassing((place) => goesBefore(waiters[place - 1], waiter), first, waiters.length);
  }
}
