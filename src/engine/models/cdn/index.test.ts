import { describe, expect, it } from 'vitest';
import { CacheStatus } from '../../core/cache-status.js';
import { POLICY_NAMES } from '../../policies/cache.testing.js';
import { sum } from '../../statistics/summary.js';
import { replay } from '../replay/index.js';
import { runModel } from '../run-model.testing.js';
import { namedLog, play, runOn } from './cdn.testing.js';
import { cdn } from './index.js';

const metricsOf = (params: object) => runModel(cdn, params).metrics;
const oneFileAt = (...times: number[]) => namedLog(times.map((time) => [time, '/a']));

describe('one ideal cache equals replay', () => {
  const workload = { objects: 500, requests: 4000 };
  const filters = ['second-hit', 'probabilistic', { name: 'size-threshold', maxSize: '1MB' }];
  it.each([
    ...POLICY_NAMES.map((policy) => ({ policy, cacheSize: '80MB' })),
    ...filters.map((admission) => ({ admission, cacheObjects: 40 })),
  ])('with %j', (edge) => {
    const theirs = runModel(replay, { workload, warmup: 500, ...edge }).metrics;
    const { hits, byteHitRatio, writtenBytes, originBytes } = theirs;
    expect(metricsOf({ workload, warmup: 500, edge })).toMatchObject({
      ...{ hits, byteHitRatio, writtenBytes, originBytes },
    });
  });
});

describe('one object at a Poisson rate', () => {
  const workload = { objects: 1, requests: 40_000, arrivalRate: 4 };

  it('hits rT / (1 + rT) with a lifetime T', () => {
    expect(metricsOf({ workload, origin: { maxAge: 1 } }).hitRatio).toBeCloseTo(4 / 5, 2);
  });

  it('hits 1 − exp(−rT) with an idle time T', () => {
    const { hitRatio, idleMisses, misses } = metricsOf({ workload, edge: { inactive: 0.5 } });
    expect(hitRatio).toBeCloseTo(1 - Math.exp(-2), 2);
    expect(idleMisses).toBe(misses - 1);
  });

  it.each([
    ['collapse', 'collapsedRequests'],
    ['useStale', 'staleHits'],
  ] as const)('with %s, fetches 1 in 1 + rD + rT and spares rD', (setting, spared) => {
    const origin = { maxAge: 1, fetchTime: 0.75 };
    const metrics = metricsOf({ workload, origin, edge: { [setting]: true } });
    expect(metrics.originRequests / workload.requests).toBeCloseTo(1 / 8, 2);
    expect(metrics[spared] / workload.requests).toBeCloseTo(3 / 8, 2);
  });

  it('fetches once in a lifetime through a tier that reads its age, but less through nginx', () => {
    const behind = (server: string) =>
      metricsOf({ workload, origin: { maxAge: 10 }, edge: { server, caches: 8 }, shield: {} });
    expect(behind('ideal').originRequests / workload.requests).toBeCloseTo(1 / 41, 3);
    expect(behind('nginx').originRequests).toBeLessThan(0.95 * behind('ideal').originRequests);
  });
});

it("follows Che's approximation in one LRU", () => {
  const weights = Array.from({ length: 2000 }, (_, rank) => (rank + 1) ** -0.8);
  const held = (time: number) => weights.map((weight) => 1 - Math.exp(-weight * time));
  let time = 1;
  while (sum(held(time)) < 200) time *= 1.001;
  const che = sum(held(time).map((chance, rank) => chance * weights[rank])) / sum(weights);
  const workload = { objects: 2000, zipf: 0.8, requests: 100_000 };
  const params = { workload, warmup: 5000, edge: { cacheObjects: 200 } };
  expect(metricsOf(params).hitRatio).toBeCloseTo(che, 2);
});

it('waits as a processor-sharing queue does on the origin link', () => {
  const { meanResponseTime } = metricsOf({
    workload: { objects: 20_000, zipf: 0, requests: 60_000, arrivalRate: 5 },
    objectSize: { mean: '1MB', spread: 0.8 },
    originLink: '80Mbit/s',
    edge: { cacheSize: 0 },
  });
  expect(meanResponseTime / (0.1 / (1 - 0.5))).toBeCloseTo(1, 1);
});

