import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { FrameTrace, Trace } from '../../core/trace.js';
import { bandwidthTrace } from '../../network/bandwidth-trace.testing.js';
import { requestLog, runModel } from '../run-model.testing.js';
import { networkAware } from './index.js';

/** Whole, they take 4.8, 9.6, 2.4, 7.2 and 14.4 MB; to start at once, 2.4, 7.2, 0, 6 and 2.4 MB. */
const videos = [
  { length: 100, bandwidth: '24kB/s', popularity: 6, revenue: 1 },
  { length: 200, bandwidth: '12kB/s', popularity: 4, revenue: 5 },
  { length: 50, bandwidth: '96kB/s', popularity: 10, revenue: 3 },
  { length: 150, bandwidth: '8kB/s', popularity: 1, revenue: 10 },
  { length: 300, bandwidth: '40kB/s', popularity: 4, revenue: 2 },
];
const five = { videos, cacheSize: '8.4MB', workload: { arrivalRate: 25 / 3600, requests: 60_000 } };
const small = { workload: { objects: 300, requests: 20_000 }, cacheSize: '2GB' };

const frames = (...sizes: number[]): FrameTrace => ({
  kind: 'frames',
  fps: 1,
  layers: 1,
  sizes: Float64Array.from(sizes),
});

const traces: Record<string, Trace> = {
  // Videos 0 and 1 of 1000 bytes each; the last viewer stops early.
  log: requestLog([
    [0, 0, 1000],
    [10, 0, 1000],
    [20, 1, 1000],
    [40, 0, 100],
  ]),
  instant: requestLog([
    [0, 0, 1000],
    [0, 0, 1000],
  ]),
  flaky: bandwidthTrace([
    [15, 0],
    [15, 8000],
  ]),
  dead: bandwidthTrace([[1, 0]]),
  clip: frames(1000, 1000, 9000, 9000),
  blank: frames(0, 0),
};
const logged = { workload: { trace: 'log' }, objectRate: 800, warmup: 0 };

function run(params: object) {
  const { metrics, details } = runModel(networkAware, params, { traces });
  return { ...metrics, details, videos: details.videos as Record<string, number[]> };
}

describe('a cache filled from known rates', () => {
  it.each([
    ['pb', [1.2, 7.2, 0, 0, 0]],
    ['if', [4.8, 0, 2.4, 0, 0]],
    ['ib', [4.8, 0, 2.4, 0, 0]],
    ['pb-v', [2.4, 0, 0, 0, 2.4]],
    ['ib-v', [0, 0, 0, 7.2, 0]],
    ['optimal-value', [0, 7.2, 0, 0, 0]],
  ])('holds under %s what its ranking gives by hand', (policy, megabytes) => {
    const { cachedBytes } = run({ ...five, method: 'analytic', policy }).videos;
    expect(cachedBytes.map((bytes) => bytes / 1e6)).toEqual(megabytes);
  });

  it('weighs delays of 50, 0, 0, 750 and 60 s by popularity', () => {
    const result = run({ ...five, method: 'analytic' });
    expect(result).toMatchObject({ medianStartupDelay: 0, p95StartupDelay: 60 });
    expect(result.meanStartupDelay).toBeCloseTo(51.6, 9);
    expect(result.immediateStartRatio).toBeCloseTo(0.56, 12);
    expect(result.meanQualityShare).toBeCloseTo(0.88, 12);
    expect(result.byteHitRatio).toBeCloseTo(36 / 156, 12);
    expect(result.revenuePerHour).toBeCloseTo(50, 9);
    expect(result.addedRevenuePerHour).toBeCloseTo(20, 9);
    expect(result.videos.cachedSeconds).toEqual([25, 150, 0, 0, 0]);
  });

  it('rounds qualities of 3/4, 1, 1, 1/6 and 5/6 down to four layers', () => {
    expect(run({ ...five, method: 'analytic', layers: 4 }).meanQualityShare).toBeCloseTo(
      21.5 / 25,
      12,
    );
  });

  it('sizes prefixes for a share of the bandwidth, and keeps whole videos at 0', () => {
    const at = (bandwidthFactor: number) =>
      run({ ...five, method: 'analytic', cacheSize: '1GB', bandwidthFactor }).videos.cachedSeconds;
    expect(at(0.5)).toEqual([75, 175, 0, 137.5, 175]);
    expect(at(0)).toEqual([100, 200, 50, 150, 300]);
  });

  it('waits least under pb, and earns most under optimal-value', () => {
    const [pb, best, ...others] = ['pb', 'optimal-value', 'if', 'ib', 'pb-v', 'ib-v'].map(
      (policy) => run({ ...small, method: 'analytic', policy }),
    );
    expect(best.optimalityGap).toBe(0);
    for (const other of others) {
      expect(pb.meanStartupDelay).toBeLessThan(other.meanStartupDelay);
      expect(best.revenuePerHour).toBeGreaterThanOrEqual(other.revenuePerHour);
    }
  });

  it.each([{}, { variability: 0.53 }, { variability: 0.8, layers: 4 }])(
    'has the closed forms that a simulation measures, with %j',
    (settings) => {
      const exact = run({ ...five, ...settings, method: 'analytic', cacheSize: '5MB' });
      const measured = run({
        ...five,
        ...settings,
        fill: 'preloaded',
        warmup: 0,
        cacheSize: '5MB',
      });
      for (const metric of Object.keys(networkAware.metrics) as (keyof typeof exact)[]) {
        const [expected, actual] = [exact[metric], measured[metric]] as number[];
        if (expected === undefined) continue;
        expect(Math.abs(actual - expected), metric).toBeLessThanOrEqual(0.06 * expected);
      }
    },
  );
});

