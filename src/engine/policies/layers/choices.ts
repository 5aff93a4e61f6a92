import { z } from 'zod';
import { fraction } from '../../core/quantity.js';
import { MAX_LAYERS } from '../../workload/layers.js';
import { MAX_LISTED_VIDEOS } from '../../workload/video-list.js';
import type { Analysis } from './analysis.js';
import { placeExhaustively } from './exhaustive.js';
import { placeAsGiven } from './given.js';
import { placePartially } from './partial.js';
import type { CachedLayers } from './placement.js';
import { placeByShadowPrice } from './shadow-price.js';
import type { StreamTable } from './stream-table.js';
import { placeByUtility } from './utility.js';

const plain = <Name extends string>(
  name: Name,
  description: string,
): z.ZodObject<{ name: z.ZodLiteral<Name> }, z.core.$strict> =>
  z.strictObject({ name: z.literal(name) }).describe(description);

export const placementChoices = [
  plain('popularity', 'The layers that the most requests need'),
  plain('revenue', 'The layers that the most revenue depends on'),
  plain('revenue-density', 'The layers that the most revenue a byte depends on'),
  plain('shadow-price', 'Revenue density, improved by pricing the link capacity of each stream'),
  plain('exhaustive', 'The best of all placements, for about a dozen videos'),
  z
    .strictObject({
      name: z.literal('partial'),
      completeShare: fraction().default(0.5).describe('The share of the cache for whole videos'),
    })
    .describe('The most popular videos whole, and the base layers of the next'),
  z
    .strictObject({
      name: z.literal('given'),
      cachedLayers: z
        .array(z.int().min(0).max(MAX_LAYERS))
        .max(MAX_LISTED_VIDEOS)
        .describe('How many layers of each video are stored'),
      names: z
        .array(z.string())
        .max(MAX_LISTED_VIDEOS)
        .optional()
        .describe('The videos that cachedLayers speaks of; all of them, in order, if left out'),
    })
    .describe('A placement of your own'),
] as const;

export type PlacementChoice = z.output<(typeof placementChoices)[number]>;

/** The layers to store. Only some choices ask for the analysis. `field` holds the choice, for errors. */
export function place(
  table: StreamTable,
  cacheSize: number,
  choice: PlacementChoice,
  analysis: () => Analysis,
  field: string,
): CachedLayers {
  switch (choice.name) {
    case 'given':
      return placeAsGiven(table, cacheSize, choice, field);
    case 'partial':
      return placePartially(table, cacheSize, choice.completeShare);
    case 'exhaustive':
      return placeExhaustively(analysis(), cacheSize, field);
    case 'shadow-price':
      return placeByShadowPrice(analysis(), cacheSize);
    default:
      return placeByUtility(table, cacheSize, choice.name);
  }
}
