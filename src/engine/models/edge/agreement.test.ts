import { describe, expect, it } from 'vitest';
import { Random } from '../../core/random.js';
import { summarise } from '../../statistics/summary.js';
import * as layouts from '../../layouts/all.js';
import { erlangB } from '../../network/stochastic-knapsack.testing.js';
import * as filters from '../../policies/admission/index.js';
import * as policies from '../../policies/eviction/index.js';
import { cluster } from '../cluster/index.js';
import { diskCache } from '../disk-cache/index.js';
import { layered } from '../layered/index.js';
import type { Model } from '../model.js';
import { replay } from '../replay/index.js';
import { requestLog, runModel } from '../run-model.testing.js';
import { run } from './edge.testing.js';

const namesIn = (registry: object): string[] =>
  Object.values(registry).map(({ options }) => options.shape.name.value);

type Measured = Record<string, number>;

const replicate = (measure: (seed: number) => Measured, runs = 5): Measured[] =>
  Array.from({ length: runs }, (_, seed) => measure(seed + 1));

const intervalOf = (runs: Measured[], metric: string) =>
  summarise(runs.map((metrics) => metrics[metric])).ci95 as [number, number];

/** The intervals overlap, and are narrow enough for that to mean something. */
function expectAgreement(ours: Measured[], theirs: Measured[], metrics: string[]): void {
  for (const metric of metrics) {
    const [low, high] = intervalOf(ours, metric);
    const [theirLow, theirHigh] = intervalOf(theirs, metric);
    expect(low, metric).toBeLessThanOrEqual(theirHigh + 1e-9);
    expect(high, metric).toBeGreaterThanOrEqual(theirLow - 1e-9);
    expect(high - low, metric).toBeLessThan(0.08);
  }
}

const runsOf = <Params, Metric extends string>(model: Model<Params, Metric>, params: object) =>
  replicate((seed) => runModel(model, params, { seed }).metrics);
const edgeRuns = (params: object) => replicate((seed) => run(params, seed).metrics);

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
    const runs = edgeRuns({ videos, workload, warmup: 200, ...params });
    const [low, high] = intervalOf(runs, 'blockingProbability');
    const expected = erlangB(streams, erlangs);
    expect(low).toBeLessThan(expected);
    expect(high).toBeGreaterThan(expected);
    expect(high - low).toBeLessThan(expected / 2);
    expect(runs[0][cause]).toBe(runs[0].blockingProbability);
  });
});

describe('it agrees with disk-cache', () => {
  const videos = Array.from({ length: 40 }, (_, i) => ({
    film: i % 2 ? 'bond' : 'soccer',
    length: 100,
  }));
  const metrics = ['hitRatio', 'byteHitRatio', 'busyMissRatio', 'diskUtilisation'];

  it.each([
    ['a stripe is short of bandwidth', { disks: 4, stripeWidth: 4, disk: { size: '1TB' } }, 0.35],
    ['busy objects are copied to other disks', { disks: 3, disk: { size: '1TB' } }, 0.45],
    ['a disk is short of space', { disks: 1, disk: { size: '480MB' } }, 0.02],
  ])('where %s', (_, array, arrivalRate) => {
    const params = { ...array, videos, workload: { zipf: 1, requests: 5000, arrivalRate } };
    const theirs = runsOf(diskCache, { ...params, warmup: 2500 });
    expect(theirs[0].hitRatio).toBeLessThan(0.97);
    expectAgreement(edgeRuns({ ...params, warmup: 2500 }), theirs, metrics);
  });
});

describe('it agrees with cluster', () => {
  const site = {
    proxies: 8,
    videos: Array.from({ length: 15 }, (_, i) => ({ length: 800, rate: 5e6, popularity: 15 - i })),
    workload: { requests: 600, arrivalRate: 0.1 },
    playback: {},
  };
  const metrics = ['hitRatio', 'localHitRatio', 'remoteHitRatio', 'originRatio'];

  it.each(namesIn(layouts))('under %s, with two proxies down', (layout) => {
    const params = { ...site, layout, failedProxies: 2 };
    const [ours, theirs] = [run(params).metrics, runModel(cluster, params).metrics];
    // The two draw the same viewers, layout and failures.
    for (const metric of [...metrics, 'segmentRequests'] as (keyof typeof ours &
      keyof typeof theirs)[]) {
      expect(ours[metric], metric).toBeCloseTo(theirs[metric], 12);
    }
    expect(ours.meanStartupDelay).toBeCloseTo(theirs.meanStartupDelay, 12);
  });

  it('when proxies fill on demand, and some lose their data', () => {
    const failures = [{ at: 2000, duration: 1000, count: 3, losesData: true }];
    const params = { ...site, layout: 'rendezvous', fill: 'on-demand', failures };
    expectAgreement(edgeRuns(params), runsOf(cluster, params), metrics);
  });
});

it('agrees with layered on negotiation and queueing', () => {
  const params = {
    cacheSize: 0,
    videos: [{ length: 100, layerRates: ['1Mbit/s', '2Mbit/s'], revenue: [1, 3] }],
    workload: { requests: 5000, arrivalRate: 0.1 },
    warmup: 100,
    negotiation: { acceptProbability: 0.5 },
    queue: { size: 3, meanPatience: 20, order: 'revenue' },
  };
  expectAgreement(
    edgeRuns({ ...params, originLink: '15Mbit/s' }),
    runsOf(layered, { ...params, originLink: '15Mbit/s' }),
    ['blockingProbability', 'negotiatedRatio', 'queuedRatio', 'abandonmentProbability'],
  );
});
