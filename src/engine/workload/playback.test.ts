import { describe, expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { expectedDemand, measuredDemand } from '../layouts/site.js';
import { parseInput } from '../schema/validation.js';
import { createPlayback, playbackSchema } from './playback.js';
import { segmentClips } from './segments.js';

describe('playback', () => {
  it.each([
    {},
    { finishShare: 0.1, meanEarlyStop: 0.6 },
    { segmentsPlayed: [0.2, 0, 0.3, 0, 0.5] },
  ])('draws viewers who reach each segment as often as the closed form says: %j', (options) => {
    const segments = segmentClips(Float64Array.of(95, 30, 4), 10);
    const playback = createPlayback(parseInput(playbackSchema(), options), 10);
    const random = new Random(1);
    const clips = new Int32Array(60_000).map((_, row) => row % 3);
    const played = Array.from(clips, (clip) => playback.draw(segments.clipSizes[clip], random));
    const expected = expectedDemand(segments, new Float64Array(3).fill(1 / 3), playback);
    measuredDemand(segments, clips, (row) => played[row]).forEach((demand, segment) => {
      expect(demand).toBeCloseTo(expected[segment], 2);
    });
  });

  it.each([
    [{ segmentsPlayed: [0.5, 0.2] }, 'must add up to 1, not 0.7'],
    [{ segmentsPlayed: [1], finishShare: 0.5 }, 'finishShare: cannot be combined'],
  ])('refuses %j', (options, message) => {
    expect(() => parseInput(playbackSchema(), options)).toThrow(message);
  });
});
