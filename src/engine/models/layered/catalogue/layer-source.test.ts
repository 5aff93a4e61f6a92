import { describe, expect, it } from 'vitest';
import type { FrameTrace } from '../../../core/trace.js';
import { erlangB } from '../../../network/stochastic-knapsack.testing.js';
import { MIXED, run } from '../layered.testing.js';

/** 100 s at a frame a second: a constant base, and an enhancement that bursts every tenth frame. */
const layers = Array.from({ length: 100 }, (_, frame) => [50_000, frame % 10 === 0 ? 500_000 : 0]);
const film: FrameTrace = {
  kind: 'frames',
  fps: 1,
  layers: 2,
  sizes: Float64Array.from(layers, ([base, enhancement]) => base + enhancement),
  layerSizes: Float64Array.from(layers.flat()),
};

const withFilm = (params: object, video: object = {}) =>
  run({ cacheSize: 0, videos: [{ trace: 'film', ...video }], ...params }, { film });

describe('a VBR layer', () => {
  it('takes its frames in the cache, and its effective bandwidth on the link', () => {
    const { catalogueBytes, details } = withFilm({ vbr: { buffer: '2MB', maxLoss: 1e-4 } });
    const tilt = Math.log(1e4) / 2e6;
    const effective = (8 * Math.log(0.9 + 0.1 * Math.exp(tilt * 500_000))) / tilt;
    expect(catalogueBytes).toBe(1e7);
    expect(details.streams.linkRate[0]).toBe(400_000);
    expect(details.streams.linkRate[1] / (400_000 + effective)).toBeCloseTo(1, 5);
  });

  it('reserves its peak with no buffer, and its mean with a vast one', () => {
    const rateWith = (buffer: number) => withFilm({ vbr: { buffer } }).details.streams.linkRate[1];
    expect([0, 1e18].map(rateWith)).toEqual([4_400_000, 800_000]);
  });

  it('can stand beside constant layers', () => {
    const video = { trace: undefined, layerRates: ['1Mbit/s', { trace: 'film' }] };
    expect(withFilm({}, video).catalogueBytes).toBe(12.5e6 + 1e7);
  });

  it('is refused with lists that do not match the layers of its trace', () => {
    expect(() => withFilm({}, { revenue: [1] })).toThrow(/videos\.0\.revenue: expected 2 entries/);
  });
});

describe('admission by loss probability', () => {
  const admission = 'loss-probability';

  it('is Erlang B over as many streams as the exact loss allows', () => {
    // Each stream sends 4 Mbit/s a tenth of the time, so the link carries ten bursts at once.
    const exactLoss = (streams: number) => {
      let excess = 0;
      for (let on = 0, chance = 0.9 ** streams; on <= streams; on++) {
        excess += chance * Math.max(0, on - 10.5);
        chance *= (streams - on) / (on + 1) / 9;
      }
      return excess / (0.1 * streams);
    };
    const maxLoss = exactLoss(30);
    const { blockingProbability } = run({
      originLink: '42Mbit/s',
      cacheSize: 0,
      workload: { arrivalRate: 0.4, requests: 60_000 },
      videos: [
        { length: 100, layerRates: [{ blocks: { sizes: [0, 5e5], probabilities: [0.9, 0.1] } }] },
      ],
      vbr: { admission, maxLoss },
    });
    // The approximation errs on the safe side, by a stream or two.
    expect(blockingProbability).toBeGreaterThan(erlangB(30, 40) - 0.01);
    expect(blockingProbability).toBeLessThan(erlangB(28, 40) + 0.01);
  });

  it('admits constant layers exactly as the plain link does', () => {
    const videos = [...MIXED.videos, { length: 1, popularity: 0, layerRates: [{ rate: 1e6 }] }];
    const params = { ...MIXED, videos, workload: { ...MIXED.workload, requests: 5000 }, queue: {} };
    expect(run({ ...params, vbr: { admission } })).toEqual(run(params));
  });

  it('refuses a run that would take too long', () => {
    const params = {
      originLink: '10Gbit/s',
      layerShape: { blocks: { sizes: [1, 9] } },
      workload: { requests: 1e6 },
      vbr: { admission },
    };
    expect(() => run(params)).toThrow(/workload\.requests: must be at most 500,000/);
  });
});
