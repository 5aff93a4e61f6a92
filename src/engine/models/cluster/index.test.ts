import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mean } from '../../statistics/summary.js';
import type { RequestTrace } from '../../core/trace.js';
import { requestLog, runModel } from '../run-model.testing.js';
import { cluster } from './index.js';

const run = (params: object) => runModel(cluster, params);

const replay = (log: RequestTrace, params: object, workload = {}) =>
  runModel(
    cluster,
    { segmentSize: 10, objectRate: 80, workload: { trace: 'log', ...workload }, ...params },
    { traces: { log } },
  );

const SMALL = {
  proxies: 10,
  objectSize: { mean: '500MB' },
  workload: { objects: 20, requests: 10_000 },
};

describe('a cluster that fills on demand', () => {
  it('fetches each segment from the origin once', () => {
    const { metrics } = run({ ...SMALL, layout: 'rendezvous', fill: 'on-demand' });
    expect(metrics.originRatio * metrics.segmentRequests).toBeCloseTo(200, 6);
  });

  it('comes to serve what the preloaded one does', () => {
    const params = { ...SMALL, layout: { name: 'rcache-2', copies: 2 }, warmup: 8000 };
    const [preloaded, filled] = ['preloaded', 'on-demand'].map((fill) => run({ ...params, fill }));
    expect(filled.metrics.hitRatio).toBe(preloaded.metrics.hitRatio);
    expect(filled.metrics.localHitRatio).toBeCloseTo(preloaded.metrics.localHitRatio, 3);
  });

  it('spreads load more evenly when it looks at the load', () => {
    const [aware, blind] = ['least-loaded', 'random'].map(
      (peerChoice) =>
        run({ ...SMALL, layout: { name: 'rcache-1', copies: 4 }, peerChoice }).metrics,
    );
    expect(aware.loadImbalance).toBeLessThan(blind.loadImbalance);
    expect(aware.hitRatio).toBe(blind.hitRatio);
  });
});

describe('failures', () => {
  it('cost Middleman the share of proxies that are down, for as long as they are', () => {
    const failures = [{ at: '4h', duration: '4h', count: 3 }];
    const workload = { objects: 200, zipf: 0, requests: 8000 };
    const { details } = run({ ...SMALL, workload, layout: 'middleman', failures });
    const { time, hitRatio, liveProxies } = details.overTime as Record<string, number[]>;
    const between = (values: number[], from: number, to: number) =>
      mean(values.filter((_, i) => time[i] >= from * 3600 && time[i] < to * 3600));
    expect([between(hitRatio, 0, 3.5), between(hitRatio, 8, 99)]).toEqual([1, 1]);
    expect(between(hitRatio, 4, 7.5)).toBeCloseTo(0.7, 1);
    expect(between(liveProxies, 4, 8)).toBe(7);
  });

  it('move a viewer in the middle of a clip', () => {
    const log = { ...requestLog([[0, 0, 40]]), edges: Uint32Array.of(2) };
    const layout = { name: 'rcache-1', copies: 2 };
    const { metrics, details } = replay(log, {
      proxies: 2,
      layout,
      failures: [{ at: 2.5, ids: [2] }],
    });
    expect(details.proxies).toMatchObject({ servedBytes: [10, 30] });
    expect(metrics).toMatchObject({ localHitRatio: 1, toLocalSwitchOverRatio: 1 / 3 });
  });

  it.each(['analytic', 'simulation'])('of every proxy leave only the origin (%s)', (method) => {
    const { metrics } = run({ ...SMALL, method, failedProxies: 10 });
    expect(metrics).toMatchObject({ originRatio: 1, switchOverRatio: 0, p95StartupDelay: 0.5 });
  });
});

describe('a request log', () => {
  const log = requestLog([
    [0, 1, 25],
    [10, 1, 5],
    [20, 0, 20],
    [30, 1, 25],
    [40, 2, 30],
    [50, 1, 11],
  ]);

  it.each(['analytic', 'simulation'])('says how far each viewer watched (%s)', (method) => {
    const params = { method, proxies: 2, layout: { name: 'rcache-2', copies: 0 }, warmup: 1 };
    const { metrics } = replay(log, params);
    expect(metrics.hitRatio).toBeCloseTo(5 / 11, 12);
    expect(metrics.byteHitRatio).toBeCloseTo(50 / 105, 12);
  });

  it('has only the clips of the part that is taken', () => {
    const { details } = replay(log, { layout: 'rendezvous' }, { requests: 3 });
    expect(details.videos).toMatchObject({ name: ['#1', '#0'], size: [25, 20] });
  });

  it('plays whole clips when the playback says so', () => {
    const { metrics } = replay(log, { playback: { finishShare: 1 } });
    expect(metrics.segmentRequests).toBe(4 * 3 + 2 + 3);
  });

  it.each([
    ['lru', 3, 1],
    ['lfu', 3, 1],
    ['fifo', 2, 2],
  ])('goes through a standalone %s cache clip by clip', (policy, hits, evictions) => {
    const { metrics } = replay(log, {
      proxies: 1,
      cacheSize: 55,
      layout: { name: 'standalone', policy },
    });
    expect(metrics.firstSegmentMissRatio).toBe((6 - hits) / 6);
    expect(metrics.evictions).toBe(evictions);
  });

  it('costs a standalone cache the whole clip on a miss, and again after it loses its data', () => {
    const failures = [{ at: 5, duration: 1, losesData: true }];
    const params = { proxies: 1, cacheSize: 100, layout: 'standalone', failures };
    const { metrics } = replay(log, params, { requests: 2 });
    expect(metrics).toMatchObject({ hitRatio: 0, meanOriginRate: (50 * 8) / 10 });
  });
});

