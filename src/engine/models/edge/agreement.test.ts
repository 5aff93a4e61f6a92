import { describe, expect, it } from 'vitest';
import * as layouts from '../../layouts/all.js';
import * as filters from '../../policies/admission/index.js';
import * as policies from '../../policies/eviction/index.js';
import { Random } from '../../core/random.js';
import { erlangB } from '../../network/stochastic-knapsack.testing.js';
import { placementChoices } from '../../policies/layers/choices.js';
import { PREFIX_POLICIES } from '../../policies/prefixes/rules.js';
import { summarise } from '../../statistics/summary.js';
import { cluster } from '../cluster/index.js';
import { diskCache } from '../disk-cache/index.js';
import { layered } from '../layered/index.js';
import type { Model } from '../model.js';
import { networkAware } from '../network-aware/index.js';
import { replay } from '../replay/index.js';
import { requestLog, runModel } from '../run-model.testing.js';
import { run } from './edge.testing.js';

const namesIn = (registry: object): string[] =>
  Object.values(registry).map(({ options }) => options.shape.name.value);

/** The two models draw the same viewers, so their runs of one seed can be held against each other. */
function expectAgreement<Params, Metric extends string>(
  model: Model<Params, Metric>,
  params: object,
  tolerances: Record<string, number>,
  own: { edge?: object; theirs?: object } = {},
): Record<string, number> {
  const ours: Record<string, number> = run({ ...params, ...own.edge }).metrics;
  const theirs: Record<string, number> = runModel(model, { ...params, ...own.theirs }).metrics;
  for (const [metric, tolerance] of Object.entries(tolerances)) {
    const scale = Math.max(1, Math.abs(theirs[metric]));
    expect(Math.abs(ours[metric] - theirs[metric]) / scale, metric).toBeLessThanOrEqual(tolerance);
  }
  return theirs;
}

const ROUNDING = 1e-9;
const within = (tolerance: number, ...metrics: string[]) =>
  Object.fromEntries(metrics.map((metric) => [metric, tolerance]));

describe('with the other parts off, it equals replay', () => {
  const random = new Random('log');
  // An object's size differs from request to request, and some are larger than the cache.
  const log = requestLog(
    Array.from({ length: 1500 }, (_, row) => [
      row >> 2,
      Math.floor(120 * random.uniform() ** 3),
      Math.ceil(random.lognormal(1e6, 1.5)),
    ]),
  );
  const admissions = namesIn(filters).map((name) =>
    name === 'size-threshold' ? { name, maxSize: '1MB' } : name,
  );
  const workloads = [{ trace: 'log' }, { objects: 200, requests: 1500 }];

  it.each(namesIn(policies))('under %s, with every filter', (policy) => {
    for (const admission of admissions) {
      for (const workload of workloads) {
        const params = { workload, policy, admission, cacheSize: '20MB', warmup: 200 };
        const plain = runModel(replay, params, { traces: { log } }).metrics;
        const { hitRatio, byteHitRatio, requests, requestedBytes, writtenBytes } = plain;
        expect(hitRatio).toBeGreaterThan(0);
        expect(run(params, 1, { log }).metrics).toMatchObject({
          ...{ hitRatio, byteHitRatio, requests, requestedBytes, writtenBytes },
          originBytes: plain.originBytes,
        });
      }
    }
  });
});

describe('it agrees with Erlang B', () => {
  const videos = [50, 150].map((length) => ({ length, rate: '1Mbit/s', popularity: 1 }));
  const workload = { arrivalRate: 0.08, requests: 20_000 };
  // The paper's disk reads 68 Mbit/s for 250 − 18 − 5n ms of each round: enough for 26 streams.
  const oneDisk = { disks: 1, originLink: 0, layout: 'middleman', segmentSize: '1GB' };

  it.each([
    ['originLinkBlocking', 10, 8, { cacheSize: 0, originLink: '10Mbit/s' }],
    ['accessLinkBlocking', 10, 4, { proxies: 2, accessLink: '10Mbit/s' }],
    ['accessLinkBlocking', 10, 8, { proxies: 2, accessLink: '5Mbit/s', routing: 'least-loaded' }],
    ['diskBlocking', 26, 24, { ...oneDisk, workload: { ...workload, arrivalRate: 0.24 } }],
  ])('in %s, for %i streams and %i erlangs', (cause, streams, erlangs, params) => {
    const runs = [1, 2, 3, 4, 5].map(
      (seed) => run({ videos, workload, warmup: 200, ...params }, seed).metrics,
    );
    const [low, high] = summarise(runs.map((metrics) => metrics.blockingProbability)).ci95 ?? [];
    const expected = erlangB(streams, erlangs);
    expect(low).toBeLessThan(expected);
    expect(high).toBeGreaterThan(expected);
    expect(Number(high) - Number(low)).toBeLessThan(0.02);
    expect(runs[0][cause]).toBe(runs[0].blockingProbability);
  });
});

