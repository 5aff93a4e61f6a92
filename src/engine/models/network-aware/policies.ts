import { z } from 'zod';
import { namedChoice } from '../../schema/named-choice.js';
import { prefixNeeded } from '../../network/joint-delivery.js';
import type { Catalogue } from './catalogue.js';

const DESCRIPTIONS = {
  if: 'Whole videos, the most requested first',
  pb: 'The prefix that hides the delay, by requests over bandwidth',
  ib: 'Whole videos, by requests over bandwidth',
  'pb-v': 'The prefix that hides the delay, by value earned for each of its bytes',
  'ib-v': 'Whole videos, by value earned over size and bandwidth',
  'optimal-value': 'The set of prefixes that earns most, chosen once from known rates',
  lru: 'Whole videos, the most recently requested first',
};

export type PolicyName = keyof typeof DESCRIPTIONS;

export const policySchema = namedChoice(
  (Object.keys(DESCRIPTIONS) as PolicyName[]).map((name) =>
    z.strictObject({ name: z.literal(name) }).describe(DESCRIPTIONS[name]),
  ),
);

export const keepsPrefixes = (policy: PolicyName): boolean =>
  policy === 'pb' || policy === 'pb-v' || policy === 'optimal-value';

/** How a policy ranks videos, and how much of each it wants. */
export interface Rule {
  /** Whether part of the wanted bytes is still of use: it shortens a wait, but earns nothing. */
  readonly divisible: boolean;
  readonly wantedBytes: (video: number, bandwidth: number) => number;
  /** The utility for each request: multiply by λ, or by the count F that estimates it. */
  readonly merit: (video: number, bandwidth: number, wantedBytes: number) => number;
}

export function ruleOf(
  policy: Exclude<PolicyName, 'lru'>,
  { sizes, rates, values }: Catalogue,
  bandwidthFactor: number,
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
  return {
    divisible: policy === 'pb',
    wantedBytes: keepsPrefixes(policy)
      ? (video, bandwidth) => prefixNeeded(sizes[video], rates[video], bandwidthFactor * bandwidth)
      : (video) => sizes[video],
    merit: merits[policy],
  };
}
