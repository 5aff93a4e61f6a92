import { z } from 'zod';
import { traceRef } from '../../../core/trace-ref.js';
import { asRange, rangeSchema, valueOrRange, type Range } from '../../../schema/range.js';
import { refuse } from '../../../schema/validation.js';
import { amount, byLayer, layeredVideoFields, MAX_LAYERS } from '../../../workload/layers.js';
import { videoLength, videoList, videoRate } from '../../../workload/video-list.js';
import { videoSchema } from '../../../workload/video-source.js';
import { MAX_DETAIL_ROWS } from '../../model.js';

/** So that a result can list the layers to store of every video. */
export const MAX_VIDEOS = MAX_DETAIL_ROWS;

const layerCount = (): z.ZodNumber => z.int().min(1).max(MAX_LAYERS);

export const PAPER_LAYERS = 2;
export const PAPER_RATES: Range = { min: 0.1e6, max: 3e6 };
export const PAPER_REVENUE: Range = { min: 1, max: 10 };
export const PAPER_MEAN_LENGTH = 3600;

// These describe videos that are synthetic or come from a log.
// A log takes none of the paper's values, so these defaults are documented here and applied later.
export const catalogueSchema = z.strictObject({
  layers: valueOrRange('a whole number', layerCount, { min: 1, max: PAPER_LAYERS })
    .optional()
    .meta({ default: PAPER_LAYERS })
    .describe(
      'Layers of each synthetic or logged video, or a range of them. Lists of layers imply it',
    ),
  layerRates: z
    .union([byLayer(videoRate()), rangeSchema(videoRate, PAPER_RATES)], {
      error: 'expected a list of rates, or {min, max}',
    })
    .optional()
    .describe('A range to draw the mean rate of each layer from, or one list for all videos'),
  layerShape: videoSchema
    .optional()
    .describe('Makes every layer VBR: this video, rescaled to the mean rate of the layer'),
  meanLength: videoLength()
    .optional()
    .describe('The mean length of a synthetic video; an hour by default'),
  lengthDistribution: z
    .enum(['exponential', 'equal'])
    .optional()
    .meta({ default: 'exponential' })
    .describe('How lengths are distributed'),
  revenue: z
    .union([byLayer(amount()), rangeSchema(amount, PAPER_REVENUE)], {
      error: 'expected a list of prices, or {min, max}',
    })
    .optional()
    .describe('A range to draw each price from, or one list for all videos. With a log, 1'),
  pricing: z
    .enum(['by-quality', 'summed'])
    .optional()
    .meta({ default: 'by-quality' })
    .describe('Whether a price is that of a whole stream, or of a layer, summed over the stream'),
});

const listedVideoSchema = z
  .strictObject({
    name: z.string().min(1).max(2000).optional().describe('Its name, as in the request log if any'),
    length: videoLength().optional().describe('Playing time; that of its frames if left out'),
    ...layeredVideoFields,
    trace: traceRef('frames').optional().describe('A trace of frame sizes, with all the layers'),
    rate: videoRate().optional().describe('The constant rate of a video with one layer'),
    popularity: z
      .union([amount(), byLayer(amount())], { error: 'expected a weight, or a list of weights' })
      .optional()
      .describe('A weight for each quality, or one that qualityMix divides; 1 if left out'),
  })
  .superRefine((video, context) => {
    const [first, second] = (['layerRates', 'rate', 'trace'] as const).filter((key) => video[key]);
    if (!first) refuse(context, 'layerRates', 'is required, unless rate or trace is given');
    if (second) refuse(context, second, `cannot be combined with ${first}`);
    const layers = video.rate ? 1 : video.layerRates?.length;
    if (layers === undefined) return;
    for (const [key, message] of unequalLists(video, layers)) refuse(context, key, message);
  });

export const videosSchema = videoList(listedVideoSchema);

export type CatalogueOptions = z.output<typeof catalogueSchema>;
export type ListedVideo = z.output<typeof listedVideoSchema>;

/** Each field that is a list of another length than `layers`, with what to say about it. */
export function unequalLists(
  { popularity, revenue, layerRates, qualityMix }: Record<string, unknown>,
  layers: number,
): [key: string, message: string][] {
  return Object.entries({ popularity, revenue, layerRates, qualityMix }).flatMap(([key, list]) =>
    Array.isArray(list) && list.length !== layers
      ? [[key, `expected ${layers} entries, one for each layer, not ${list.length}`]]
      : [],
  );
}

/** The layers of a video as the parameters state or imply them, if they do. */
export function statedLayers({
  layers,
  layerRates,
  revenue,
  qualityMix,
}: CatalogueOptions & { qualityMix?: number[] }): Range | undefined {
  const stated = layers ?? [layerRates, revenue, qualityMix].find(Array.isArray)?.length;
  return stated === undefined ? undefined : asRange(stated);
}
