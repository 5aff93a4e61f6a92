import { z } from 'zod';
import { fraction } from '../../core/quantity.js';
import { prefixNeeded } from '../../network/joint-delivery.js';
import type { Catalogue } from '../../workload/catalogue.js';
import { segmentCount } from '../../workload/segments.js';
import { UtilityCache } from '../utility-cache.js';

/** Jin, Bestavros and Iyengar. */
const DESCRIPTIONS = {
  if: 'Whole videos, the most requested first',
  pb: 'The prefix that hides the delay, by requests over bandwidth',
  ib: 'Whole videos, by requests over bandwidth',
  'pb-v': 'The prefix that hides the delay, by value earned for each of its bytes',
  'ib-v': 'Whole videos, by value earned over size and bandwidth',
  'optimal-value': 'The set of prefixes that earns most, chosen once from known rates',
};

export type PrefixPolicy = keyof typeof DESCRIPTIONS;

export const PREFIX_POLICIES = Object.keys(DESCRIPTIONS) as PrefixPolicy[];

export const prefixChoices = PREFIX_POLICIES.map((name) =>
  z.strictObject({ name: z.literal(name) }).describe(DESCRIPTIONS[name]),
);

/** The paper's e. */
export const bandwidthFactorSchema = fraction()
  .default(1)
  .describe('Size prefixes for this share of the bandwidth: 1 trusts it, 0 keeps whole videos');

export const keepsPrefixes = (policy: string): boolean =>
  policy === 'pb' || policy === 'pb-v' || policy === 'optimal-value';

export interface PrefixOptions {
  readonly bandwidthFactor: number;
  readonly segmentSize?: number;
}

/** How a policy ranks videos, and how much of each it wants. */
export interface Rule {
  /** Whether part of the wanted bytes is still of use: it shortens a wait, but earns nothing. */
  readonly divisible: boolean;
  readonly wantedBytes: (video: number, bandwidth: number) => number;
  /** The utility for each request: multiply by λ, or by the count F that estimates it. */
  readonly merit: (video: number, bandwidth: number, wantedBytes: number) => number;
}

/** Prefixes are rounded up to whole segments, if there are any. */
export function ruleOf(
  policy: PrefixPolicy,
  { sizes, rates, prices: values }: Catalogue,
  { bandwidthFactor, segmentSize }: PrefixOptions,
): Rule {
  const merits: Record<typeof policy, Rule['merit']> = {
    if: () => 1,
    // λ / b, sections 2.3 and 2.5. The factor e would scale all alike, and may be 0.
    pb: (_, bandwidth) => 1 / bandwidth,
    ib: (_, bandwidth) => 1 / bandwidth,
    // λ V / (T r − T e b), section 2.6
    'pb-v': (video, _, prefix) => values[video] / prefix,
    'optimal-value': (video, _, prefix) => values[video] / prefix,
    // λ V / (T r b), section 4.4
    'ib-v': (video, bandwidth, size) => values[video] / (size * bandwidth),
  };
  const prefixOf = (video: number, bandwidth: number): number => {
    const needed = prefixNeeded(sizes[video], rates[video], bandwidthFactor * bandwidth);
    if (!segmentSize || needed === 0) return needed;
    return Math.min(sizes[video], segmentCount(needed, segmentSize) * segmentSize);
  };
  return {
    divisible: policy === 'pb',
    wantedBytes: keepsPrefixes(policy) ? prefixOf : (video) => sizes[video],
    merit: merits[policy],
  };
}

/** A cache that starts empty and learns from the requests (section 2.4). */
export class LearningCache {
  private readonly cache: UtilityCache;
  /** Counts outlive eviction, or a popular video could never win its place back. */
  private readonly counts: Float64Array;

  constructor(
    private readonly rule: Rule,
    capacity: number,
    videos: number,
  ) {
    this.cache = new UtilityCache(capacity, videos, rule.divisible);
    this.counts = new Float64Array(videos);
  }

  /** The bytes held of each video. */
  get prefixes(): Float64Array {
    return this.cache.prefixes;
  }

  /** A request, whose path is taken to have this bandwidth. */
  learn(video: number, bandwidth: number): void {
    const count = ++this.counts[video];
    const wanted = this.rule.wantedBytes(video, bandwidth);
    const utility = wanted > 0 ? count * this.rule.merit(video, bandwidth, wanted) : 0;
    this.cache.offer(video, utility, wanted);
  }
}
