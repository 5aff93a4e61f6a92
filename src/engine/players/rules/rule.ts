import type { z } from 'zod';
import type { Estimate } from '../estimate.js';
import type { Ladder } from '../ladder.js';

/** A rate that equals a throughput fits it, however the estimate was rounded. */
const ROUNDING = 1 + 1e-9;

/** What a rule may look at. The player keeps it up to date. */
export interface Situation {
  readonly ladder: Ladder;
  readonly estimate: Estimate;
  /** Seconds: the most that the buffer can come to hold, and what it holds. */
  readonly maxBuffer: number;
  readonly buffer: number;
  /** The segments that have been fetched, and those that the title still has. */
  readonly fetched: number;
  readonly toCome: number;
}

/** An unfinished download, in bits and by the run's clock. */
export interface Progress {
  readonly level: number;
  readonly size: number;
  readonly received: number;
  readonly requestedAt: number;
  readonly firstBitAt: number;
  /** From the first bit to the last, they never come slower than this. It may always be 0. */
  readonly leastRate: number;
  /** When the buffer runs dry. */
  readonly emptyAt: number;
}

/** One viewing's way of choosing renditions. */
export interface Rule {
  /** The level of the next segment. It must be 0 when the buffer is empty. */
  choose(): number;
  /**
   * The time after which it would abandon a download that got no further, or Infinity. More bits
   * must never bring that time nearer, since the player skips every check before it.
   */
  deadline(download: Progress): number;
  onAbandon?(download: Progress, time: number): void;
}

type NamedOptions = z.ZodObject<{ name: z.ZodLiteral<string> }, z.core.$strict>;

export interface RuleDefinition<Options extends NamedOptions = NamedOptions> {
  /** A strict object with a literal `name`, described in one line. */
  readonly options: Options;
  create(situation: Situation, options: z.output<Options>): Rule;
}

export function defineRule<Options extends NamedOptions>(
  rule: RuleDefinition<Options>,
): RuleDefinition<Options> {
  return rule;
}

/** The highest rate at which a segment comes in its own playing time at this throughput. */
export function fittingRate({ ladder, estimate }: Situation, throughput: number): number {
  return throughput * (1 - estimate.latency / ladder.segmentLength) * ROUNDING;
}

/** The highest level whose rate is at most this, or 0. */
export function levelWithin(rates: Float64Array, rate: number): number {
  let level = 0;
  // Counting takes no branch that the processor could guess wrong.
  for (let above = 1; above < rates.length; above++) level += +(rates[above] <= rate);
  return level;
}

/** The rate of a rendition whose whole segment would be as large as what remains of a download. */
export function remainingRate(rates: Float64Array, { level, size, received }: Progress): number {
  return rates[level] * (1 - received / size);
}

/** The highest level of which a segment is smaller than what remains of a download, or −1. */
export function highestSmaller(rates: Float64Array, download: Progress): number {
  const rest = remainingRate(rates, download);
  let level = download.level - 1;
  while (level >= 0 && rates[level] >= rest) level--;
  return level;
}
