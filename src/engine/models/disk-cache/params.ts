import { z } from 'zod';
import { seconds } from '../../core/quantity.js';
import { checkGroup, MAX_DISKS, serviceFields, sizedDiskSchema } from '../../disks/disk.js';
import { explicitPolicy } from '../../disks/explicit-tracking.js';
import { namedChoice } from '../../schema/named-choice.js';
import { valueOrRange } from '../../schema/range.js';
import { withChecks, type Review } from '../../schema/review.js';
import { refuse } from '../../schema/validation.js';
import {
  checkAllOrNone,
  checkWorkloadOfList,
  checkWorkloadSize,
  DECIDED_BY_TRACE,
  DECIDED_BY_VIDEOS,
} from '../../workload/checks.js';
import { listedVideoFields, videoList, videoRate } from '../../workload/video-list.js';
import { oneSource, videoSchema } from '../../workload/video-source.js';
import { warmupSchema } from '../../workload/warmup.js';
import { workloadSchema } from '../../workload/workload.js';

const MAX_SOURCES = 100;
const MAX_OBJECTS = 5_000_000;
const MAX_REQUESTS = 50_000_000;

const DEFAULT_WORKLOAD = { objects: 1000, zipf: 1, requests: 55_000 };
export const DEFAULT_WARMUP_SHARE = 15_000 / DEFAULT_WORKLOAD.requests;
export const DEFAULT_LOAD = 0.95;
/** 20,000 frames at 24 a second. */
export const DEFAULT_MEAN_LENGTH = 20_000 / 24;
export const DEFAULT_RATES = { min: 1.5e6, max: 2.5e6 };

const videoEntry = z
  .strictObject({
    ...listedVideoFields,
    length: seconds().optional().describe('The playing time; by default that of its frames'),
    ageingTime: seconds().optional().describe('Its own ageing time under the policy explicit'),
  })
  .superRefine((video, context) => {
    oneSource(video, context);
    if (video.length === undefined && (video.rate ?? video.blocks)) {
      refuse(context, 'length', 'is required for a video that is not made of frames');
    }
  });

const policySchema = namedChoice([
  z.strictObject({ name: z.literal('lru') }).describe('Evicts the least recently requested'),
  z
    .strictObject({ name: z.literal('lfu') })
    .describe('Evicts the least requested since it entered'),
  explicitPolicy,
]);

const fields = z.strictObject({
  workload: workloadSchema(DEFAULT_WORKLOAD),
  warmup: warmupSchema('3 requests in 11, and none of a log').optional(),
  load: z.number().min(1e-6).max(1000).optional().meta({
    description: 'Offered streams over what the disks could carry, in place of an arrival rate',
    default: DEFAULT_LOAD,
  }),
  policy: policySchema.prefault('lru').describe('What to cache, and what to evict'),
  replicate: z
    .boolean()
    .default(true)
    .describe('Add a copy of an object whose copies are all busy'),
  disks: z.int().min(1).max(MAX_DISKS).default(100).describe('Disks in the array'),
  disk: sizedDiskSchema,
  ...serviceFields,
  meanLength: seconds().optional().meta({
    description: 'The mean playing time of a synthetic object',
    default: DEFAULT_MEAN_LENGTH,
  }),
  lengthDistribution: z
    .enum(['exponential', 'equal', 'by-request'])
    .default('exponential')
    .describe(
      'Whether each object draws a length, all have the mean, or each request draws its own',
    ),
  sources: z
    .array(videoSchema)
    .min(1)
    .max(MAX_SOURCES)
    .optional()
    .describe('Videos from which each object draws its burstiness; by default the ten films'),
  objectRate: valueOrRange('a rate', videoRate, DEFAULT_RATES)
    .optional()
    .describe(
      "The objects' mean rate, or a range of them; given `sources` keep their own without it",
    ),
  videos: videoList(videoEntry).describe(
    'A catalogue in place of the synthetic one; without popularities it follows Zipf',
  ),
});

export type CacheParams = z.output<typeof fields>;

export const params = withChecks(fields, [checkDisks, checkWorkload, checkVideos]);

function checkDisks({ params, report }: Review<CacheParams>): void {
  checkGroup(params, params.disks, report);
}

function checkWorkload(review: Review<CacheParams>): void {
  const { params, forbid } = review;
  checkWorkloadSize(review, { objects: MAX_OBJECTS, requests: MAX_REQUESTS });
  if (params.workload.trace) {
    forbid(['load', 'meanLength', 'lengthDistribution', 'videos'], DECIDED_BY_TRACE);
  } else if (params.workload.arrivalRate) {
    forbid(['load'], 'cannot be combined with workload.arrivalRate: give one of them');
  }
}

function checkVideos(review: Review<CacheParams>): void {
  const { videos, workload } = review.params;
  if (!videos || workload.trace) return;
  review.forbid(['meanLength', 'lengthDistribution', 'sources', 'objectRate'], DECIDED_BY_VIDEOS);
  checkWorkloadOfList(review, videos, { followsZipf: true });
  checkAllOrNone(videos, 'popularity', review.report);
}
