import { describe, expect, it } from 'vitest';
import { Random } from '../../core/random.js';
import { requestLog, runModel } from '../run-model.testing.js';
import { diskCache } from './index.js';

const run = (params: object) => runModel(diskCache, params);

/** At 2 Mbit/s, a megabyte plays for four seconds. */
function replay(rows: [time: number, object: number, megabytes: number][], params: object) {
  const log = requestLog(rows.map(([time, object, megabytes]) => [time, object, megabytes * 1e6]));
  const given = { workload: { trace: 'log' }, disks: 1, sources: [{ rate: '2Mbit/s' }], ...params };
  return runModel(diskCache, given, { traces: { log } });
}

function erlangB(servers: number, load: number): number {
  if (servers === 0) return 1;
  const overflow = load * erlangB(servers - 1, load);
  return overflow / (servers + overflow);
}

describe('disk-cache', () => {
  it.each([
    [false, 18],
    [true, 54],
  ])('is an Erlang loss system for one video, with replicate %s', (replicate, servers) => {
    const videos = [{ rate: '2Mbit/s', length: 100 }];
    const { metrics, details } = run({
      videos,
      disks: 3,
      replicate,
      load: 1,
      workload: { requests: 150_000 },
    });
    const carried = 54 * (1 - erlangB(servers, 54));
    expect(metrics.arrivalRate).toBeCloseTo(0.54, 12);
    expect(Math.abs(metrics.busyMissRatio - erlangB(servers, 54))).toBeLessThan(0.006);
    expect(metrics.hitRatio + metrics.busyMissRatio).toBeCloseTo(1, 12);
    expect(metrics.meanStreams / carried).toBeCloseTo(1, 1.7);
    expect(metrics.diskUtilisation).toBeCloseTo((2 * carried) / (3 * 63.104 - 1.36 * carried), 1.7);
    expect(details.videos).toHaveProperty('copies', [servers / 18]);
  });

  it('gains from replication, and more from explicit tracking', () => {
    const [plain, replicated, explicit] = [{ replicate: false }, {}, { policy: 'explicit' }].map(
      (params) => run(params).metrics,
    );
    expect(plain.requests).toBe(40_000);
    expect(replicated.hitRatio).toBeGreaterThan(plain.hitRatio + 0.05);
    expect(explicit.hitRatio).toBeGreaterThan(replicated.hitRatio + 0.05);
  });

  it('keeps an object until its last stream has ended', () => {
    const { metrics, details } = replay(
      [
        [0, 0, 10],
        [39, 1, 5],
        [39, 0, 1],
        [43, 1, 5],
        [44, 1, 5],
      ],
      {},
    );
    expect(metrics).toMatchObject({ hitRatio: 0.4, byteHitRatio: 6 / 26, writtenBytes: 15e6 });
    expect(details.videos).toHaveProperty('name', ['#1']);
  });

  it('holds several objects on a disk with a size, and evicts the least recent to fit', () => {
    const rows: [number, number, number][] = [
      [0, 0, 4],
      [100, 1, 3],
      [200, 2, 3],
      [300, 0, 4],
      [400, 3, 5],
      [500, 4, 11],
    ];
    const { metrics, details } = replay(rows, { disk: { size: '10MB' } });
    expect(details.videos).toHaveProperty('name', ['#0', '#3']);
    expect(metrics.cacheUtilisation).toBeCloseTo(0.9, 12);
  });

  it('is a plain LRU cache across disks when objects are equal and streams are brief', () => {
    const random = new Random(1);
    const objects = Array.from({ length: 3000 }, () => random.below(1 + random.below(60)));
    let recent: number[] = [];
    const hits = objects.filter((object) => {
      const wasCached = recent.includes(object);
      recent = [object, ...recent.filter((other) => other !== object)].slice(0, 15);
      return wasCached;
    });
    const { metrics } = replay(
      objects.map((object, row) => [10 * row, object, 1]),
      { disks: 5, disk: { size: '3MB' } },
    );
    expect(metrics.hitRatio).toBe(hits.length / 3000);
  });

  it('evicts nothing if that would not free enough', () => {
    const { details } = replay(
      [
        [0, 0, 2],
        [100, 1, 7],
        [101, 2, 5],
      ],
      { disk: { size: '10MB' } },
    );
    expect(details.videos).toHaveProperty('name', ['#0', '#1']);
  });

  it('counts the streams of all objects on a disk against its bandwidth', () => {
    const rows = Array.from({ length: 30 }, (_, i): [number, number, number] => [i, i % 3, 100]);
    const { metrics } = replay(rows, { disk: { size: '1GB' } });
    expect(metrics).toMatchObject({ hitRatio: 15 / 30, busyMissRatio: 12 / 30 });
  });

  it('holds as many objects in a stripe group as it has disks', () => {
    const { details } = replay(
      [0, 1, 2, 3].map((i) => [100 * i, i, 1]),
      { disks: 3, stripeWidth: 3 },
    );
    expect(details.videos).toHaveProperty('name', ['#1', '#2', '#3']);
  });

  it('weighs a request by the ageing time of its video', () => {
    const hitRatio = (ageingTime: string) => {
      const videos = [9, 1].map((popularity) => ({ rate: '2Mbit/s', length: 1, popularity }));
      const listed = [videos[0], { ...videos[1], ageingTime }];
      const workload = { requests: 3000, arrivalRate: 0.5 };
      return run({ videos: listed, disks: 1, policy: 'explicit', workload }).metrics.hitRatio;
    };
    // A short memory reaches the true rate at once, while a week's is still far below it.
    expect(hitRatio('10000min')).toBeCloseTo(0.9, 1);
    expect(hitRatio('10min')).toBeCloseTo(0.1, 1);
  });

  it.each([
    [{ disks: 4, stripeWidth: 5 }, /params.stripeWidth: a stripe of 5 is wider/],
    [{ round: '5ms' }, /params.round: must be longer/],
    [{ warmup: 55_000 }, /params.warmup: must be below/],
    [{ load: 1, workload: { arrivalRate: 1 } }, /params.load: cannot be combined/],
    [{ workload: { trace: 'log' }, meanLength: 5 }, /params.meanLength: cannot be combined/],
    [{ videos: [{}], objectRate: {} }, /params.objectRate: cannot be combined/],
    [{ videos: [{ rate: 1e6 }] }, /params.videos.0.length: is required/],
    [{ objectRate: { min: '3Mbit/s' } }, /params.objectRate.min: must be at most max/],
    [{ objectRate: { min: 1e9, max: 1e9 } }, /params.disk: cannot carry even one stream/],
    [{ policy: { name: 'lru', slot: 1 } }, /params.policy.slot: unknown key/],
    [{ policy: { name: 'explicit', slot: 1e-300 } }, /params.policy.slot: must be at least/],
  ])('refuses %j', (params, message) => {
    expect(() => run(params)).toThrow(message);
  });
});

describe('beyond the printed set-up', () => {
  const measure = (params: object) =>
    runModel(diskCache, { disks: 30, workload: { objects: 300, requests: 12_000 }, ...params })
      .metrics;

  it.each(['equal', 'by-request'])(
    'uses the disks as Fig. 6 has it where lengths are %s',
    (lengthDistribution) => {
      const [plain, replicated, explicit] = [{ replicate: false }, {}, { policy: 'explicit' }].map(
        (method) => measure({ lengthDistribution, ...method }).diskUtilisation,
      );
      expect(replicated).toBeGreaterThan(plain);
      expect(explicit).toBeGreaterThan(replicated);
    },
  );

  it('serves more bytes and fewer requests when explicit tracking ranks by bytes', () => {
    const [byRequests, byBytes] = ['requests', 'bytes'].map((rankBy) =>
      measure({ policy: { name: 'explicit', rankBy } }),
    );
    expect(byBytes.byteHitRatio).toBeGreaterThan(byRequests.byteHitRatio + 0.03);
    expect(byBytes.hitRatio).toBeLessThan(byRequests.hitRatio);
  });
});
