import { z } from 'zod';
import { formatValue } from '../../../core/format.js';
import { bitRate, seconds, type QuantitySchema } from '../../../core/quantity.js';
import { traceRef } from '../../../core/trace-ref.js';
import { bandwidthSchema, isTraced } from '../../../network/path-schema.js';
import { firstOutOfOrder } from '../../../players/ladder.js';
import { patternSchema } from '../../../players/learn/pattern.js';
import { playerSchema } from '../../../players/options.js';
import type { Report } from '../../../schema/review.js';
import { refuse } from '../../../schema/validation.js';
import { checkAllOrNone } from '../../../workload/checks.js';
import { playbackSchema } from '../../../workload/playback.js';
import { shiftFields } from '../../../workload/shifting-demand.js';
import { videoLength, videoList, videoRate, weightSchema } from '../../../workload/video-list.js';

export const MAX_SESSIONS = 5_000_000;
const MAX_RENDITIONS = 64;
const MAX_RATE = 1e10;

export const DEFAULTS = {
  sessions: 2000,
  arrivalRate: 1,
  titles: 100,
  zipf: 0.9,
  rates: [400e3, 1e6, 2.5e6, 5e6],
  segmentLength: 4,
  length: 300,
  scale: 1,
};

/** Documents a default that is filled in later, so that the checks can tell what was given. */
const given = <Schema extends z.ZodType>(
  schema: Schema,
  key: keyof typeof DEFAULTS,
  description: string,
): z.ZodOptional<Schema> => schema.optional().meta({ description, default: DEFAULTS[key] });

const rates = z
  .array(videoRate().refine((rate) => rate <= MAX_RATE, 'must be at most 10 Gbit/s'))
  .min(1)
  .max(MAX_RENDITIONS);
const segmentLength = seconds().refine(
  (time) => time >= 0.01 && time <= 3600,
  'must be 10 ms to 1 h',
);

const video = z.strictObject({
  name: z.string().min(1).max(200).optional().describe('Its folder in the paths that rules match'),
  trace: traceRef('frames')
    .optional()
    .describe('A ladder: a Sabre movie, or an HLS or DASH manifest'),
  rates: rates.optional().describe("In place of a trace: its renditions' rates, lowest first"),
  segmentLength: segmentLength.optional().describe("With rates; by default the audience's"),
  length: videoLength().optional().describe("By default its trace's, or else the audience's"),
  live: z.boolean().optional().describe("Whether it is a live channel; by default the audience's"),
  popularity: weightSchema().optional().describe('Its weight among the videos'),
});

const penalty = (description: string, byDefault: number): z.ZodPrefault<QuantitySchema> =>
  bitRate({ allowZero: true }).prefault(byDefault).describe(description);

const fields = z.strictObject({
  sessions: given(z.int().min(1).max(MAX_SESSIONS), 'sessions', 'Viewings, warm-up included'),
  arrivalRate: given(z.number().min(1e-6).max(1e9), 'arrivalRate', 'Viewings that start a second'),
  titles: given(z.int().min(1).max(1_000_000), 'titles', 'Synthetic titles'),
  zipf: given(z.number().min(0).max(10), 'zipf', 'Zipf exponent of popularity; 0 is uniform'),
  rates: given(rates, 'rates', 'The rates of the renditions, lowest first'),
  segmentLength: given(segmentLength, 'segmentLength', 'How long a segment plays'),
  length: given(videoLength(), 'length', "A title's length; of a live one, how long viewers stay"),
  live: z.boolean().optional().describe('Whether the titles are live channels'),
  videos: videoList(video),
  ...shiftFields,
  playback: playbackSchema().optional().describe('How far viewers watch; to the end if left out'),

  trace: traceRef('requests').optional().describe('An HLS or DASH log to learn the audience from'),
  pattern: patternSchema.optional(),
  scale: given(z.number().min(1e-6).max(1e6), 'scale', "So many times the log's viewings come"),

  bandwidth: bandwidthSchema()
    .prefault({ median: '8Mbit/s', spread: 0.8, floor: '600kbit/s' })
    .describe("Each viewer's own path to the edge"),
  variability: z
    .number()
    .min(0)
    .max(3)
    .optional()
    .describe("The spread of a lognormal factor on a path's rate, drawn for each download"),
  latency: seconds({ allowZero: true })
    .optional()
    .describe('What each request for a segment waits on the path, unless its trace says'),
  bandwidthOffset: seconds({ allowZero: true })
    .optional()
    .describe('Where in its trace a viewer starts; at random if left out'),
  player: playerSchema.prefault({}).describe('What every viewer runs'),
  qoe: z
    .strictObject({
      stallPenalty: penalty('The rate of one segment that a second of stall cancels', 4.3e6),
      startupPenalty: penalty('The same for a second of start-up', 0),
    })
    .prefault({})
    .describe('The weights of the linear QoE'),
});

