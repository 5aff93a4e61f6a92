// What the models' pages say cannot happen, or must add up, over drawn scenarios.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { RequestTrace } from '../core/trace.js';
import { PREFIX_POLICIES } from '../policies/prefixes/rules.js';
import { sum } from '../statistics/summary.js';
import { largestByObject } from '../workload/catalogue.js';
import { selectRows } from '../workload/requests.js';
import { cluster, diskCache, edge, layered, networkAware, replay } from './all.js';
import type { Model } from './model.js';
import { requestLog, runModel } from './run-model.testing.js';

const int = (min: number, max: number) => fc.integer({ min, max });
const holds = <Case>(cases: fc.Arbitrary<Case>, check: (given: Case) => void, numRuns = 25) =>
  fc.assert(fc.property(cases, check), { seed: 1, numRuns });
const TINY = 1e-9;

/** Rows some seconds apart, for a dozen objects that each keep their size. */
const logs = fc
  .array(fc.tuple(int(0, 12), int(1, 40)), { minLength: 20, maxLength: 80 })
  .map((rows) => {
    let time = 0;
    return requestLog(
      rows.map(([object, gap], row) => [(time += row && gap), object, 1e6 * (1 + (object % 4))]),
    );
  });

/** Every model that plays a log, with caches that start empty where it has such. */
const PLAYERS: [Model, object][] = [
  [replay, { cacheSize: '9MB' }],
  [edge, { cacheSize: '9MB', segmentSize: '1MB', originLink: '10Mbit/s' }],
  [cluster, { proxies: 2, layout: 'middleman', segmentSize: '1MB', fill: 'on-demand' }],
  [diskCache, { disks: 3, sources: [{ rate: 1e6 }] }],
  [networkAware, { cacheSize: '9MB', policy: 'if' }],
  [layered, { cacheSize: '9MB', originLink: '3Mbit/s', method: 'simulation' }],
];

describe.each(PLAYERS.map(([model, params]) => ({ name: model.name, model, params })))(
  '$name',
  ({ model, params }) => {
    const onLog = (log: RequestTrace, more: object) =>
      runModel(model, { ...params, workload: { trace: 'log' }, ...more }, { traces: { log } });

    it('measures the same under a warm-up in time as under the rows that it covers', () => {
      holds(fc.tuple(logs, int(0, 15)), ([log, rows]) => {
        const counted = onLog(log, { warmup: rows }).metrics;
        const timed = onLog(log, { warmup: `${log.times[rows]}s` }).metrics;
        expect(timed).toEqual(counted);
        expect(counted.requests).toBe(log.times.length - rows);
      });
    });

    it('keeps every ratio within 0 and 1, and its hits under the ceiling of a cold start', () => {
      holds(fc.tuple(logs, int(0, 15)), ([log, warmup]) => {
        const { metrics, ceilings } = onLog(log, { warmup });
        expect(ceilings === undefined).toBe(model === layered);
        for (const [name, value = 0] of Object.entries(metrics)) {
          const isShare = ['ratio', 'probability'].includes(model.metrics[name].unit);
          expect(value, name).toBeGreaterThanOrEqual(0);
          expect(value, name).toBeLessThanOrEqual(
            (ceilings?.[name] ?? (isShare ? 1 : Number.MAX_VALUE)) + TINY,
          );
        }
      });
    });

    it('plays the start of a log as a log of its own, and says that it is a part', () => {
      holds(
        logs,
        (log) => {
          const part = onLog(log, { workload: { trace: 'log', requests: 15 } });
          const start = onLog(
            selectRows(
              log,
              Int32Array.from({ length: 15 }, (_, row) => row),
            ),
            {},
          );
          expect(part.metrics).toEqual(start.metrics);
          expect(part.codes).toEqual(['partial-log', ...start.codes]);
        },
        10,
      );
    });
  },
);

it.each([
  [
    'layered',
    layered,
    { method: 'simulation', workload: { objects: 30, requests: 2000, arrivalRate: 0.02 } },
  ],
  [
    'disk-cache',
    diskCache,
    {
      disks: 2,
      sources: [{ rate: 1e6 }],
      workload: { objects: 30, requests: 2000, arrivalRate: 0.02 },
    },
  ],
])('%s flags a run that is over before its viewings are', (_, model: Model, params) => {
  expect(runModel(model, params).codes).toEqual([]);
  const workload = { ...params.workload, arrivalRate: 5 };
  expect(runModel(model, { ...params, workload }).codes).toContain('short-run');
});

