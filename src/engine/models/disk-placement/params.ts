import { z } from 'zod';
import { withChecks, type Review } from '../../schema/review.js';
import { sum } from '../../statistics/summary.js';
import { refuse } from '../../schema/validation.js';
import { checkGroup, diskSchema, MAX_DISKS, serviceFields } from '../../disks/disk.js';
import { MAX_STREAMS } from '../../disks/stream-limit.js';
import { checkAllOrNone } from '../../workload/checks.js';
import { FILM_NAMES } from '../../workload/films.js';
import { listedVideoFields, weightSchema } from '../../workload/video-list.js';
import { oneSource, sourcesOf } from '../../workload/video-source.js';

const MAX_VIDEOS = 10_000;
const MAX_KINDS = 10;
const MAX_COPIES = 100_000;

const diskCount = z.int().min(1).max(MAX_DISKS);
const zipfExponent = z.number().min(0).max(10);

const videoEntry = z
  .strictObject({
    ...listedVideoFields,
    plannedPopularity: weightSchema()
      .optional()
      .describe('The weight that the copies are planned for; by default its popularity'),
    streamsPerDisk: z
      .int()
      .min(1)
      .max(MAX_STREAMS)
      .optional()
      .describe('The streams of it that one disk carries, in place of a source'),
  })
  .superRefine((video, context) => {
    oneSource(video, context);
    const source = video.meanRate === undefined ? sourcesOf(video)[0] : 'meanRate';
    if (video.streamsPerDisk !== undefined && source) {
      refuse(context, source, 'cannot be combined with streamsPerDisk, which stands in for it');
    }
  });

const diskKind = z.strictObject({
  count: diskCount.describe('Disks of this kind; a stripe group is of one kind'),
  disk: diskSchema,
});

const fields = z.strictObject({
  videos: z
    .array(videoEntry)
    .min(1)
    .max(MAX_VIDEOS)
    .prefault(FILM_NAMES.map((film) => ({ film })))
    .describe('The videos, from the most popular down unless each has a popularity'),
  workload: z
    .strictObject({
      zipf: zipfExponent.default(1).describe('Zipf exponent of popularity; 0 is uniform'),
    })
    .prefault({})
    .describe('The requests'),
  plannedZipf: zipfExponent
    .optional()
    .describe('Zipf exponent that the copies are planned for; by default that of the requests'),
  replication: z
    .enum(['uniform', 'request', 'request-bandwidth', 'optimal'])
    .default('request')
    .describe('How the copies are shared among the videos'),
  disks: z
    .union([diskCount, z.array(diskKind).min(1).max(MAX_KINDS)], {
      error: 'expected a number of disks, or a list of {count, disk}',
    })
    .default(100)
    .describe('The number of disks, or a list of the kinds in the array'),
  disk: diskSchema,
  videosPerDisk: z.int().min(1).max(MAX_VIDEOS).default(1).describe('Videos that fit on one disk'),
  ...serviceFields,
  minServedRatio: z
    .number()
    .min(0.5)
    .max(0.9999)
    .default(0.95)
    .describe('The share of requests that must be served at `typicalStreams`'),
  streams: z
    .int()
    .min(1)
    .max(MAX_STREAMS)
    .optional()
    .describe('Simultaneous requests at which `servedRatio` is reported; by default the typical'),
});

export type PlacementParams = z.output<typeof fields>;

export const params = withChecks(fields, [checkArray, checkPopularity, checkStatedLimits]);

export function diskKinds({ disks, disk }: PlacementParams): z.output<typeof diskKind>[] {
  return typeof disks === 'number' ? [{ count: disks, disk }] : disks;
}

/** A group holds each video at most once. */
export function videosPerGroup({ videos, videosPerDisk, stripeWidth }: PlacementParams): number {
  return Math.min(videos.length, videosPerDisk * stripeWidth);
}

function checkArray({ params: given, report, forbid }: Review<PlacementParams>): void {
  const { videos, videosPerDisk, stripeWidth } = given;
  const kinds = diskKinds(given);
  for (const { count, disk } of kinds) checkGroup({ ...given, disk }, count, report);
  if (typeof given.disks !== 'number') {
    forbid(['disk'], 'cannot be combined with a list of disks, where each kind has its own');
  }
  const disks = sum(kinds.map((kind) => kind.count));
  if (disks > MAX_DISKS) report('disks', `expected at most ${MAX_DISKS} in all`);
  if (disks * videosPerDisk < videos.length) {
    const room = `${disks} disks with videosPerDisk ${videosPerDisk}`;
    report('disks', `${room} cannot hold one copy of each of ${videos.length} videos`);
  } else if ((disks / stripeWidth) * videosPerGroup(given) > MAX_COPIES) {
    report('videosPerDisk', `the array may hold at most ${MAX_COPIES} copies`);
  }
}

function checkPopularity({ params: given, report, isSet }: Review<PlacementParams>): void {
  for (const [weight, key, field] of [
    ['popularity', 'workload', 'workload.zipf'],
    ['plannedPopularity', 'plannedZipf', 'plannedZipf'],
  ] as const) {
    checkAllOrNone(given.videos, weight, report);
    if (isSet(key) && given.videos[0][weight] !== undefined) {
      report(field, `cannot be combined with a ${weight} on the videos`);
    }
  }
}

/** `streamsPerDisk` speaks of one video alone on one kind of disk, and of nothing else. */
function checkStatedLimits({ params: given, report, forbid }: Review<PlacementParams>): void {
  const stated = given.videos.filter((video) => video.streamsPerDisk !== undefined).length;
  if (stated === 0) return;
  const message = 'needs videos with a source in place of streamsPerDisk';
  forbid(['stripeWidth', 'videosPerDisk'], message);
  if (typeof given.disks !== 'number') report('disks', message);
  if (stated === given.videos.length) forbid(['disk', 'round', 'maxLoss'], message);
}
