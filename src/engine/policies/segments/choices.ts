import { z } from 'zod';
import { fraction, seconds } from '../../core/quantity.js';
import { namedChoice } from '../../schema/named-choice.js';

export const twodPolicy = z
  .strictObject({
    name: z.literal('twod'),
    threshold: z
      .number()
      .min(0)
      .max(1e15)
      .optional()
      .describe(
        'Clips with at most this many requests an hour may be evicted whole; ' +
          'by default the mean rating of all clips',
      ),
    keepShare: fraction()
      .default(0.4)
      .describe("The leading share of a proxy's segments of any other clip that is never evicted"),
    ratingWindow: seconds()
      .refine((window) => window >= 1, 'must be at least 1s')
      .prefault('6h')
      .describe("A request's weight in a rating falls by a factor of e in this time"),
  })
  .describe('Evicts the least requested clips first, each from its end');

const segmentRating = z
  .strictObject({ name: z.literal('segment-rating') })
  .describe('Evicts the segment that this proxy has been asked for least often');

const lru = z
  .strictObject({ name: z.literal('lru') })
  .describe('Evicts the segment that this proxy has gone longest without serving');

export const replacementSchema = namedChoice([twodPolicy, segmentRating, lru]);

export type ReplacementChoice = z.output<typeof replacementSchema>;

export const DEFAULT_REPLACEMENT = replacementSchema.parse('twod');

export type TwoDChoice = z.output<typeof twodPolicy>;