describe('a cache that learns', () => {
  it('settles on the optimum of section 2.3 under pb', () => {
    expect(run(five).videos.cachedBytes).toEqual([1.2e6, 7.2e6, 0, 0, 0]);
  });

  it('hits under lru with room for one video when a request repeats the last', () => {
    const equal = [3, 1].map((popularity) => ({ length: 10, rate: 800, popularity }));
    const { hitRatio } = run({ videos: equal, policy: 'lru', cacheSize: 1000 });
    expect(Math.abs(hitRatio - (0.75 ** 2 + 0.25 ** 2))).toBeLessThan(0.01);
  });

  it('estimates a steady path exactly from its transfers, and less well by probing', () => {
    const known = run(small).meanStartupDelay;
    expect(run({ ...small, estimator: 'passive' }).meanStartupDelay).toBe(known);
    const probed = run({ ...small, estimator: { name: 'tcp', probes: 10 } }).meanStartupDelay;
    expect(probed / known).toBeGreaterThan(1);
    expect(probed / known).toBeLessThan(1.3);
  });

  it('measures the second half of the requests by default', () => {
    expect(run(small).requests).toBe(10_000);
  });
});

describe('traces', () => {
  it('counts the bytes of a log as they were served', () => {
    // Each video lasts 10 s, and needs 500 bytes of prefix to save a wait of 10 s.
    const result = run({ ...logged, bandwidth: 400, cacheSize: 500 });
    expect(result).toMatchObject({ meanStartupDelay: 5, hitRatio: 0.5, byteHitRatio: 600 / 3100 });
    expect(result.videos).toMatchObject({ name: ['#0', '#1'], cachedBytes: [500, 0] });
  });

  it('leaves out hourly values for a log in which no time passes', () => {
    const result = run({ workload: { trace: 'instant' } });
    expect(result.revenuePerHour).toBeUndefined();
    expect(result.totalRevenue).toBeGreaterThanOrEqual(1);
  });

  it('makes requests at 0, 10, 20 and 40 s wait for the outages to end', () => {
    const params = { ...logged, bandwidth: { trace: 'flaky' }, cacheSize: 0 };
    expect(run(params).meanStartupDelay).toBe((15 + 5 + 0 + 5) / 4);
    expect(run({ ...params, variability: 'none' }).meanStartupDelay).toBe(0);
  });

  it('enters a VBR video with its own bytes, at its smoothed peak rate', () => {
    const rateWith = (smoothing: object) =>
      run({ method: 'analytic', videos: [{ trace: 'clip' }], smoothing }).videos;
    expect(rateWith({})).toMatchObject({ size: [20_000], rate: [32_000] });
    expect(rateWith({ buffer: '10kB' }).rate).toEqual([64_000]);
  });
});

