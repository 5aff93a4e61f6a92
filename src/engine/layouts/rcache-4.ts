import { z } from 'zod';
import { rankDescending } from '../structures/order.js';
import { decayFields, decayPlan, decayShareRange } from './decay.js';
import { defineLayout, knobOrShare, type Site } from './layout.js';

/** The caching ratio e = 1/i^γ of the clip of rank i. */
function cachingRatios({ popularity }: Site, gamma: number): Float64Array {
  const ratios = new Float64Array(popularity.length);
  rankDescending(popularity).forEach((clip, rank) => (ratios[clip] = (rank + 1) ** -gamma));
  return ratios;
}

export const rcache4 = defineLayout({
  options: z
    .strictObject({
      name: z.literal('rcache-4'),
      ...decayFields,
      gamma: z
        .number()
        .min(0)
        .max(10)
        .default(1)
        .describe("Copies of later segments fall with this power of the clip's rank"),
    })
    .superRefine(knobOrShare('beta'))
    .describe('As rcache-3, with fewer copies the less popular a clip is'),
  shareRange: (options, site) => decayShareRange(options, site, cachingRatios(site, options.gamma)),
  plan: (options, site) => decayPlan(options, site, cachingRatios(site, options.gamma)),
});
