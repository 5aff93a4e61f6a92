import { share } from '../../statistics/summary.js';
import { rankDescending } from '../../structures/order.js';
import type { Catalogue } from '../../workload/catalogue.js';
import { FIT_TOLERANCE } from '../utility-cache.js';
import { bestSubset } from './best-subset.js';
import { ruleOf, type PrefixOptions, type PrefixPolicy } from './rules.js';

export interface StaticFill {
  /** The bytes held of each video. */
  readonly prefixes: Float64Array;
  /** For `optimal-value`: the share of the upper bound that these prefixes may fall short by. */
  readonly optimalityGap?: number;
}

/** Fills the cache once, from known popularity and mean bandwidth (sections 2.3 and 2.6). */
export function fillStatically(
  policy: PrefixPolicy,
  { cacheSize, ...options }: PrefixOptions & { readonly cacheSize: number },
  catalogue: Catalogue,
  bandwidths: Float64Array,
): StaticFill {
  const { popularity, prices: values } = catalogue;
  const rule = ruleOf(policy, catalogue, options);
  const wanted = bandwidths.map((bandwidth, video) =>
    popularity[video] > 0 ? rule.wantedBytes(video, bandwidth) : 0,
  );
  const utilities = wanted.map((bytes, video) =>
    bytes > 0 ? popularity[video] * rule.merit(video, bandwidths[video], bytes) : 0,
  );
  const ranking = rankDescending(utilities).filter((video) => wanted[video] > 0);
  const prefixes = new Float64Array(wanted.length);
  const slack = cacheSize * FIT_TOLERANCE;

  if (policy === 'optimal-value') {
    const fitting = [...ranking].filter((video) => wanted[video] <= cacheSize + slack);
    const { chosen, value, bound } = bestSubset(
      fitting.map((video) => ({ size: wanted[video], value: popularity[video] * values[video] })),
      cacheSize + slack,
    );
    for (const video of fitting.filter((_, item) => chosen[item])) prefixes[video] = wanted[video];
    return { prefixes, optimalityGap: share(bound - value, bound) };
  }

  let free = cacheSize;
  for (const video of ranking) {
    if (wanted[video] <= free + slack) prefixes[video] = wanted[video];
    else if (rule.divisible && free > slack) prefixes[video] = free;
    free -= prefixes[video];
  }
  return { prefixes };
}
