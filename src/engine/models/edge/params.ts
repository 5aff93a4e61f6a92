import { z } from 'zod';
import { failuresSchema, proxyFailureFields } from '../../core/failures.js';
import { bitRate, bytes, seconds } from '../../core/quantity.js';
import { billingIntervalSchema } from '../../costs/billing.js';
import { pricesSchema } from '../../costs/prices.js';
import { MAX_DISKS, serviceFields, sizedDiskSchema } from '../../disks/disk.js';
import { layoutSchema } from '../../layouts/registry.js';
import { latencySchema } from '../../network/latency.js';
import { negotiationSchema, queueSchema } from '../../network/link-options.js';
import { bandwidthSchema, variabilitySchema } from '../../network/path-schema.js';
import { admissionSchema, policySchema } from '../../policies/registry.js';
import { byLayer, effectiveBandwidthFields } from '../../workload/layers.js';
import { layeredVideoFields, qualityMixSchema } from '../../workload/layers.js';
import { objectSizeSchema } from '../../workload/object-sizes.js';
import { playbackSchema } from '../../workload/playback.js';
import { shiftFields } from '../../workload/shifting-demand.js';
import { listedVideoFields, videoLength, videoList, videoRate } from '../../workload/video-list.js';
import { videoSchema } from '../../workload/video-source.js';
import { warmupSchema } from '../../workload/warmup.js';
import { workloadSchema } from '../../workload/workload.js';

/** That of `replay`, so that a scenario can move between the two models. */
const DEFAULT_WORKLOAD = {
  objects: 100_000,
  zipf: 0.9,
  requests: 1_000_000,
  arrivalRate: 100,
};
export const DEFAULT_CLIP_RATE = 5e6;
const DEFAULT_SEGMENT_SIZE = 50e6;
const MAX_PROXIES = 1000;

const videoEntry = z.strictObject({
  ...listedVideoFields,
  ...layeredVideoFields,
  trace: listedVideoFields.trace.describe('A trace of frame sizes, with all the layers'),
  length: videoLength().optional().describe('Playing time; that of its frames if left out'),
  bandwidth: bandwidthSchema().optional().describe('Its own path, in place of `bandwidth`'),
});

const demandFields = {
  workload: workloadSchema(DEFAULT_WORKLOAD),
  warmup: warmupSchema().default(0),
  ...shiftFields,
  videos: videoList(videoEntry).describe(
    'A catalogue in place of the synthetic one; without popularities it follows Zipf',
  ),
  objectSize: objectSizeSchema,
  clipRate: videoRate().optional().meta({
    description: 'Bit rate of a synthetic video, or of a logged one whose log does not tell',
    default: '5Mbit/s',
  }),
  layerRates: byLayer(videoRate())
    .optional()
    .describe('In place of clipRate: every synthetic or logged video has layers of these rates'),
  layerShape: videoSchema
    .optional()
    .describe('Makes synthetic or logged videos VBR: this video, rescaled to each layer'),
  qualityMix: qualityMixSchema
    .optional()
    .describe('A weight for each quality, for requests that state none; equal by default'),
  playback: playbackSchema()
    .optional()
    .describe('How far viewers watch. Unset, to the end, or with a log the bytes logged'),
};

const edgeLayouts = [
  z
    .strictObject({ name: z.literal('standalone') })
    .describe('Each proxy caches what its own viewers ask for, and has no peers'),
  z
    .strictObject({ name: z.literal('siblings') })
    .describe('As standalone, but a proxy asks its peers before the origin'),
];

const clusterFields = {
  proxies: z.int().min(1).max(MAX_PROXIES).default(1).describe('Proxies in the cluster'),
  routing: z
    .enum(['client', 'hash', 'least-loaded'])
    .default('client')
    .describe("A viewer's proxy: its logged edge or a random one, by video, or the least busy"),
  cacheSize: bytes({ allowZero: true })
    .optional()
    .describe('Storage of each proxy. Unset, it is what the disks hold, or else unlimited'),
  policy: policySchema({ knowsFuture: true }).prefault('lru').describe('The eviction policy'),
  admission: admissionSchema().prefault('all').describe('Which missed objects enter a cache'),
  segmentSize: bytes()
    .optional()
    .describe('Cache videos in segments of this size. Unset, whole, or 50MB if a layout needs it'),
  prefix: seconds().optional().describe('Cache only this much playing time of each video'),
  layout: layoutSchema(...edgeLayouts)
    .prefault('standalone')
    .describe('Which proxy may hold which segment'),
  fill: z
    .enum(['preloaded', 'on-demand'])
    .optional()
    .describe(
      'Whether proxies start with the segments of their layout, or empty. ' +
        'Preloaded by default, unless storage is finite or there is an admission filter',
    ),
};

const diskFields = {
  disks: z
    .int()
    .min(1)
    .max(MAX_DISKS)
    .optional()
    .describe('Disks in each proxy. Unset, storage is as fast as it needs to be'),
  disk: sizedDiskSchema,
  ...serviceFields,
  replicate: z
    .boolean()
    .default(true)
    .describe('Write another copy of an object whose disks are all busy'),
};

const link = (description: string): z.ZodType<number | undefined, number | string | undefined> =>
  bitRate({ allowZero: true }).optional().describe(description);

const networkFields = {
  originLink: link('The link from the origin, which all proxies share'),
  peerLink: link("Each proxy's link to its peers, in each direction"),
  accessLink: link("Each proxy's link to its viewers"),
  negotiation: negotiationSchema.optional(),
  queue: queueSchema.optional(),
  vbr: z
    .strictObject(effectiveBandwidthFields)
    .prefault({})
    .describe('How much of a link a VBR stream reserves'),
  bandwidth: bandwidthSchema()
    .optional()
    .describe('What one stream can get from its origin: a rate, a distribution or traces'),
  variability: variabilitySchema()
    .optional()
    .describe('How a path varies: a lognormal spread, `none`, traces, or by default its own trace'),
  latency: latencySchema,
};

const moneyFields = {
  revenue: layeredVideoFields.revenue,
  prices: pricesSchema,
  billingInterval: billingIntervalSchema,
};

export const fields = z.strictObject({
  ...demandFields,
  ...clusterFields,
  ...diskFields,
  ...networkFields,
  ...proxyFailureFields,
  diskFailures: failuresSchema('disks').describe(
    'Timed failures of disks, which are numbered through the cluster, proxy after proxy',
  ),
  ...moneyFields,
});

export type EdgeParams = z.output<typeof fields>;
export type ListedVideo = z.output<typeof videoEntry>;

/** Whether the layout assigns segments to proxies, where the others let each hold anything. */
function assignsSegments({ layout }: EdgeParams): boolean {
  return layout.name !== 'standalone' && layout.name !== 'siblings';
}

/** Undefined where videos are not cut into segments. */
export function segmentSizeOf(params: EdgeParams): number | undefined {
  return params.segmentSize ?? (assignsSegments(params) ? DEFAULT_SEGMENT_SIZE : undefined);
}

/** The bytes that the disks of one proxy hold. */
export function diskSpace({ disks = Infinity, disk }: EdgeParams): number {
  return disks * (disk.size ?? Infinity);
}

export function proxyCapacity(params: EdgeParams): number {
  return params.cacheSize ?? diskSpace(params);
}

export function canPreload(params: EdgeParams): boolean {
  const hasRoom = proxyCapacity(params) === Infinity;
  return assignsSegments(params) && hasRoom && params.admission.name === 'all';
}

export const isPreloaded = (params: EdgeParams): boolean =>
  canPreload(params) && params.fill !== 'on-demand';
