import { z } from 'zod';
import { bitRate, bytes, fraction } from '../core/quantity.js';
import { sum } from '../statistics/summary.js';
import { traceRef } from '../core/trace-ref.js';
import { refuse } from '../schema/validation.js';
import { FILM_NAMES } from './films.js';
import { syntheticVideoSchema } from './synthetic-video.js';

const MAX_BLOCK_SIZES = 100_000;
/** Lets three thirds be written as 0.333. */
const ROUNDING = 0.002;

const blocksSchema = z
  .strictObject({
    sizes: z
      .array(bytes({ allowZero: true }))
      .min(1)
      .max(MAX_BLOCK_SIZES)
      .describe('What a stream may read in one round'),
    probabilities: z
      .array(fraction())
      .max(MAX_BLOCK_SIZES)
      .optional()
      .describe('The probability of each size; equal if left out'),
  })
  .superRefine(({ sizes, probabilities }, context) => {
    if (probabilities && probabilities.length !== sizes.length) {
      const message = `expected one for each of the ${sizes.length} sizes, not ${probabilities.length}`;
      refuse(context, 'probabilities', message);
    } else if (probabilities && Math.abs(sum(probabilities) - 1) > ROUNDING) {
      refuse(
        context,
        'probabilities',
        `must add up to 1, not ${sum(probabilities).toPrecision(4)}`,
      );
    } else if (!sizes.some((size, i) => size > 0 && probabilities?.[i] !== 0)) {
      refuse(context, 'sizes', 'expected a size above zero that can occur');
    }
  });

/** Where a video's sizes come from. Spread these into an entry, and refine it with `oneSource`. */
export const videoSourceFields = {
  trace: traceRef('frames').optional().describe('A trace of frame sizes'),
  blocks: blocksSchema.optional().describe('A distribution of block sizes'),
  rate: bitRate().optional().describe('A constant bit rate'),
  synthetic: syntheticVideoSchema
    .optional()
    .describe('Generated VBR video, at 2 Mbit/s unless `meanRate` is set'),
  film: z
    .enum(FILM_NAMES)
    .optional()
    .describe('One of ten synthetic films at 1.92 Mbit/s; `bean` if there is no other source'),
  meanRate: bitRate().optional().describe('Rescale the video to this mean rate'),
};

const SOURCES = ['trace', 'blocks', 'rate', 'synthetic', 'film'] as const;

export type VideoSource = z.output<z.ZodObject<typeof videoSourceFields>>;

/** The fields of `video` that name a source. */
export function sourcesOf(video: VideoSource): string[] {
  return SOURCES.filter((source) => video[source] !== undefined);
}

export function oneSource(video: VideoSource, context: z.RefinementCtx): void {
  const [first, second] = sourcesOf(video);
  if (second) refuse(context, second, `cannot be combined with ${first}: a video has one source`);
}

/** The `video` parameter. Load it with a `VideoLibrary`. */
export const videoSchema = z.strictObject(videoSourceFields).superRefine(oneSource);
