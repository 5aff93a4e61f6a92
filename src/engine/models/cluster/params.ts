import { z } from 'zod';
import { proxyFailureFields } from '../../core/failures.js';
import { bitRate, bytes, seconds } from '../../core/quantity.js';
import { layoutSchema } from '../../layouts/registry.js';
import { latencySchema } from '../../network/latency.js';
import { replacementSchema } from '../../policies/segments/choices.js';
import { lognormalSizes } from '../../workload/object-sizes.js';
import { playbackSchema } from '../../workload/playback.js';
import { listedVideoFields, videoList, weightSchema } from '../../workload/video-list.js';
import { warmupSchema } from '../../workload/warmup.js';
import { workloadSchema } from '../../workload/workload.js';
import { standaloneOptions } from './standalone.js';

/** Table 4. A hundred proxies take a request a minute each. */
export const PAPER = {
  workload: { objects: 100, zipf: 1, requests: 50_000 },
  objectRate: 5e6,
  arrivalRatePerProxy: 1 / 60,
};

const MAX_PROXIES = 10_000;

const video = z.strictObject({
  name: listedVideoFields.name,
  length: seconds().describe('Playing time'),
  rate: bitRate().prefault('5Mbit/s').describe('Bit rate'),
  popularity: weightSchema().default(1).describe('A weight among the videos'),
});

// Fields that only apply to some set-ups are optional, so that they can be refused in the others.
export const fields = z.strictObject({
  method: z
    .enum(['simulation', 'analytic'])
    .default('simulation')
    .describe('Play every segment request, or use the closed forms of a preloaded layout'),
  proxies: z.int().min(1).max(MAX_PROXIES).default(100).describe('Proxies in the cluster'),
  layout: layoutSchema(standaloneOptions)
    .prefault('rcache-4')
    .describe('Which proxy may hold which segment'),
  workload: workloadSchema(PAPER.workload).describe(
    'The viewers: a log, or synthetic ones, who by default arrive once a minute at each proxy',
  ),
  warmup: warmupSchema().default(0),
  videos: videoList(video),
  objectSize: lognormalSizes('4.5GB', 0).prefault({}),
  objectRate: bitRate().optional().meta({
    description: 'Bit rate of a synthetic clip, or of a logged one whose log does not tell',
    default: '5Mbit/s',
  }),
  segmentSize: bytes().prefault('50MB').describe('Size of a segment'),
  playback: playbackSchema()
    .optional()
    .describe('How far viewers watch. Unset, it is bimodal, or with a log the bytes logged'),
  fill: z
    .enum(['preloaded', 'on-demand'])
    .optional()
    .describe(
      'Whether proxies start with their segments, or empty. ' +
        'Preloaded by default, unless there is a cacheSize',
    ),
  cacheSize: bytes({ allowZero: true })
    .optional()
    .describe('Storage of each proxy. Unset, a proxy has room for all that the layout gives it'),
  policy: replacementSchema
    .optional()
    .meta({ description: 'What a full proxy evicts', default: 'twod' }),
  peerChoice: z
    .enum(['least-loaded', 'random'])
    .optional()
    .meta({ description: 'Which holder serves a remote hit', default: 'least-loaded' }),
  ...proxyFailureFields,
  latency: latencySchema,
});

export type ClusterParams = z.output<typeof fields>;

export const startsEmpty = ({ fill, cacheSize }: ClusterParams): boolean =>
  fill === 'on-demand' || cacheSize !== undefined;
