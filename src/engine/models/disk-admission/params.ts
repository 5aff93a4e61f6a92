import { z } from 'zod';
import { bitRate, seconds } from '../../core/quantity.js';
import { withChecks, type Review } from '../../schema/review.js';
import { sum } from '../../statistics/summary.js';
import { checkGroup, diskSchema, MAX_DISKS, serviceFields } from '../../disks/disk.js';
import { MAX_STREAMS } from '../../disks/stream-limit.js';
import { checkAllOrNone } from '../../workload/checks.js';
import { listedVideoFields } from '../../workload/video-list.js';
import { oneSource, videoSchema } from '../../workload/video-source.js';

const MAX_VIDEOS = 100;
export const DEFAULT_ROUNDS = 1_000_000;

const streamCount = z.int().min(0).max(MAX_STREAMS);

const mixEntry = z
  .strictObject({
    ...listedVideoFields,
    streams: streamCount.optional().describe('Its streams on each group, in place of a popularity'),
  })
  .superRefine(oneSource);

const fields = z.strictObject({
  video: videoSchema.optional().describe('The video that every stream plays'),
  videos: z
    .array(mixEntry)
    .min(1)
    .max(MAX_VIDEOS)
    .optional()
    .describe('A mix of videos in place of `video`; they share the streams equally by default'),
  method: z
    .enum(['large-deviation', 'exact', 'peak', 'mean', 'simulation'])
    .default('large-deviation')
    .describe('How a number of streams is judged'),
  streams: streamCount
    .optional()
    .describe('The streams on each group at which loss is reported; by default the most admitted'),
  disk: diskSchema,
  disks: z
    .int()
    .min(1)
    .max(MAX_DISKS)
    .optional()
    .describe('Disks in the array, all equally loaded; by default one stripe group'),
  ...serviceFields,
  accessLink: bitRate()
    .optional()
    .describe('The bandwidth into the access network, which all disks share; unlimited by default'),
  originStreams: streamCount
    .default(0)
    .describe('Streams from the origin that also cross the access link'),
  playoutDelay: seconds({ allowZero: true })
    .prefault(0)
    .describe('Transmission and decoding time, which adds to the interactive delay'),
  rounds: z
    .int()
    .min(1)
    .optional()
    .meta({ description: 'Rounds that the method simulation plays', default: DEFAULT_ROUNDS }),
});

export type AdmissionParams = z.output<typeof fields>;

export const params = withChecks(fields, [checkService, checkMix]);

function checkService({ params: given, report }: Review<AdmissionParams>): void {
  checkGroup(given, given.disks ?? given.stripeWidth, report);
  if (given.originStreams > 0 && given.accessLink === undefined) {
    report('originStreams', 'needs an accessLink, since these streams use no disk');
  }
  if (given.rounds !== undefined && given.method !== 'simulation') {
    report('rounds', 'applies only to the method simulation');
  }
}

function checkMix({ params, report }: Review<AdmissionParams>): void {
  const { video, videos, streams } = params;
  if (!videos) return;
  if (video) report('videos', 'cannot be combined with video: give one of them');
  checkAllOrNone(videos, 'popularity', report);
  checkAllOrNone(videos, 'streams', report);
  if (videos[0].streams === undefined) return;
  if (videos[0].popularity !== undefined) {
    report('videos.0.popularity', 'cannot be combined with streams');
  }
  if (streams !== undefined) {
    report('streams', 'cannot be combined with streams on the videos, which add up to it');
  }
  if (sum(videos.map((entry) => entry.streams ?? 0)) > MAX_STREAMS) {
    report('videos', `expected at most ${MAX_STREAMS} streams in all`);
  }
}
