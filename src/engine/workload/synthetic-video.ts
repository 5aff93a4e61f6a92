import { z } from 'zod';
import { fraction, seconds } from '../core/quantity.js';
import type { Random } from '../core/random.js';
import { refuse } from '../schema/validation.js';

const MAX_FRAMES = 1_000_000;

export const syntheticVideoSchema = z
  .strictObject({
    frames: z.int().min(100).max(MAX_FRAMES).default(40_000).describe('Frames to generate'),
    fps: z.number().min(1).max(1000).default(24).describe('Frames a second'),
    gop: z
      .string()
      .regex(/^I[IPB]{0,999}$/, 'expected frame types that start with I, such as "IBBPBB"')
      .default('IBBPBBPBBPBB')
      .describe('The frame types of one group of pictures'),
    peakToMean: z.number().gt(1).max(99).default(10).describe('Largest frame over the mean frame'),
    variability: z
      .number()
      .positive()
      .default(1.1)
      .describe('Standard deviation of the frame sizes over their mean'),
    sceneShare: fraction()
      .max(0.9)
      .default(0.4)
      .describe('Variability from scene to scene, as a share of `variability`'),
    sceneLength: seconds().prefault('10s').describe('Mean length of a scene'),
  })
  .superRefine(({ peakToMean, variability }, context) => {
    // Frames that are either empty or at the peak vary the most.
    const most = Math.sqrt(peakToMean - 1);
    if (variability < most) return;
    const message = `must be below ${most.toPrecision(3)} with a peakToMean of ${peakToMean}`;
    refuse(context, 'variability', message);
  });

export type SyntheticVideo = z.output<typeof syntheticVideoSchema>;

/** Typical MPEG proportions. The fit widens or narrows them, and the noise, by one exponent. */
const TYPE_SIZES: Record<string, number> = { I: 6, P: 2, B: 1 };
const FRAME_NOISE = 0.15;
const MAX_CONTRAST = 16;
const FIT_TOLERANCE = 1e-3;

/**
 * Frame sizes with a mean of 1: a lognormal level for each scene, times a factor for the frame's
 * type and its own noise, clipped at the peak. Undefined if no contrast between frames gives the
 * variability that was asked for.
 */
export function generateFrames(video: SyntheticVideo, random: Random): Float64Array | undefined {
  const { frames, gop, peakToMean, variability } = video;
  const levels = sceneLevels(video, random.stream('scenes'));
  const noise = random.stream('frames');
  const typeLogs = Array.from(gop, (type) => Math.log(TYPE_SIZES[type]));
  const logs = levels.map((_, n) => typeLogs[n % gop.length] + FRAME_NOISE * noise.normal());
  let busiest = 0;
  for (let n = 0; n < frames; n += gop.length) if (levels[n] > levels[busiest]) busiest = n;

  const sizes = new Float64Array(frames);
  let [low, high] = [0, MAX_CONTRAST];
  let contrast = 1;
  for (let step = 0; step < 30; step++) {
    for (let n = 0; n < frames; n++) sizes[n] = levels[n] * Math.exp(contrast * logs[n]);
    // One frame always reaches the peak: the first I frame of the busiest scene.
    sizes[busiest] = Infinity;
    const shortfall = variability / clipToUnitMean(sizes, peakToMean);
    if (Math.abs(shortfall - 1) < FIT_TOLERANCE) return sizes;
    if (shortfall > 1) low = contrast;
    else high = contrast;
    // The deviation is nearly proportional to the contrast, so this guess is usually good.
    const guess = contrast * shortfall;
    contrast = step < 8 && guess > low && guess < high ? guess : (low + high) / 2;
  }
  return undefined;
}

function sceneLevels(video: SyntheticVideo, random: Random): Float64Array {
  const sigma = Math.sqrt(Math.log1p((video.sceneShare * video.variability) ** 2));
  const levels = new Float64Array(video.frames);
  for (let start = 0; start < video.frames;) {
    const end = start + 1 + Math.floor(random.exponential(video.sceneLength * video.fps));
    levels.fill(random.lognormal(1, sigma), start, end);
    start = end;
  }
  return levels;
}

/** Scales sizes so that, clipped at `peak`, their mean is 1. Returns their standard deviation. */
function clipToUnitMean(sizes: Float64Array, peak: number): number {
  // Starting from below, each pass can only clip more frames, and the last clips no new one.
  let scale = 1e-100;
  for (let clipped = 0, before = -1; clipped > before;) {
    before = clipped;
    clipped = 0;
    let rest = 0;
    for (let n = 0; n < sizes.length; n++) {
      if (sizes[n] * scale >= peak) clipped++;
      else rest += sizes[n];
    }
    scale = (sizes.length - clipped * peak) / rest;
  }
  let squares = 0;
  for (let n = 0; n < sizes.length; n++) {
    sizes[n] = Math.min(peak, sizes[n] * scale);
    squares += (sizes[n] - 1) ** 2;
  }
  return Math.sqrt(squares / sizes.length);
}
