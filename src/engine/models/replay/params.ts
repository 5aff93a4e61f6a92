import { z } from 'zod';
import { bytes } from '../../core/quantity.js';
import { withChecks, type Review } from '../../schema/review.js';
import { admissionSchema, policySchema } from '../../policies/registry.js';
import { checkWorkloadSize, DECIDED_BY_TRACE } from '../../workload/checks.js';
import { objectSizeSchema } from '../../workload/object-sizes.js';
import { warmupSchema } from '../../workload/warmup.js';
import { workloadSchema } from '../../workload/workload.js';

const fields = z.strictObject({
  workload: workloadSchema({
    objects: 100_000,
    zipf: 0.9,
    requests: 1_000_000,
    arrivalRate: 100,
  }),
  objectSize: objectSizeSchema,
  warmup: warmupSchema().default(0),
  policy: policySchema({ knowsFuture: true }).prefault('lru').describe('The eviction policy'),
  admission: admissionSchema().prefault('all').describe('Which missed objects enter the cache'),
  cacheSize: bytes({ allowZero: true })
    .optional()
    .describe('The capacity in bytes; give this or cacheObjects'),
  cacheObjects: z
    .int()
    .min(0)
    .optional()
    .describe('The capacity in objects, whatever their sizes; give this or cacheSize'),
});

export type ReplayParams = z.output<typeof fields>;

export const params = withChecks(fields, [checkCapacity, checkWorkload]);

function checkCapacity({ isSet, report, forbid }: Review<ReplayParams>): void {
  if (isSet('cacheSize')) {
    forbid(['cacheObjects'], 'cannot be combined with cacheSize: give one of them');
  } else if (!isSet('cacheObjects')) {
    report('cacheSize', 'is required, unless cacheObjects is given');
  }
}

function checkWorkload(review: Review<ReplayParams>): void {
  if (review.params.workload.trace) review.forbid(['objectSize'], DECIDED_BY_TRACE);
  checkWorkloadSize(review);
}
