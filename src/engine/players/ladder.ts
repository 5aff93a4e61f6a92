import { BITS_PER_BYTE } from '../core/units.js';

/** One title in all its renditions, which go by levels from 0, the lowest. */
export interface Ladder {
  readonly name: string;
  /** Nominal bit/s, rising. */
  readonly rates: Float64Array;
  /** Seconds. */
  readonly segmentLength: number;
  /** How many segments it has; in a live channel, how many a viewer who stays will watch. */
  readonly segments: number;
  /** The bytes of level q in segment s, at `s * rates.length + q`; by the rates if left out. */
  readonly sizes?: Float64Array;
  readonly isLive: boolean;
}

/** Whole bytes. A live channel plays its sizes over and over. */
export function segmentBytes(ladder: Ladder, position: number, level: number): number {
  const { rates, sizes, segmentLength } = ladder;
  const bytes = sizes
    ? sizes[(position * rates.length + level) % sizes.length]
    : (rates[level] * segmentLength) / BITS_PER_BYTE;
  return Math.max(1, Math.round(bytes));
}

const knownUtilities = new WeakMap<Float64Array, Float64Array>();

/** ln(rate / lowest rate) of each level. */
export function utilitiesOf(rates: Float64Array): Float64Array {
  let utilities = knownUtilities.get(rates);
  if (!utilities) knownUtilities.set(rates, (utilities = rates.map((r) => Math.log(r / rates[0]))));
  return utilities;
}

/** The first level whose rate is not above the one before it, or −1. */
export function firstOutOfOrder(rates: ArrayLike<number>): number {
  return Array.from(rates).findIndex((rate, level) => level > 0 && rate <= rates[level - 1]);
}