it('replay: LRU by objects never loses by more room, and never beats Belady', () => {
  holds(fc.tuple(logs, int(0, 12)), ([log, room]) => {
    const hits = (policy: string, cacheObjects: number) =>
      runModel(replay, { workload: { trace: 'log' }, policy, cacheObjects }, { traces: { log } })
        .metrics.hits;
    expect(hits('lru', room + 1)).toBeGreaterThanOrEqual(hits('lru', room));
    for (const policy of ['lru', 'fifo', 'lfu', 'sieve', 'clock', 'gdsf']) {
      expect(hits('belady', room)).toBeGreaterThanOrEqual(hits(policy, room));
    }
  });
});

it('layered and edge: layers leave a logged video the size that it has', () => {
  const ladders = fc.array(
    int(1, 9).map((rate) => rate * 1e6),
    { minLength: 1, maxLength: 3 },
  );
  holds(fc.tuple(logs, ladders, fc.boolean()), ([plain, layerRates, hasDurations]) => {
    const log = hasDurations ? { ...plain, durations: plain.sizes.map(() => 7) } : plain;
    const bytes = sum(largestByObject(log, log.sizes));
    const params = { workload: { trace: 'log' }, layerRates, cacheSize: '1TB' };
    expect(
      runModel(layered, params, { traces: { log } }).metrics.catalogueBytes / bytes,
    ).toBeCloseTo(1, 9);
    expect(runModel(edge, params, { traces: { log } }).metrics.cachedBytes / bytes).toBeLessThan(
      1 + TINY,
    );
  });
});

it('layered: shadow-price is never worse than a heuristic, nor better than the best', () => {
  const video = fc.record({
    length: int(100, 900),
    layerRates: fc.tuple(int(1, 3), int(1, 3)).map((rates) => rates.map((rate) => rate * 1e6)),
    popularity: int(1, 9),
    revenue: fc.tuple(int(1, 9), int(1, 9)),
  });
  const cases = fc.tuple(fc.array(video, { minLength: 2, maxLength: 5 }), int(0, 900), int(0, 12));
  holds(cases, ([videos, megabytes, link]) => {
    const params = {
      videos,
      cacheSize: megabytes * 1e6,
      originLink: link * 1e6,
      workload: { arrivalRate: 0.01 },
    };
    const earned = (placement: string) =>
      runModel(layered, { ...params, placement }).metrics.revenuePerHour;
    const ours = earned('shadow-price');
    for (const rule of ['popularity', 'revenue', 'revenue-density'])
      expect(ours).toBeGreaterThan(earned(rule) - TINY);
    expect(ours).toBeLessThan(earned('exhaustive') + TINY);
  });
});

it('cluster: a failed proxy never raises the hits, and the bounds on coverage are bounds', () => {
  const layouts = fc.constantFrom(
    'rcache-1',
    'rcache-2',
    'rcache-3',
    'rcache-4',
    'rendezvous',
    'middleman',
  );
  holds(fc.tuple(layouts, int(10, 30), int(0, 9)), ([layout, proxies, failed]) => {
    const params = {
      method: 'analytic',
      layout,
      proxies,
      workload: { objects: 8 },
      objectSize: { mean: '300MB' },
    };
    const [fewer, more] = [failed, failed + 1].map(
      (failedProxies) => runModel(cluster, { ...params, failedProxies }).metrics,
    );
    expect(more.hitRatio).toBeLessThan(fewer.hitRatio + TINY);
    expect(more.hitRatio + more.originRatio).toBeCloseTo(1, 9);
    expect(more.coverageBound).toBeLessThan(more.coverageProbability + TINY);
    expect(more.asymptoticCoverageBound).toBeLessThan(more.coverageBound + TINY);
  });
});

it('network-aware: no fixed cache waits less than pb, or earns more than optimal-value', () => {
  holds(fc.tuple(int(2, 15), int(0, 900), fc.nat()), ([objects, megabytes, seed]) => {
    const params = { method: 'analytic', workload: { objects }, cacheSize: megabytes * 1e6 };
    const all = PREFIX_POLICIES.map(
      (policy) => runModel(networkAware, { ...params, policy }, { seed }).metrics,
    );
    const [pb, best] = ['pb', 'optimal-value'].map((name) => all[PREFIX_POLICIES.indexOf(name)]);
    expect(best.optimalityGap).toBe(0);
    for (const other of all) {
      expect(pb.meanStartupDelay).toBeLessThan(other.meanStartupDelay + 1e-6);
      expect(best.revenuePerHour).toBeGreaterThan(other.revenuePerHour - 1e-6);
    }
  });
});