describe('it agrees with disk-cache', () => {
  const videos = Array.from({ length: 40 }, (_, i) => ({
    film: i % 2 ? 'bond' : 'soccer',
    length: 100,
  }));
  const metrics = ['hitRatio', 'byteHitRatio', 'busyMissRatio', 'diskUtilisation'];
  const small = { disks: 5, disk: { size: '100MB' } };

  // A new replica is a hit there and a miss here, and only there is a playing copy never evicted.
  it.each([
    [
      'a stripe is short of bandwidth',
      ROUNDING,
      0.35,
      { disks: 4, stripeWidth: 4, disk: { size: '1TB' } },
    ],
    ['busy objects are copied to other disks', 0.005, 0.45, { disks: 3, disk: { size: '1TB' } }],
    ['a disk is short of space', 0.02, 0.02, { disks: 1, disk: { size: '480MB' } }],
    [
      'explicit tracking keeps one copy',
      ROUNDING,
      0.6,
      { ...small, policy: 'explicit', replicate: false },
    ],
    ['explicit tracking replicates', 0.002, 0.6, { ...small, policy: 'explicit' }],
    ['it ranks by bytes', 0.002, 0.6, { ...small, policy: { name: 'explicit', rankBy: 'bytes' } }],
  ])('where %s', (_, tolerance, arrivalRate, array) => {
    const zipf = 'policy' in array ? 1.3 : 1;
    const params = {
      ...array,
      videos,
      workload: { zipf, requests: 5000, arrivalRate },
      warmup: 2500,
    };
    expect(expectAgreement(diskCache, params, within(tolerance, ...metrics)).hitRatio).toBeLessThan(
      0.97,
    );
  });
});

describe('it agrees with cluster', () => {
  const site = {
    proxies: 8,
    videos: Array.from({ length: 15 }, (_, i) => ({ length: 800, rate: 5e6, popularity: 15 - i })),
    workload: { requests: 1500, arrivalRate: 0.1 },
    playback: {},
  };
  const metrics = ['hitRatio', 'localHitRatio', 'remoteHitRatio', 'originRatio', 'segmentRequests'];

  it.each(namesIn(layouts))('under %s, with two proxies down', (layout) => {
    expectAgreement(
      cluster,
      { ...site, layout, failedProxies: 2 },
      within(ROUNDING, ...metrics, 'meanStartupDelay'),
    );
  });

  it('when proxies fill on demand, and some lose their data', () => {
    const failures = [{ at: 2000, duration: 1000, count: 3, losesData: true }];
    const params = { ...site, layout: 'rendezvous', fill: 'on-demand', failures };
    expectAgreement(cluster, params, within(0.001, ...metrics));
  });

  it.each([
    ['twod', 'middleman', ROUNDING],
    ['twod', 'rendezvous', ROUNDING],
    ['lru', 'rendezvous', 0.001],
  ])('when %s evicts under %s', (policy, layout, tolerance) => {
    const params = { ...site, layout, policy, cacheSize: '600MB' };
    expect(
      expectAgreement(cluster, params, within(tolerance, ...metrics)).evictions,
    ).toBeGreaterThan(100);
  });
});

describe('it agrees with layered, under negotiation and queueing', () => {
  const params = {
    videos: Array.from({ length: 7 }, (_, i) => ({
      length: 60 + 37 * (i % 5),
      layerRates: [1e6 + (i % 3) * 5e5, 2e6],
      revenue: [1 + (i % 4), 5 + (i % 3)],
      popularity: 1 / (i + 1),
    })),
    cacheSize: '100MB',
    originLink: '12Mbit/s',
    workload: { requests: 2000, arrivalRate: 0.1 },
    warmup: 100,
    negotiation: { acceptProbability: 0.5 },
    queue: { size: 3, meanPatience: 20, order: 'revenue' },
  };
  const metrics = [
    'cachedBytes',
    'blockingProbability',
    'negotiatedRatio',
    'queuedRatio',
    'abandonmentProbability',
  ];

  it.each(placementChoices.map(({ shape }) => shape.name.value))(
    'with the placement %s',
    (name) => {
      const placement = name === 'given' ? { name, cachedLayers: [2, 1, 0, 1, 0, 0, 0] } : name;
      const own = { edge: { policy: placement }, theirs: { placement } };
      const theirs = expectAgreement(layered, params, within(ROUNDING, ...metrics), own);
      for (const metric of metrics) expect(theirs[metric]).toBeGreaterThan(0);
    },
  );
});

describe.each(['preloaded', 'on-demand'])('it agrees with network-aware, %s', (fill) => {
  const videos = (revenue: (price: number) => unknown) =>
    Array.from({ length: 60 }, (_, i) => ({
      ...{ length: 600 + 370 * (i % 7), rate: 4e5, popularity: (i + 1) ** -0.7 },
      revenue: revenue(1 + (i % 5)),
    }));
  const own = {
    edge: { videos: videos((price) => [price]), latency: { local: 0, remote: 0, origin: 0 } },
    theirs: { videos: videos((price) => price) },
  };

  it.each(PREFIX_POLICIES)('under %s', (policy) => {
    const params = {
      ...{ policy, fill, cacheSize: '600MB', bandwidth: { median: 3e5, spread: 0.6 } },
      ...{ workload: { requests: 4000, arrivalRate: 0.01 }, warmup: 2000 },
    };
    // Only there does a learning PB trim a prefix in place of dropping it.
    const tolerances =
      policy === 'pb' && fill === 'on-demand'
        ? { byteHitRatio: 0.003, meanStartupDelay: 0.02, immediateStartRatio: 0.03 }
        : within(ROUNDING, 'byteHitRatio', 'meanStartupDelay', 'immediateStartRatio');
    const { revenuePerHour } = expectAgreement(networkAware, params, tolerances, own);
    const { immediateRevenuePerHour } = run({ ...params, ...own.edge }).metrics;
    expect(immediateRevenuePerHour / revenuePerHour).toBeCloseTo(1, 1);
  });
});
