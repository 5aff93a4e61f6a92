import { z } from 'zod';
import { fraction } from '../core/quantity.js';
import type { Random } from '../core/random.js';
import { refuse } from '../schema/validation.js';
import { sum } from '../statistics/summary.js';
import { WeightedSampler } from '../structures/weighted-sampler.js';
import { normalise } from './popularity.js';

/** How far viewers watch. Every viewer starts at the beginning. */
export interface Playback {
  /** The chance that a viewer asks for the segment at `position`, which starts at 0. */
  reach(clipSize: number, position: number): number;
  /** The bytes that one viewer plays. */
  draw(clipSize: number, random: Random): number;
}

interface BimodalOptions {
  readonly finishShare: number;
  readonly meanEarlyStop: number;
}

export type PlaybackOptions = BimodalOptions | { readonly segmentsPlayed: readonly number[] };

export const DEFAULT_PLAYBACK: BimodalOptions = { finishShare: 0.55, meanEarlyStop: 0.05 };

const MAX_LISTED_SEGMENTS = 100_000;
/** Lets thirds be written as 0.333. */
const SUM_TOLERANCE = 0.005;

/** A `playback` parameter: the bimodal distribution, or an explicit one. */
export function playbackSchema(): z.ZodType<PlaybackOptions> {
  return z
    .strictObject({
      finishShare: fraction().optional().meta({
        description: 'Share of viewers who watch to the end',
        default: DEFAULT_PLAYBACK.finishShare,
      }),
      meanEarlyStop: z.number().min(1e-9).max(1).optional().meta({
        description: 'The others stop after an exponential share of the clip, with this mean',
        default: DEFAULT_PLAYBACK.meanEarlyStop,
      }),
      segmentsPlayed: z
        .array(fraction())
        .min(1)
        .max(MAX_LISTED_SEGMENTS)
        .optional()
        .describe('In place of those two: the chance of playing exactly 1, 2, 3, … segments'),
    })
    .transform(({ segmentsPlayed, ...bimodal }, context) => {
      if (!segmentsPlayed) return { ...DEFAULT_PLAYBACK, ...bimodal };
      for (const key of Object.keys(bimodal)) {
        refuse(context, key, 'cannot be combined with segmentsPlayed');
      }
      const total = sum(segmentsPlayed);
      if (Math.abs(total - 1) > SUM_TOLERANCE) {
        refuse(context, 'segmentsPlayed', `must add up to 1, not ${Number(total.toPrecision(4))}`);
      }
      return { segmentsPlayed };
    });
}

export function createPlayback(options: PlaybackOptions, segmentSize: number): Playback {
  return 'segmentsPlayed' in options
    ? explicitPlayback(options.segmentsPlayed, segmentSize)
    : bimodalPlayback(options, segmentSize);
}

function bimodalPlayback(options: BimodalOptions, segmentSize: number): Playback {
  const { finishShare, meanEarlyStop } = options;
  return {
    reach: (clipSize, position) =>
      finishShare +
      (1 - finishShare) * Math.exp((-position * segmentSize) / (clipSize * meanEarlyStop)),
    draw(clipSize, random) {
      // Drawn for every viewer, so that a sweep over `finishShare` stays paired.
      const stop = Math.min(1, random.exponential(meanEarlyStop));
      return random.chance(finishShare) ? clipSize : stop * clipSize;
    },
  };
}

function explicitPlayback(chances: readonly number[], segmentSize: number): Playback {
  const sampler = new WeightedSampler(chances);
  const atLeast = normalise(chances);
  for (let i = atLeast.length - 2; i >= 0; i--) atLeast[i] += atLeast[i + 1];
  return {
    reach: (_, position) => (position < atLeast.length ? atLeast[position] : 0),
    draw: (clipSize, random) => Math.min(clipSize, (sampler.draw(random) + 1) * segmentSize),
  };
}