describe('the cause of a miss', () => {
  const outcomes = (...args: Parameters<typeof play>) => play(...args).outcomes.join(' ');
  const turns = namedLog(['/a', '/b', '/a', '/b', '/a'].map((path, i) => [i * i, path]));

  it('is capacity only where a larger cache would have hit', () => {
    expect(outcomes(turns, { edge: { cacheObjects: 1 }, origin: { maxAge: 10 } })).toBe(
      'cold cold capacity capacity expiry',
    );
  });

  it('is whichever came first of idleness and expiry', () => {
    const params = { edge: { inactive: 5 }, origin: { maxAge: 8 } };
    expect(outcomes(oneFileAt(0, 20, 24, 40), params)).toBe('cold idle hit expiry');
  });

  it('is admission until minUses is reached, and concurrent during a fetch', () => {
    const params = { edge: { minUses: 2 }, origin: { fetchTime: 1 } };
    expect(outcomes(oneFileAt(0, 0.5, 1.2, 2), params)).toBe('cold admission concurrent hit');
  });

  it('is expiry for a file that may not be stored, which takes no room', () => {
    const { outcomes, metrics } = play(oneFileAt(0, 1), { origin: { maxAge: 0 } });
    expect([...outcomes, metrics.cachedBytes]).toEqual(['cold', 'expiry', 0]);
  });

  it('is given with its bytes, and for the paths and types that miss most', () => {
    const log = namedLog([
      [0, 'https://cdn.example/v/1.ts?x=1', 1000],
      ...[1, 2, 3].map((time) => [time, '/v/i.M3U8', 10] as const),
    ]);
    const { details } = runOn(log, { origin: { rules: [{ match: '*.M3U8', maxAge: 0.5 }] } });
    expect(details.misses).toContainEqual({ cause: 'expiry', requests: 2, bytes: 20 });
    expect(details).toMatchObject({
      missesByPath: [{ name: '/v/i.M3U8', cold: 1, expiry: 2 }, { name: '/v/1.ts' }],
      missesByFolder: [{ name: '/v/', requests: 4, missedBytes: 1030 }],
      missesByType: [{ name: '.m3u8' }, { name: '.ts' }],
    });
  });
});

describe('failures', () => {
  const workload = { objects: 200, zipf: 0, requests: 30_000, arrivalRate: 2 };
  const objectSize = { mean: 1000, spread: 0 };

  it("move only the failed cache's share, and one that comes back empty fetches it again", () => {
    const cold = (failures: object[]) =>
      metricsOf({ workload, edge: { caches: 4, routing: 'hash' }, failures }).coldMisses - 200;
    const failure = { at: 3000, duration: 3000, ids: [1] };
    expect(cold([failure])).toBeGreaterThan(30);
    expect(cold([failure])).toBeLessThan(70);
    expect(cold([{ ...failure, losesData: true }])).toBe(2 * cold([failure]));
  });

  it("send all to the origin while a tier is down, which sets the origin's worst hour", () => {
    const failures = [{ at: '1.5h', duration: '1h' }];
    const metrics = metricsOf({
      workload,
      objectSize,
      edge: { cacheSize: 0 },
      shield: { failures },
    });
    expect(metrics.worstHourOriginRate / 16_000).toBeCloseTo(1, 1);
    expect(metrics.originRequests / (200 + 7200)).toBeCloseTo(1, 1);
  });
});

it('reads from disk only what RAM lacks', () => {
  const log = namedLog(['/a', '/a', '/b', '/a', '/a'].map((path, time) => [time, path]));
  const { metrics } = runOn(log, { edge: { ramSize: 100 } });
  expect(metrics).toMatchObject({ ramReadBytes: 200, diskReadBytes: 100, writtenBytes: 200 });
});

it('prices every cache of every tier, and the origin traffic', () => {
  const { details } = runOn(oneFileAt(0, 730 * 3600), {
    edge: { caches: 3, routing: 'hash', cacheSize: '1TB' },
    shield: { cacheSize: '2TB' },
    prices: { perProxy: 10, perStoredTB: 1, perOriginTB: 1e10 },
  });
  expect(details.costs).toMatchObject({
    proxies: 40,
    storage: 5,
    originTraffic: expect.closeTo(1),
  });
});

it('gives the same result when a cache is asked for far more than its share', () => {
  const rows = Array.from({ length: 24_000 }, (_, row) => [row, `/${row % 12_000}`] as const);
  const log = { ...namedLog(rows), viewers: new Uint32Array(rows.length).fill(7) };
  expect(runOn(log, { edge: { caches: 50 } }).metrics.hitRatio).toBe(0.5);
});