export type AudienceParams = z.output<typeof fields>;

export const sessionsOf = ({ sessions = DEFAULTS.sessions }: AudienceParams): number => sessions;

export const audienceSchema = fields.superRefine((audience, context) => {
  if (context.issues.length > 0) return;
  const report: Report = (field, message) => refuse(context, field, message);
  checkSource(audience, report);
  checkLadders(audience, report);
  checkPaths(audience, report);
});

const DRAWN = ['sessions', 'arrivalRate', 'titles', 'zipf', 'rates', 'length', 'videos'] as const;
const HABITS = ['playback', 'dailyCycle', 'flashCrowd', 'drift'] as const;

function checkSource(audience: AudienceParams, report: Report): void {
  const forbid = (keys: readonly (keyof AudienceParams)[], message: string): void =>
    keys.filter((key) => audience[key] !== undefined).forEach((key) => report(key, message));
  if (audience.trace) {
    return forbid([...DRAWN, ...HABITS], 'cannot be combined with a trace, which decides it');
  }
  forbid(['pattern', 'scale'], 'would do nothing without a trace to learn from');
  const { videos } = audience;
  if (!videos) return;
  forbid(['titles'], 'cannot be combined with videos, which decide it');
  if (videos[0].popularity !== undefined) forbid(['zipf'], 'cannot be combined with popularities');
  if (videos.every(({ trace }) => trace)) {
    forbid(['rates', 'segmentLength', 'length'], 'would do nothing, since every video has a trace');
  }
  checkAllOrNone(videos, 'popularity', report);
  videos.forEach((video, index) => {
    for (const key of video.trace ? (['rates', 'segmentLength'] as const) : []) {
      if (video[key]) report(`videos.${index}.${key}`, 'cannot be combined with a trace');
    }
  });
}

export function outOfOrder(rates: ArrayLike<number>): string | undefined {
  const level = firstOutOfOrder(rates);
  if (level < 0) return undefined;
  const [before, after] = [level - 1, level].map((at) => formatValue(rates[at], 'bit/s'));
  return `the ladder is out of order: its rates must rise, and ${after} follows ${before}`;
}

export function bufferFault(maxBuffer: number, segmentLength: number): string | undefined {
  if (maxBuffer >= segmentLength) return undefined;
  const [buffer, segment] = [maxBuffer, segmentLength].map((time) => formatValue(time, 'seconds'));
  return `${buffer} is shorter than a segment, which plays ${segment}`;
}

function checkLadders(audience: AudienceParams, report: Report): void {
  const { videos, player, segmentLength = DEFAULTS.segmentLength } = audience;
  const named = (videos ?? []).map(({ rates }, index) => [`videos.${index}.rates`, rates] as const);
  for (const [field, rates = []] of [['rates', audience.rates] as const, ...named]) {
    const fault = outOfOrder(rates);
    if (fault) report(field, fault);
  }
  const longest = (videos ?? [audience])
    .filter(({ trace }) => !trace)
    .reduce((most, video) => Math.max(most, video.segmentLength ?? segmentLength), 0);
  const fault = bufferFault(player.maxBuffer, longest);
  if (fault) report('player.maxBuffer', fault);
}

function checkPaths(audience: AudienceParams, report: Report): void {
  const { bandwidth, bandwidthOffset, variability } = audience;
  if (typeof bandwidth === 'number' && bandwidth < 1) {
    report('bandwidth', 'the path never carries a bit; expected a rate of at least 1 bit/s');
  }
  if (!isTraced(bandwidth) && bandwidthOffset) {
    report('bandwidthOffset', 'would do nothing, since the bandwidth is no trace');
  }
  if (isTraced(bandwidth) && variability) {
    report('variability', 'cannot be combined with a bandwidth trace, which has its own');
  }
}
