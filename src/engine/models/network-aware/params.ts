import { z } from 'zod';
import { bytes, seconds } from '../../core/quantity.js';
import { traceRef } from '../../core/trace-ref.js';
import { estimatorSchema } from '../../network/bandwidth-estimator.js';
import { bandwidthSchema, isTraced, variabilitySchema } from '../../network/path-schema.js';
import { bandwidthFactorSchema, prefixChoices } from '../../policies/prefixes/rules.js';
import { namedChoice } from '../../schema/named-choice.js';
import { valueOrRange, type Range } from '../../schema/range.js';
import { withChecks, type Review } from '../../schema/review.js';
import { refuse } from '../../schema/validation.js';
import {
  checkAllOrNone,
  checkWorkloadOfList,
  checkWorkloadSize,
  DECIDED_BY_TRACE,
  DECIDED_BY_VIDEOS,
} from '../../workload/checks.js';
import { amount } from '../../workload/layers.js';
import { listedVideoFields, videoLength, videoList, videoRate } from '../../workload/video-list.js';
import { warmupSchema } from '../../workload/warmup.js';
import { workloadSchema } from '../../workload/workload.js';

const MAX_VIDEOS = 1_000_000;
const MAX_REQUESTS = 20_000_000;

/** Table 1. It gives no arrival rate, which only scales the hourly values and the replay's clock. */
const WORKLOAD = { objects: 5000, zipf: 0.73, requests: 100_000, arrivalRate: 1 };
export const LENGTHS = { medianLength: Math.round(60 * Math.exp(3.85)), lengthSpread: 0.56 };
export const SMOOTHING = { buffer: 16e6, lead: 1 };

const listedVideo = z
  .strictObject({
    name: listedVideoFields.name,
    length: videoLength().optional().describe('Playing time'),
    rate: videoRate().optional().describe('Constant bit rate; `objectRate` if left out'),
    trace: traceRef('frames').optional().describe('A VBR video, in place of length and rate'),
    popularity: amount().default(1).describe('A weight, normalised over the list'),
    revenue: amount().default(1).describe('Earned by each play that starts at once'),
    bandwidth: bandwidthSchema().optional().describe('Its own path, in place of `bandwidth`'),
  })
  .superRefine((video, context) => {
    if (!video.trace && video.length === undefined) {
      refuse(context, 'length', 'is required, unless the video has a frames trace');
    }
    for (const key of ['length', 'rate'] as const) {
      if (video.trace && key in video) refuse(context, key, 'cannot be combined with a trace');
    }
  });

export const VALUES: Range = { min: 1, max: 10 };

/** Some of these apply only to some catalogues, so their defaults are filled in where used. */
const catalogueFields = {
  medianLength: videoLength()
    .optional()
    .meta({ description: 'Median of lognormal synthetic lengths', default: LENGTHS.medianLength }),
  lengthSpread: z
    .number()
    .min(0)
    .max(3)
    .optional()
    .meta({ description: 'Deviation of the logarithm of length', default: LENGTHS.lengthSpread }),
  objectRate: videoRate()
    .prefault('48kB/s')
    .describe('Bit rate of every video that has none of its own'),
  revenue: valueOrRange('a number', amount, VALUES)
    .optional()
    .describe('What a synthetic or logged video earns by a play that starts at once, or a range'),
};

const smoothing = z.strictObject({
  buffer: bytes().default(SMOOTHING.buffer).describe('What the client can hold'),
  lead: seconds({ allowZero: true })
    .refine((time) => time <= 3600, 'must be at most 1 h')
    .default(SMOOTHING.lead)
    .describe('Time spent buffering the first frames, which is not counted as delay'),
});

const lru = z
  .strictObject({ name: z.literal('lru') })
  .describe('Whole videos, the most recently requested first');

const fields = z.strictObject({
  method: z
    .enum(['simulation', 'analytic'])
    .default('simulation')
    .describe('Serve the requests one by one, or fill the cache once and take expectations'),
  policy: namedChoice([...prefixChoices, lru])
    .prefault('pb')
    .describe('What the cache keeps'),
  cacheSize: bytes({ allowZero: true }).prefault('32GB').describe('Capacity of the cache'),
  bandwidthFactor: bandwidthFactorSchema,
  fill: z
    .enum(['preloaded', 'on-demand'])
    .optional()
    .describe(
      'Whether the cache is filled once from known rates and never changes, or starts empty. ' +
        'On demand by default, unless the method is analytic',
    ),
  workload: workloadSchema(WORKLOAD),
  warmup: warmupSchema('half of the requests').optional(),
  ...catalogueFields,
  videos: videoList(listedVideo),
  smoothing: smoothing.optional().describe('How the videos with a frames trace are smoothed'),
  bandwidth: bandwidthSchema()
    .optional()
    .describe(
      'Mean bandwidth from the origins: a rate, traces, a loss rate, or by default the lognormal fitted to the paper',
    ),
  variability: variabilitySchema()
    .optional()
    .describe(
      'Spread of a lognormal factor on each request, `none`, `trace` to replay each path, or traces to borrow from. By default a simulation replays the paths that have a trace',
    ),
  estimator: estimatorSchema().prefault('mean').describe('How the cache learns the bandwidth'),
  layers: z
    .int()
    .min(1)
    .max(32)
    .optional()
    .describe('Round quality down to a whole number of this many equal layers'),
});

export type Params = z.output<typeof fields>;
export type ListedVideo = z.output<typeof listedVideo>;

export const hasTracedPath = ({ bandwidth, videos = [] }: Params): boolean =>
  isTraced(bandwidth) || videos.some((video) => isTraced(video.bandwidth));

export const paramsSchema = withChecks(fields, [checkCatalogue, checkPaths, checkMethod]);

function checkCatalogue(review: Review<Params>): void {
  const { params, report, forbid } = review;
  const { workload, videos } = params;
  checkWorkloadSize(review, { objects: MAX_VIDEOS, requests: MAX_REQUESTS });
  if (workload.trace) return forbid(['videos', 'medianLength', 'lengthSpread'], DECIDED_BY_TRACE);
  if (!videos) return;
  forbid(['medianLength', 'lengthSpread', 'revenue'], DECIDED_BY_VIDEOS);
  checkWorkloadOfList(review, videos);
  checkAllOrNone(videos, 'popularity', report);
}

function checkPaths({ params, report }: Review<Params>): void {
  const { videos, variability } = params;
  if (variability === 'trace' && !hasTracedPath(params)) {
    report('variability', 'needs a path with a trace: set bandwidth.trace or bandwidth.traces');
  }
  if (params.bandwidth !== undefined && videos?.every((video) => 'bandwidth' in video)) {
    report('bandwidth', 'would not be used, because every video has its own');
  }
  if (params.smoothing && !videos?.some((video) => video.trace)) {
    report('smoothing', 'needs a video with a frames trace');
  }
}

function checkMethod({ params, report }: Review<Params>): void {
  const { method, fill, policy, estimator, variability = 0 } = params;
  if (method === 'simulation' && fill !== 'preloaded') return;
  if (fill === 'on-demand') report('fill', 'on-demand has no closed form; use method "simulation"');
  const setting = method === 'analytic' ? 'method analytic' : 'fill preloaded';
  if (policy.name === 'lru') report('policy', `lru has no fixed contents, which ${setting} needs`);
  if (estimator.name !== 'mean') report('estimator', `must be mean with ${setting}`);
  if (method === 'analytic' && typeof variability !== 'number') {
    report(
      'variability',
      'traces are replayed only by method simulation; add fill preloaded for a fixed cache',
    );
  }
}
