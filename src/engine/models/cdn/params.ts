import { z } from 'zod';
import { proxyFailureFields } from '../../core/failures.js';
import { bitRate, seconds } from '../../core/quantity.js';
import { billingIntervalSchema } from '../../costs/billing.js';
import { priceFields } from '../../costs/prices.js';
import { objectSizeSchema } from '../../workload/object-sizes.js';
import { warmupSchema } from '../../workload/warmup.js';
import { workloadSchema } from '../../workload/workload.js';
import { audienceSchema } from './audience/params.js';
import { quantityOr, tierSchema } from './tier-params.js';

const MAX_RULES = 100;

const maxAge = quantityOr('endless', seconds({ allowZero: true })).optional();

const rule = z.strictObject({
  match: z.string().min(1).max(200).describe('A glob for the path, with `?`, `*` and `**`'),
  maxAge: maxAge.describe("These files' lifetime, in place of origin.maxAge"),
  changes: z.boolean().optional().describe('Whether revalidation brings a new body'),
});

const origin = z.strictObject({
  fetchTime: seconds({ allowZero: true })
    .optional()
    .describe('How long the origin takes to answer: by default the median logged miss, or else 0'),
  maxAge: maxAge.describe('How long a copy is fresh: by default as logged, or else `endless`'),
  rules: z
    .array(rule)
    .max(MAX_RULES)
    .optional()
    .describe('Lifetimes by path. The first rule that matches applies'),
});

const cacheKey = z.strictObject({
  dropParams: z.array(z.string().min(1).max(200)).max(100).default([]).describe('Query parameters'),
  dropPath: z
    .array(z.int().min(1).max(100))
    .max(100)
    .default([])
    .describe('Parts of the path, from 1'),
});

export const fields = z.strictObject({
  workload: workloadSchema({ objects: 100_000, zipf: 0.9, requests: 1_000_000, arrivalRate: 100 }),
  audience: audienceSchema.optional().describe('Adaptive players, in place of a workload'),
  objectSize: objectSizeSchema,
  warmup: warmupSchema().default(0),
  cacheKey: cacheKey
    .optional()
    .describe("What the caches leave out of a log's URLs, such as a token"),
  origin: origin.prefault({}).describe('The server that has every file'),
  originLink: bitRate().optional().describe("The origin's link, which its responses share"),
  edge: tierSchema.prefault({}).describe('The caches that viewers ask'),
  regional: tierSchema.optional().describe('A tier behind the edge'),
  shield: tierSchema.optional().describe('A last tier in front of the origin'),
  copy: z
    .enum(['everywhere', 'down'])
    .default('everywhere')
    .describe('Store a fetched object in every tier, or only one nearer than where it was found'),
  failedProxies: proxyFailureFields.failedProxies.describe('Edge caches that are always down'),
  failures: proxyFailureFields.failures.describe('Short for edge.failures'),
  prices: z
    .strictObject(priceFields)
    .pick({ perProxy: true, perStoredTB: true, perOriginTB: true, perOriginMbps: true })
    .optional()
    .describe('What things cost, all in one currency. What is left out is free'),
  billingInterval: billingIntervalSchema,
});

export type CdnParams = z.output<typeof fields>;

/** What is left when the requests are given. */
export type CdnSetup = Omit<CdnParams, 'workload' | 'audience' | 'objectSize'>;