describe('parameters', () => {
  it.each([
    [{ bandwidthFactor: 1.5 }, /params.bandwidthFactor/],
    [{ videos: [{ name: 'news', length: 1, bandwidth: 0 }] }, /videos.0.bandwidth: .*"news" never/],
    [{ bandwidth: { trace: 'dead' } }, /params.bandwidth: the trace "dead" never/],
    [{ variability: { traces: ['dead'] } }, /params.variability: the trace "dead" never/],
    [{ variability: 'trace' }, /variability: needs a path with a trace/],
    [{ variability: 'high' }, /variability: expected a lognormal spread/],
    [{ method: 'analytic', policy: 'lru' }, /policy: lru has no fixed contents/],
    [{ fill: 'preloaded', estimator: 'tcp' }, /estimator: must be mean with fill preloaded/],
    [{ method: 'analytic', variability: { traces: ['flaky'] } }, /only by method simulation/],
    [{ videos, workload: { trace: 'log' } }, /videos: cannot be combined with a trace/],
    [{ videos, workload: { zipf: 1 } }, /workload.zipf: cannot be combined with videos/],
    [{ videos, revenue: 3 }, /revenue: cannot be combined/],
    [{ videos, bandwidth: 1 }, /bandwidth: would not be used/],
    [
      { videos: [{ length: 1, popularity: 0 }] },
      /videos: expected a video with popularity above zero/,
    ],
    [{ videos: [{ rate: 1 }] }, /videos.0.length: is required/],
    [{ videos: [{ trace: 'clip', rate: 1 }] }, /videos.0.rate: cannot be combined/],
    [{ videos: [{ trace: 'blank' }] }, /videos.0.trace: has only empty frames/],
    [{ videos: [{ trace: 'clip' }], smoothing: { buffer: 10 } }, /buffer: must hold .* 9 kB/],
    [{ smoothing: {} }, /smoothing: needs a video with a frames trace/],
    [{ revenue: { min: 11 } }, /revenue.min: must be at most max/],
    [{ method: 'analytic', fill: 'on-demand' }, /fill: on-demand has no closed form/],
    [{ workload: { objects: 2e6 } }, /workload.objects: must be at most/],
    [{ warmup: 100_000 }, /warmup: must be below workload.requests/],
    [{ ...logged, warmup: 4 }, /warmup: 4 leaves none/],
  ])('refuses %j', (params, message) => {
    expect(() => run(params)).toThrow(message);
  });

  it('says so when a baseline has no use for a setting', () => {
    const { details } = run({ ...five, policy: 'if', bandwidthFactor: 0.5 });
    expect(details.notes).toEqual([expect.stringMatching(/bandwidthFactor has no effect on if/)]);
  });

  it('lists only the cached videos of a very large catalogue', () => {
    const result = run({ workload: { objects: 100_001, requests: 10 }, policy: 'if' });
    expect(result.videos.index.length).toBeLessThanOrEqual(10);
    expect(result.videos.cachedBytes).toEqual(result.videos.size);
    expect(result.details.cachedVideosLeftOut).toBe(0);
  });

  it('gives finite metrics and never overfills the cache, even at the extremes', () => {
    const video = fc.record({
      length: fc.constantFrom(1e-3, 60, 1e21),
      rate: fc.constantFrom(1, 4e5, 1e21),
      bandwidth: fc.constantFrom<unknown>(1e-3, 3e5, 1e21, { trace: 'flaky' }, { spread: 5 }),
      revenue: fc.constantFrom(0, 1, 1e15),
    });
    const settings = fc.record({
      videos: fc.array(video, { minLength: 1, maxLength: 5 }),
      policy: fc.constantFrom('if', 'pb', 'ib', 'pb-v', 'ib-v', 'optimal-value'),
      cacheSize: fc.constantFrom(0, 1, 2e6, 1e21),
      bandwidthFactor: fc.constantFrom(0, 0.4, 1),
      workload: fc.record({ requests: fc.constant(60), arrivalRate: fc.constantFrom(1e-9, 1e9) }),
    });
    const mode = fc.constantFrom<object>(
      ...[0, 1e-300, 3].map((variability) => ({ method: 'analytic', variability })),
      ...['mean', 'passive', 'tcp'].flatMap((estimator) => [
        { estimator },
        { estimator, variability: 3 },
        { estimator, variability: { traces: ['flaky'] } },
      ]),
    );
    const property = fc.property(settings, mode, (given, extra) => {
      const { details, videos: held, ...metrics } = run({ ...given, ...extra });
      for (const [name, value] of Object.entries(metrics)) {
        if (value === undefined) continue;
        const { unit } = networkAware.metrics[name as keyof typeof networkAware.metrics];
        expect(value, name).toBeGreaterThanOrEqual(0);
        expect(value, name).toBeLessThanOrEqual(unit === 'ratio' ? 1 : Number.MAX_VALUE);
      }
      const used = held.cachedBytes.reduce((total, bytes) => total + bytes);
      expect(used).toBeLessThanOrEqual(given.cacheSize * (1 + 1e-9));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