describe('a log', () => {
  const logged = {
    cacheStatuses: Uint8Array.of(CacheStatus.hit, CacheStatus.miss, CacheStatus.hit),
    responseTimes: Float64Array.of(0, 2, 0),
    timeIs: 'end' as const,
  };

  it('of whole seconds has its requests spread over each, so that they do not all meet', () => {
    const rows = Array.from({ length: 200 }, (_, row) => [row >> 1, `/${row >> 1}`] as const);
    const responseTimes = Float64Array.from(rows, (_, row) => (row % 2 ? 0.01 : 0.1));
    const log = namedLog(rows, { responseTimes, timeIs: 'end' });
    expect(runOn(log, { origin: { fetchTime: 0.1 } }).metrics.hitRatio).toBe(0.5);
  });

  it('is played by arrival, with its median miss as the fetch time', () => {
    const { outcomes, metrics } = play({ ...oneFileAt(0, 1, 5), ...logged });
    expect(outcomes).toEqual(['concurrent', 'cold', 'hit']);
    expect(metrics).toMatchObject({ loggedHitRatio: 2 / 3, agreement: 2 / 3, p95ResponseTime: 2 });
  });

  it('warns where the model does not reproduce it', () => {
    const log = { ...oneFileAt(0, 1, 5), ...logged };
    expect(runOn(log).codes).toContain('poor-fit');
    expect(runOn(log, { edge: { collapse: true } }).codes).not.toContain('poor-fit');
  });

  it('gives lifetimes where the parameters do not, and its edges', () => {
    const log = { ...oneFileAt(0, 1, 5, 6), maxAges: Float64Array.of(3, 0, 0, 0) };
    expect(play(log).outcomes).toEqual(['cold', 'hit', 'expiry', 'hit']);
    expect(play(log, { origin: { maxAge: 'endless' } }).metrics.hits).toBe(3);
    const edges = Uint32Array.of(1, 2, 3, 1);
    expect(play({ ...oneFileAt(0, 1, 5, 6), edges }).metrics.coldMisses).toBe(3);
  });

  it('sizes a file by its furthest byte, and counts a suffix range from there', () => {
    const log = namedLog(
      [
        [0, '/f bytes=-50', 50],
        [1, '/f bytes=900-', 100],
        [2, '/f bytes=0-9', 310],
      ],
      {
        ...{ files: new Int32Array(3), fileCount: 1 },
        rangeStarts: Float64Array.of(-50, 900, 0),
        rangeEnds: Float64Array.of(Infinity, Infinity, 10),
      },
    );
    expect(play(log).metrics).toMatchObject({ originRequests: 1, originBytes: 1000 });
    const sliced = play(log, { edge: { sliceSize: 300 } });
    expect([...sliced.outcomes, sliced.metrics.originBytes]).toEqual(['cold', 'hit', 'cold', 400]);
  });

  it('that is sampled is scaled as in replay', () => {
    const rows = Array.from({ length: 3000 }, (_, row) => [row, `/${(row * row) % 301}`] as const);
    const log = {
      ...namedLog(rows),
      sampleRate: 0.1,
      sampleShares: { requests: 0.12, bytes: 0.12 },
    };
    const params = { workload: { trace: 'log' }, cacheSize: 100_000 };
    const theirs = runModel(replay, params, { traces: { log } });
    const ours = runOn(log, { edge: { cacheSize: 100_000 } });
    for (const name of ['hitRatio', 'requests', 'misses', 'originBytes'] as const) {
      expect(ours.metrics[name]).toBeCloseTo(theirs.metrics[name], 6);
    }
    expect(ours.intervals?.hitRatio).toEqual(
      theirs.intervals?.hitRatio?.map((end) => expect.closeTo(end, 9)),
    );
    expect(ours.codes).toContain('small-sample');
  });

  it('warns of first requests, a rule that matches nothing, and a lifetime that never ends', () => {
    const log = namedLog([0, 1, 2].map((time) => [time, `/${time}`]));
    expect(runOn(log, { origin: { maxAge: '1h' } }).codes).toEqual(['cold-start', 'short-run']);
    expect(runOn(log, { origin: { rules: [{ match: '/x' }] } }).codes).toContain('odd-value');
  });

  it('warns when late eviction lets a cache far outgrow its size', () => {
    const log = namedLog(Array.from({ length: 60 }, (_, time) => [time, `/${time}`, 1e6]));
    const codesOf = (edge: object) => runOn(log, { edge: { server: 'nginx', ...edge } }).codes;
    expect(codesOf({ cacheSize: '5MB' })).toContain('odd-value');
    expect(codesOf({ cacheSize: '5MB', evictEvery: 0 })).not.toContain('odd-value');
    expect(codesOf({ cacheSize: '40MB' })).not.toContain('odd-value');
  });
});

it.each([
  [{ edge: { server: 'varnish', useStale: true } }, /edge.useStale: is not a setting of varnish/],
  [{ shield: { server: 'nginx', grace: 5 } }, /shield.grace: is not a setting of nginx/],
  [{ edge: { server: 'nginx', policy: 'sieve', cacheSize: 1 } }, /edge.policy: is not a setting/],
  [{ edge: { policy: 'sieve' } }, /edge.policy: would do nothing without a cacheSize/],
  [{ edge: { collapse: true } }, /edge.collapse: .* give origin.fetchTime/],
  [{ edge: { revalidate: true } }, /edge.revalidate: .* give origin.maxAge/],
  [{ shield: { routing: 'random' } }, /shield.routing: would do nothing/],
  [{ copy: 'down' }, /copy: would do nothing/],
  [{ edge: { cacheSize: 1, cacheObjects: 1 } }, /edge.cacheObjects: cannot be combined/],
  [{ edge: { inactive: '5GB' } }, /edge.inactive: .* is a size/],
  [{ edge: { policy: 'belady', cacheSize: 1, caches: 2 } }, /edge.policy: belady needs a single/],
  [{ failures: [{ at: 1, ids: [2] }] }, /params.failures.0.ids: 2 is not among 1 caches/],
  [{ shield: { failures: [{ at: 1, count: 2 }] } }, /shield.failures.0: would have 2 caches down/],
  [{ edge: { sliceSize: 1 } }, /edge.sliceSize: makes more than/],
])('refuses %j by name', (params, message) => {
  expect(() => runOn(namedLog([[0, '/a', 1e10]]), params)).toThrow(message);
});
