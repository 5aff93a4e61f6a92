import type { NumberColumn } from '../../core/trace.js';

/** What became of a request. */
export const PASSED_OVER = 0;
export const WRITTEN = 1;
export const HIT = 2;

/** A request for each of `objects`, which is to be given its outcome. The other arrays may be longer. */
export interface Batch {
  readonly objects: Int32Array;
  readonly sizes: NumberColumn;
  readonly outcomes: Uint8Array;
}

/**
 * A cache that is only ever asked, and inserts each miss at once. Since nothing is taken out of it
 * from outside, a policy may do without slots and links, and keep queues that it reads in order.
 */
export interface BatchCache {
  /** How much of the capacity is taken. */
  readonly used: number;
  play(batch: Batch): void;
}

/** A policy's own batch cache may count on whole sizes above zero, whose sums are exact. */
export interface BatchContext {
  readonly capacity: number;
  readonly objectCount: number;
}
