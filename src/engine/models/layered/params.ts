import { z } from 'zod';
import { bitRate, bytes, fraction, seconds } from '../../core/quantity.js';
import { negotiationSchema, queueSchema } from '../../network/link-options.js';
import { placementChoices } from '../../policies/layers/choices.js';
import { namedChoice } from '../../schema/named-choice.js';
import { effectiveBandwidthFields, qualityMixSchema } from '../../workload/layers.js';
import { warmupSchema } from '../../workload/warmup.js';
import { workloadSchema } from '../../workload/workload.js';
import { catalogueSchema, videosSchema } from './catalogue/schema.js';

const PAPER_WORKLOAD = { objects: 1000, zipf: 1, requests: 200_000 };
const DEFAULT_ROUND = 1;

const vbrSchema = z.strictObject({
  admission: z
    .enum(['effective-bandwidth', 'loss-probability'])
    .default('effective-bandwidth')
    .describe('Reserve a fixed rate for each layer, or test the loss of all that the link carries'),
  ...effectiveBandwidthFields,
});

export const fields = z.strictObject({
  originLink: bitRate({ allowZero: true }).prefault('150Mbit/s').describe('The link to the origin'),
  cacheSize: bytes({ allowZero: true }).prefault('250GB').describe('The capacity of the cache'),
  placement: namedChoice(placementChoices)
    .prefault('revenue-density')
    .describe('How to choose what to store'),
  method: z
    .enum(['analytic', 'simulation'])
    .optional()
    .describe(
      'Analytic, unless a queue, a partial trunk reservation or admission by loss needs simulation',
    ),
  workload: workloadSchema(PAPER_WORKLOAD).describe(
    'The requests. The default arrivalRate is the number of videos over three mean lengths',
  ),
  warmup: warmupSchema('a tenth of the requests of a simulation').optional(),
  videos: videosSchema,
  ...catalogueSchema.shape,
  qualityMix: qualityMixSchema
    .optional()
    .describe('A weight for each quality, for requests that state none; equal by default'),
  popularityHalfLife: seconds()
    .optional()
    .describe('With a log: a request of this age counts half. By default all count alike'),
  negotiation: negotiationSchema.optional(),
  queue: queueSchema.optional(),
  trunkReservation: fraction()
    .default(0)
    .describe('The last share of the link, kept for videos whose base layer is in the cache'),
  vbr: vbrSchema.optional().describe('How VBR layers are admitted to the link'),
  round: seconds()
    .refine((round) => round >= 1e-3 && round <= 3600, 'must be from 1 ms to 1 h')
    .optional()
    .meta({ default: DEFAULT_ROUND })
    .describe('VBR frames are smoothed over this time, and rounds are taken as independent'),
  bandwidthUnit: bitRate()
    .optional()
    .describe('The analysis rounds streams to this. By default it is exact if it can be'),
});

export type LayeredParams = z.output<typeof fields>;
type VbrOptions = z.output<typeof vbrSchema> & { readonly round: number };

const DEFAULT_VBR = vbrSchema.parse({});

export function vbrOptions({
  vbr = DEFAULT_VBR,
  round = DEFAULT_ROUND,
}: LayeredParams): VbrOptions {
  return { ...vbr, round };
}
