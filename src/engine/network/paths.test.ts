import { describe, expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { mean } from '../statistics/summary.js';
import { Inputs, TraceRef } from '../core/trace-ref.js';
import { parseInput } from '../schema/validation.js';
import { createEstimator, estimatorSchema } from './bandwidth-estimator.js';
import { bandwidthTrace } from './bandwidth-trace.testing.js';
import { SteadyConnection } from './joint-delivery.js';
import { bandwidthSchema, variabilitySchema } from './path-schema.js';
import { drawPaths, varyPaths } from './paths.js';
import { tcpLossRate, tcpThroughput } from './tcp-throughput.js';

const traces = {
  flat: bandwidthTrace([[1, 5000]]),
  bursty: bandwidthTrace([
    [3, 0],
    [1, 4000],
  ]),
  dead: bandwidthTrace([[5, 0]]),
};
const inputs = new Inputs(
  new Map(Object.entries(traces).map(([name, t]) => [new TraceRef('bandwidth', name).key, t])),
);

function paths(written: unknown, videoCount = 1) {
  const bandwidth = parseInput(bandwidthSchema(), written, 'bandwidth');
  return drawPaths({ videoCount, bandwidth }, inputs, new Random(1));
}

function connect(bandwidth: unknown, variability: unknown, videoCount = 1) {
  const parsed = variabilitySchema().parse(variability);
  return varyPaths(paths(bandwidth, videoCount), parsed, inputs, new Random(1));
}

const estimator = (choice: unknown, bandwidth: unknown = 1, videoCount = 1) =>
  createEstimator(estimatorSchema().parse(choice), paths(bandwidth, videoCount), new Random(1));

describe('drawPaths', () => {
  it('matches the printed quantiles: 37% under 50 kB/s and 56% under 100 kB/s', () => {
    const { means } = paths({}, 50_000);
    expect(mean(means.map((rate) => Number(rate < 400e3)))).toBeCloseTo(0.37, 2);
    expect(mean(means.map((rate) => Number(rate < 800e3)))).toBeCloseTo(0.56, 2);
    expect(Math.min(...means)).toBe(8000);
  });

  it('deals traces evenly, and gives the videos on one trace one path', () => {
    const { means, pathOf } = paths({ traces: ['flat', 'bursty'] }, 4);
    expect([...means].sort()).toEqual([1000, 1000, 5000, 5000]);
    expect([...pathOf]).toEqual([0, 1, 0, 1]);
  });

  it.each([
    [{ traces: ['flat', 'flat', 'flat', 'dead'] }, /the trace "dead" never carries anything/],
    [0, /params.bandwidth: the path to video 0 never carries/],
    ['3GB', /bandwidth: expected a rate.*is a size/],
    [-1, /bandwidth: must be zero or more/],
    [{ trace: 'flat', spread: 1 }, /bandwidth.trace: cannot be combined with spread/],
    [{ lossRate: 0.01 }, /bandwidth.roundTripTime: is required with lossRate/],
    [{ mean: 1 }, /bandwidth.mean: unknown key/],
  ])('refuses %j', (bandwidth, message) => {
    expect(() => paths(bandwidth)).toThrow(message);
  });
});

describe('varyPaths', () => {
  it('at 0.53 keeps the mean, and about 70% of samples within half of it (Fig. 3)', () => {
    const open = connect(1000, 0.53);
    const samples = Array.from({ length: 40_000 }, () => open(0, 0).bandwidth / 1000);
    expect(Math.abs(mean(samples) - 1)).toBeLessThan(0.01);
    expect(mean(samples.map((ratio) => Number(Math.abs(ratio - 1) < 0.5)))).toBeCloseTo(0.7, 1);
  });

  it('replays a path’s own trace by the clock, or holds its mean', () => {
    const open = connect({ trace: 'bursty' }, 'trace');
    expect([0, 3, 4, 7.5].map((time) => open(0, time).bandwidth)).toEqual([0, 4000, 0, 4000]);
    expect(connect({ trace: 'bursty' }, 'none')(0, 0).bandwidth).toBe(1000);
  });

  it('scales a borrowed trace to each path, and starts each at its own point', () => {
    const open = connect(50, { traces: ['bursty'] }, 2000);
    const samples = Array.from({ length: 2000 }, (_, video) => open(video, 0).bandwidth);
    expect(new Set(samples)).toEqual(new Set([0, 200]));
    expect(mean(samples) / 50).toBeCloseTo(1, 0);
  });
});

describe('the TCP throughput formula', () => {
  it('tends to MSS / RTT · √(3 / 2p) at low loss', () => {
    expect(tcpThroughput(1e-6, 0.1) / ((11_680 / 0.1) * Math.sqrt(1.5e6))).toBeCloseTo(1, 4);
  });

  it('includes timeouts at high loss', () => {
    // 11,680 / (0.1 · 0.258199 + 0.4 · 0.580948 · 0.1 · 1.32)
    expect(paths({ lossRate: 0.1, roundTripTime: '100ms' }).means[0]).toBeCloseTo(206_748, -1);
  });

  it.each([1e-9, 0.01, 0.6])('is inverted at a loss rate of %d', (loss) => {
    expect(tcpLossRate(tcpThroughput(loss, 0.05), 0.05) / loss).toBeCloseTo(1, 5);
  });
});

describe('estimators', () => {
  const feed = (estimate: ReturnType<typeof estimator>, rates: number[]) =>
    rates.map((rate) => estimate(0, new SteadyConnection(rate), 1));

  it('averages past transfers, evenly or with a weight on the newest', () => {
    expect(feed(estimator('passive'), [10, 20, 60])).toEqual([10, 15, 30]);
    expect(feed(estimator({ name: 'passive', weight: 0.5 }), [10, 20, 60])).toEqual([10, 15, 37.5]);
  });

  it('learns nothing from a request that the cache served, but shares what a path has shown', () => {
    const estimate = estimator('passive', { trace: 'flat' }, 2);
    feed(estimate, [10]);
    expect(estimate(1, new SteadyConnection(99), 0)).toBe(10);
  });

  it.each([8e3, 4e5, 4e6])('converges by probing on a path of %d bit/s', (rate) => {
    const estimates = feed(estimator('tcp'), new Array<number>(5000).fill(rate));
    expect(Math.abs(estimates[4999] / rate - 1)).toBeLessThan(0.06);
  });

  it('stays finite and above zero with no loss and in an outage', () => {
    expect(feed(estimator('tcp'), [1e15])).toEqual([tcpThroughput(0.005, 0.1)]);
    expect(feed(estimator('tcp'), [0])).toEqual([tcpThroughput(1, 0.1)]);
  });
});
