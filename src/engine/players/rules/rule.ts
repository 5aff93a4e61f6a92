import type { z } from 'zod';
import type { Estimate } from '../estimate.js';
import type { Ladder } from '../ladder.js';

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

/** An unfinished download, in bits and seconds. */
export interface Progress {
  level: number;
  size: number;
  remaining: number;
  /** Since the request. */
  elapsed: number;
  /** Since the first bit. */
  throughput: number;
  buffer: number;
}

/** One viewing's way of choosing renditions. */
export interface Rule {
  /** The level of the next segment. It must be 0 when the buffer is empty. */
  readonly choose: () => number;
  /**
   * The lower level for which to abandon a download, or NONE. It changes nothing. If it abandons, it
   * must also do so with more remaining or elapsed, or less throughput or buffer: the player tries
   * the worst of a stretch of time, to skip the checks in it.
   */
  readonly replacement: (progress: Progress) => number;
  readonly onAbandon?: (replacement: number) => void;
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

/** The highest level of which a segment comes in its own playing time at this throughput, or 0. */
export function fittingLevel({ ladder, estimate }: Situation, throughput: number): number {
  const { rates, segmentLength } = ladder;
  let level = 0;
  while (
    level + 1 < rates.length &&
    estimate.latency + (segmentLength * rates[level + 1]) / throughput <= segmentLength
  ) {
    level++;
  }
  return level;
}

/** The bits that a segment would have at another level, to judge by the rates. */
export function guessedSize({ rates }: Ladder, progress: Progress, level: number): number {
  return (progress.size * rates[level]) / rates[progress.level];
}
