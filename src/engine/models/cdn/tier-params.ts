import { z } from 'zod';
import { failuresSchema } from '../../core/failures.js';
import { bitRate, bytes, seconds, type QuantitySchema } from '../../core/quantity.js';
import { SERVERS } from '../../http/servers/registry.js';
import { ROUTINGS } from '../../http/settings.js';
import { admissionSchema, policySchema } from '../../policies/registry.js';

export const MAX_CACHES = 10_000;

/** A quantity, or a word for its absence. The word stays, so that parsed parameters are JSON. */
export function quantityOr<Word extends string>(
  word: Word,
  quantity: QuantitySchema,
): z.ZodType<number | Word, number | string> {
  return z
    .union([z.number(), z.string().max(64)], { error: `expected a quantity, or "${word}"` })
    .transform((written, context) => {
      if (written === word) return word;
      const { data, error } = quantity.safeParse(written);
      for (const { message } of error?.issues ?? []) {
        context.addIssue({ code: 'custom', message: `${message} (or write "${word}")` });
      }
      return data ?? z.NEVER;
    })
    .meta({ unit: quantity.meta()?.unit });
}

/** The number that such a parameter stands for. */
export const orInfinity = (value: number | string): number =>
  typeof value === 'number' ? value : Infinity;

const flag = (description: string): z.ZodOptional<z.ZodBoolean> =>
  z.boolean().optional().describe(description);

export const tierSchema = z.strictObject({
  server: z
    .enum(Object.keys(SERVERS))
    .default('ideal')
    .describe('Whose rules apply, and whose defaults for what is left out'),
  caches: z
    .int()
    .min(1)
    .max(MAX_CACHES)
    .optional()
    .describe('How many caches the tier has: by default the logged edges at the edge, or else 1'),
  routing: z
    .enum(ROUTINGS)
    .optional()
    .describe('Which cache takes a request: by default `client` at the edge and `hash` elsewhere'),
  cacheSize: quantityOr('endless', bytes({ allowZero: true }))
    .optional()
    .describe('The capacity of each cache; `endless` if left out'),
  cacheObjects: z.int().min(0).optional().describe('In place of cacheSize: a capacity in objects'),
  policy: policySchema({ knowsFuture: true }).optional().describe('The eviction policy, or LRU'),
  admission: admissionSchema().optional().describe('Which fetched objects enter the cache'),
  ramSize: bytes({ allowZero: true })
    .optional()
    .describe('An LRU in memory, in front of the disks'),
  inactive: quantityOr('endless', seconds())
    .optional()
    .describe('An object is dropped after this long without a request; or `endless`'),
  minUses: z.int().min(1).max(1000).optional().describe('An object is stored from this request on'),
  collapse: flag('Requests wait for a fetch that is under way'),
  useStale: flag('An expired copy is served while another request refreshes it'),
  grace: seconds({ allowZero: true })
    .optional()
    .describe('An expired copy is served this long, and refreshed in the background'),
  revalidate: flag('An unchanged object is refreshed without its body'),
  sliceSize: quantityOr('none', bytes())
    .optional()
    .describe('Files are fetched and stored as aligned slices of this size; or `none`'),
  evictEvery: seconds({ allowZero: true })
    .optional()
    .describe('Space is reclaimed only this often; 0 is at once'),
  keepFirst: z
    .int()
    .min(0)
    .optional()
    .describe("With an audience: this many of each title's first segments are evicted last"),
  keepLowest: z
    .int()
    .min(0)
    .optional()
    .describe("With an audience: this many of each title's lowest renditions are evicted last"),
  prefetch: flag('With an audience: a request for a segment also has the next one fetched'),
  latency: seconds({ allowZero: true })
    .optional()
    .describe('What the tier adds to each response, hit or miss'),
  accessLink: bitRate()
    .optional()
    .describe("Each cache's link towards the viewers, which its responses share"),
  failures: failuresSchema('caches').optional(),
});

export type TierParams = z.output<typeof tierSchema>;
