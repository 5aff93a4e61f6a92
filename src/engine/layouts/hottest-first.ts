import { sum } from '../statistics/summary.js';
import { rankDescending } from '../structures/order.js';
import type { SegmentedSite } from './layout.js';

/** Adds copies to the most wanted segments, up to `most` each, until `storageShare` is used. */
export function addHottestFirst(
  copies: Float64Array,
  most: number,
  storageShare: number,
  { segments: { sizes }, demand, clipSizes, proxies }: SegmentedSite,
): void {
  // The margin keeps a copy that fits exactly from being lost to rounding.
  const budget = storageShare * proxies * sum(clipSizes) * (1 + 1e-10);
  let spare = budget - sum(copies.map((count, segment) => count * sizes[segment]));
  for (const segment of rankDescending(demand)) {
    const added = Math.min(most - copies[segment], Math.floor(spare / sizes[segment]));
    if (added <= 0) continue;
    copies[segment] += added;
    spare -= added * sizes[segment];
  }
}
