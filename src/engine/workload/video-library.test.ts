import { describe, expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { mean, summarise } from '../statistics/summary.js';
import { Inputs, TraceRef } from '../core/trace-ref.js';
import type { FrameTrace } from '../core/trace.js';
import { parseInput } from '../schema/validation.js';
import { FILM_NAMES, filmFrames } from './films.js';
import { generateFrames, syntheticVideoSchema } from './synthetic-video.js';
import { blockSizes, VideoLibrary } from './video-library.js';
import { videoSchema } from './video-source.js';

function load(source: object, sizes = [1]) {
  const trace: FrameTrace = { kind: 'frames', fps: 8, layers: 1, sizes: Float64Array.from(sizes) };
  const inputs = new Inputs(new Map([[new TraceRef('frames', 'clip').key, trace]]));
  const library = new VideoLibrary(0.25, inputs, new Random(1));
  return library.load(parseInput(videoSchema, source, 'video'), 'video');
}

describe('blockSizes', () => {
  const ones = (frames: number) => new Float64Array(frames).fill(1);

  it('gives a round the frames that fall in it, and drops a partial last block', () => {
    expect([...blockSizes({ sizes: ones(30), fps: 25 }, 0.25)]).toEqual([7, 6, 6, 6]);
  });

  it('keeps whole blocks equal despite binary noise', () => {
    expect(new Set(blockSizes({ sizes: ones(90_000), fps: 25 }, 0.28))).toEqual(new Set([7]));
  });
});

describe('VideoLibrary', () => {
  it('takes the peak rate from the largest frame', () => {
    const video = load({ trace: 'clip' }, [100, 300, 200, 200]);
    expect(video).toMatchObject({ meanRate: 12_800, peakRate: 19_200, length: 0.5 });
    expect(video.blocks.peak).toBe(400);
  });

  it.each([
    { trace: 'clip' },
    { blocks: { sizes: ['1kB', '3kB'] } },
    { rate: '1Mbit/s' },
    { synthetic: { frames: 6000 } },
    { film: 'oz' },
  ])('rescales %j to a mean rate', (source) => {
    const video = load({ ...source, meanRate: '4Mbit/s' }, [1, 2, 3, 4]);
    expect(video.blocks.mean / 125_000).toBeCloseTo(1, 3);
  });

  it.each([
    [{ rate: 1, film: 'oz' }, /video.film: cannot be combined with rate/],
    [{ blocks: { sizes: [1, 2], probabilities: [1] } }, /probabilities: expected one for each/],
    [{ blocks: { sizes: [1, 2], probabilities: [0.5, 0.6] } }, /must add up to 1/],
    [{ blocks: { sizes: [0, 2], probabilities: [1, 0] } }, /sizes: expected a size above zero/],
    [{ synthetic: { peakToMean: 2, variability: 1 } }, /variability: must be below 1.00/],
    [{ synthetic: { frames: 100, variability: 0.01 } }, /variability: cannot be reached/],
    [{ rate: 1e-300 }, /video: expected rates from/],
    [{ trace: 'clip' }, /video: has no whole round/],
  ])('refuses %j', (source, message) => {
    expect(() => load(source)).toThrow(message);
  });
});

describe('synthetic video', () => {
  it.each([{}, { gop: 'I', variability: 0.5, peakToMean: 4 }, { variability: 2.5 }])(
    'has the mean, peak and deviation of %j',
    (options) => {
      const video = syntheticVideoSchema.parse({ ...options, frames: 12_000 });
      const sizes = generateFrames(video, new Random(2)) as Float64Array;
      expect(mean(sizes)).toBeCloseTo(1, 9);
      expect(Math.max(...sizes)).toBe(video.peakToMean);
      expect(summarise(sizes).stddev).toBeCloseTo(video.variability, 2);
    },
  );

  it('has larger I than P than B frames, and scenes that outlast a group of pictures', () => {
    const film = filmFrames('bond');
    const [i, b, p] = [0, 1, 3].map((place) => mean(film.sizes.filter((_, n) => n % 12 === place)));
    expect(i).toBeGreaterThan(2 * p);
    expect(p).toBeGreaterThan(1.5 * b);
    const groups = blockSizes(film, 0.5).map((size) => size - 120_000);
    const lagged = mean(groups.subarray(4).map((size, n) => size * groups[n]));
    expect(lagged / mean(groups.map((size) => size * size))).toBeGreaterThan(0.6);
  });

  it('gives the films the peak-to-mean ratios of Table 2', () => {
    const printed = [13.0, 10.1, 18.3, 8.4, 6.9, 10.9, 13.2, 12.0, 8.4, 7.3];
    FILM_NAMES.forEach((film, row) => {
      const { peakRate, meanRate } = load({ film });
      expect(peakRate / meanRate).toBeCloseTo(printed[row], 1);
    });
  });
});