it('accounts for every request, and stays finite and within its storage', () => {
  const int = (min: number, max: number) => fc.integer({ min, max });
  const setups = fc.record({
    proxies: int(1, 5),
    layout: fc.constantFrom(
      'rcache-1',
      'rcache-2',
      'rcache-3',
      'rcache-4',
      'middleman',
      'rendezvous',
    ),
    objectSize: fc.record({ mean: int(1, 200), spread: int(0, 1) }),
    cacheSize: int(0, 120),
    policy: fc.constantFrom('twod', { name: 'twod', threshold: 0 }, 'lru', 'segment-rating'),
    workload: fc.record({ objects: int(1, 8), requests: int(1, 150) }, { noNullPrototype: true }),
  });
  const failures = [{ at: 0.1, duration: 100, losesData: true }];
  const property = fc.property(setups, (setup) => {
    const { metrics, details } = run({ ...setup, segmentSize: 10, objectRate: 1, failures });
    expect(metrics.localHitRatio + metrics.remoteHitRatio + metrics.originRatio).toBeCloseTo(1, 12);
    expect(metrics.requests).toBe(setup.workload.requests);
    expect(metrics.maxProxyStorage).toBeLessThanOrEqual(setup.cacheSize);
    JSON.stringify({ metrics, details }, (key, value: unknown) => {
      if (typeof value === 'number' && !Number.isFinite(value))
        throw new Error(`${key} is ${value}`);
      return value;
    });
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

it.each<[object, string]>([
  [{ layout: { name: 'rcache-4', storageShare: 0.08 } }, 'can use from 0.01111 to 0.06241'],
  [
    { layout: { name: 'rcache-4', storageShare: 0.5 }, objectSize: { spread: 1 } },
    'layout.storageShare',
  ],
  [{ layout: { name: 'rcache-3', storageShare: 0.1, beta: 2 } }, 'params.layout.beta'],
  [{ layout: { name: 'rcache-1', copies: 101 } }, 'params.layout.copies'],
  [{ layout: { name: 'rendezvous', minCopies: 101 } }, 'params.layout.minCopies'],
  [{ failedProxies: 101 }, 'params.failedProxies'],
  [{ failedProxies: 95, failures: [{ at: 0, count: 6 }] }, 'params.failures.0'],
  [{ failures: [{ at: '30d' }] }, 'params.failures.0.at'],
  [{ method: 'analytic', failures: [{ at: 0 }] }, 'params.failures'],
  [{ method: 'analytic', layout: 'standalone' }, 'params.layout'],
  [{ method: 'analytic', fill: 'on-demand' }, 'params.fill'],
  [{ policy: 'lru' }, 'params.policy'],
  [{ cacheSize: '1GB', fill: 'preloaded' }, 'params.cacheSize'],
  [{ cacheSize: '1GB', layout: { name: 'standalone', storageShare: 0.1 } }, 'params.cacheSize'],
  [{ videos: [{ length: 10 }], objectSize: { mean: 10 } }, 'params.objectSize'],
  [{ videos: [{ length: 10 }], workload: { zipf: 2 } }, 'params.workload.zipf'],
  [{ videos: [{ length: 10, popularity: 0 }] }, 'params.videos'],
  [{ warmup: 50_000 }, 'params.warmup'],
  [{ proxies: 0, workload: { objects: -1 } }, 'params.proxies'],
  [{ segmentSize: 1 }, 'params.segmentSize'],
  [{ proxies: 10_000, workload: { objects: 3000 } }, 'params.proxies'],
  [{ segmentSize: '1MB', workload: { requests: 1e6 } }, 'params.workload.requests'],
])('refuses %j', (params, message) => {
  expect(() => run(params)).toThrow(
    expect.objectContaining({
      message: expect.stringContaining(message),
      issues: expect.any(Array),
    }),
  );
});
