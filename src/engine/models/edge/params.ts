import { z } from 'zod';
import { failuresSchema, proxyFailureFields } from '../../core/failures.js';
import { bitRate, bytes, seconds } from '../../core/quantity.js';
import { billingIntervalSchema } from '../../costs/billing.js';
import { pricesSchema } from '../../costs/prices.js';
import { MAX_DISKS, serviceFields, sizedDiskSchema } from '../../disks/disk.js';
import { explicitPolicy } from '../../disks/explicit-tracking.js';
import { layoutSchema } from '../../layouts/registry.js';
import { latencySchema } from '../../network/latency.js';
import { negotiationSchema, queueSchema } from '../../network/link-options.js';
import { bandwidthSchema, variabilitySchema } from '../../network/path-schema.js';
import { placementChoices } from '../../policies/layers/choices.js';
import { bandwidthFactorSchema, prefixChoices } from '../../policies/prefixes/rules.js';
import { admissionSchema, policySchema } from '../../policies/registry.js';
import { twodPolicy } from '../../policies/segments/choices.js';
import {
  byLayer,
  effectiveBandwidthFields,
  layeredVideoFields,
  qualityMixSchema,
} from '../../workload/layers.js';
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
export const DEFAULT_OBJECT_RATE = 5e6;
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
  objectRate: videoRate().optional().meta({
    description: 'Bit rate of a synthetic video, or of a logged one whose log does not tell',
    default: '5Mbit/s',
  }),
  layerRates: byLayer(videoRate())
    .optional()
    .describe('In place of objectRate: every synthetic or logged video has layers of these rates'),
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

/** The papers' own methods, by the way in which they work. */
const PAPERS = {
  explicit: [explicitPolicy],
  twod: [twodPolicy],
  layers: placementChoices,
  prefixes: prefixChoices,
};

const clusterFields = {
  proxies: z.int().min(1).max(MAX_PROXIES).default(1).describe('Proxies in the cluster'),
  routing: z
    .enum(['client', 'hash', 'least-loaded'])
    .default('client')
    .describe("A viewer's proxy: its logged edge or a random one, by video, or the least busy"),
  cacheSize: bytes({ allowZero: true })
    .optional()
    .describe('Storage of each proxy. Unset, it is what the disks hold, or else unlimited'),
  policy: policySchema({ knowsFuture: true, others: Object.values(PAPERS).flat() })
    .prefault('lru')
    .describe('What a proxy keeps: an eviction policy, or the method of a paper'),
  bandwidthFactor: bandwidthFactorSchema,
  admission: admissionSchema().prefault('all').describe('Which missed objects enter a cache'),
  segmentSize: bytes()
    .optional()
    .describe(
      'Cache videos in segments of this size. Unset, whole, or 50MB under a layout or twod',
    ),
  prefix: seconds().optional().describe('Cache only this much playing time of each video'),
  layout: layoutSchema(...edgeLayouts)
    .prefault('standalone')
    .describe('Which proxy may hold which segment'),
  fill: z
    .enum(['preloaded', 'on-demand'])
    .optional()
    .describe(
      'Whether proxies start with what their layout or policy plans, or empty. Preloaded by ' +
        'default under a layered placement, and under a layout with unlimited storage and no filter',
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
export function assignsSegments({ layout }: EdgeParams): boolean {
  return layout.name !== 'standalone' && layout.name !== 'siblings';
}

/** Undefined where videos are not cut into segments. */
export function segmentSizeOf(params: EdgeParams): number | undefined {
  return (
    params.segmentSize ??
    (assignsSegments(params) || familyOf(params) === 'twod' ? DEFAULT_SEGMENT_SIZE : undefined)
  );
}

/** The bytes that the disks of one proxy hold. */
export function diskSpace({ disks = Infinity, disk }: EdgeParams): number {
  return disks * (disk.size ?? Infinity);
}

export function proxyCapacity(params: EdgeParams): number {
  return params.cacheSize ?? diskSpace(params);
}

export function familyOf({ policy }: EdgeParams): keyof typeof PAPERS | 'eviction' {
  const families = Object.keys(PAPERS) as (keyof typeof PAPERS)[];
  return (
    families.find((family) =>
      PAPERS[family].some(({ shape }) => shape.name.value === policy.name),
    ) ?? 'eviction'
  );
}

/** Whether the policy chooses once what to cache, from the popularity that the run will have. */
export function isPlanned(params: EdgeParams): boolean {
  const family = familyOf(params);
  const isFixed = params.fill === 'preloaded' || params.policy.name === 'optimal-value';
  return family === 'layers' || (family === 'prefixes' && isFixed);
}

export function canPreload(params: EdgeParams): boolean {
  const hasRoom = proxyCapacity(params) === Infinity;
  return (
    isPlanned(params) || (assignsSegments(params) && hasRoom && params.admission.name === 'all')
  );
}

export const isPreloaded = (params: EdgeParams): boolean =>
  canPreload(params) && params.fill !== 'on-demand';
