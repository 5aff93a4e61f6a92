import { describe, expect, it } from 'vitest';
import { Random } from '../../core/random.js';
import { sum } from '../../statistics/summary.js';
import { Inputs } from '../../core/trace-ref.js';
import type { RequestTrace } from '../../core/trace.js';
import { Plan } from '../../experiment/plan.js';
import { runTask } from '../../experiment/run-task.js';
import { POLICY_NAMES } from '../../policies/cache.testing.js';
import { zipfPopularity } from '../../workload/popularity.js';
import { drawArrivals } from '../../workload/requests.js';
import { requestLog, runModel } from '../run-model.testing.js';
import { replay } from './index.js';

function onLog(log: RequestTrace, params: object) {
  return runModel(replay, { workload: { trace: 'log' }, ...params }, { traces: { log } });
}

// In 100 bytes of LRU: miss, miss, hit (with another size), miss that evicts 1, hit, miss.
const LOG = requestLog([
  [0, 0, 40],
  [1, 1, 60],
  [2, 0, 10],
  [3, 2, 50],
  [9, 0, 40],
  [10, 1, 200],
]);

describe('on a log', () => {
  it('counts requests and bytes as worked by hand', () => {
    expect(onLog(LOG, { cacheSize: 100 }).metrics).toEqual({
      hitRatio: 2 / 6,
      byteHitRatio: 50 / 400,
      requests: 6,
      hits: 2,
      misses: 4,
      requestedBytes: 400,
      originBytes: 350,
      writtenBytes: 150,
      meanOriginRate: 280,
    });
  });

  it('fills the cache in the warm-up and counts none of it', () => {
    const { metrics } = onLog(LOG, { cacheSize: 100, warmup: 2 });
    expect(metrics).toMatchObject({ requests: 4, hits: 2, writtenBytes: 50, meanOriginRate: 250 });
  });

  it('takes a warm-up as a time, and measures from that moment', () => {
    const { metrics } = onLog(LOG, { cacheSize: 100, warmup: '5s' });
    expect(metrics).toMatchObject({ requests: 2, hits: 1, meanOriginRate: 320 });
    expect(() => onLog(LOG, { cacheSize: 100, warmup: '1min' })).toThrow(/60 s leaves none of/);
    expect(() => onLog(LOG, { cacheSize: 100, warmup: '1GB' })).toThrow(/or a time such as/);
  });

  it('says what first requests leave for any cache, and warns once they are all that misses', () => {
    const roomy = onLog(LOG, { cacheSize: 1000 });
    expect(roomy.ceilings).toEqual({ hitRatio: 0.5, byteHitRatio: 250 / 400 });
    expect(roomy.metrics).toMatchObject({ ...roomy.ceilings });
    expect(roomy.codes).toEqual(['cold-start']);
    expect(onLog(LOG, { cacheSize: 100 }).codes).toEqual([]);
    expect(onLog(LOG, { cacheSize: 1000, warmup: 4 }).codes).toEqual([]);
  });

  it('warns if it plays only some of the rows', () => {
    const codes = (requests: number) =>
      onLog(LOG, { cacheSize: 0, workload: { trace: 'log', requests } }).codes;
    expect([codes(5), codes(6)]).toEqual([['partial-log'], []]);
  });

  it('counts real bytes when the cache is sized in objects', () => {
    expect(onLog(LOG, { cacheObjects: 3 }).metrics).toMatchObject({ hits: 3, originBytes: 150 });
  });

  it('gives the hit ratio of each window of time, and null where nothing was requested', () => {
    const overTime = onLog(LOG, { cacheSize: 100 }).details.overTime as Record<string, number[]>;
    const busy = overTime.time.flatMap((time, window) =>
      overTime.hitRatio[window] === null ? [] : [[Math.round(time), overTime.hitRatio[window]]],
    );
    expect(Object.fromEntries(busy)).toEqual({ 0: 0, 1: 0, 2: 1, 3: 0, 9: 1, 10: 0 });
  });

  it('leaves the origin rate out when no time passes', () => {
    const { metrics } = onLog({ ...LOG, times: new Uint32Array(6) }, { cacheSize: 100 });
    expect(metrics.hits).toBe(2);
    expect(metrics).not.toHaveProperty('meanOriginRate');
  });

  it.each(POLICY_NAMES)('gives %s the same result however the objects are numbered', (policy) => {
    const random = new Random(1);
    const drawn = drawArrivals(
      zipfPopularity(300, 0.8),
      { requests: 3000, arrivalRate: 1 },
      random,
    );
    const log = { ...LOG, ...drawn, sizes: new Uint32Array(drawn.objects).map((id) => 1 + id) };
    const renumbered = { ...log, objects: log.objects.map((id) => (id * 7 + 5) % 300) };
    const params = { policy, cacheSize: 5000 };
    expect(onLog(renumbered, params)).toEqual(onLog(log, params));
  });
});

describe('on a sampled log', () => {
  it('gives the same totals whether or not the sample holds a popular object', () => {
    // The whole log: 100 objects asked for once, and one asked for 900 times. Half are sampled.
    const once = Array.from({ length: 50 }, (_, object) => [0, object, 10]);
    const [without, withIt] = [once, [...once, ...Array(900).fill([0, 50, 10])]].map((rows) => {
      const sampleShares = { requests: rows.length / 1000, bytes: rows.length / 1000 };
      return onLog({ ...requestLog(rows), sampleRate: 0.5, sampleShares }, { cacheSize: 1e6 });
    });
    expect(without.metrics).toMatchObject({ requests: 1000, hitRatio: 0.9, byteHitRatio: 0.9 });
    expect(withIt.metrics).toMatchObject({ requests: 1000, hitRatio: 0.898 });
  });

  it.each([{ cacheSize: 1000 }, { cacheObjects: 20 }])('scales %j and the warm-up', (capacity) => {
    const { metrics } = onLog({ ...LOG, sampleRate: 0.1 }, { ...capacity, warmup: 20 });
    expect(metrics).toMatchObject({ hitRatio: 0.5, requests: 40, misses: 20 });
    expect(metrics.originBytes).toBeCloseTo(2500);
  });
});

describe('on a synthetic workload', () => {
  it('gives each point of a sweep the numbers that it has alone', () => {
    const params = { workload: { objects: 50, requests: 500 }, cacheSize: '20MB' };
    const sweep = {
      'workload.zipf': [0.5, 1],
      'objectSize.spread': [0, 1],
      policy: ['lru', 'lfu'],
    };
    for (const replications of [1, 2]) {
      const plan = new Plan({ model: 'replay', params, sweep, replications });
      const shared = new Inputs();
      const tasks = Array.from({ length: plan.taskCount }, (_, task) => task);
      expect(tasks.map((task) => runTask(plan, task, shared))).toEqual(
        tasks.map((task) => runTask(plan, task, new Inputs())),
      );
    }
  });

  it("gives LRU the hit ratio of Che's approximation", () => {
    const popularity = zipfPopularity(2000, 0.8);
    const heldChance = popularity.map((chance) => 1 - Math.exp(-chance * 500));
    const cacheObjects = Math.round(sum(heldChance));
    const workload = { objects: 2000, zipf: 0.8, requests: 200_000 };
    const { metrics } = runModel(replay, { workload, cacheObjects, warmup: 5000 });
    const expected = sum(heldChance.map((held, rank) => held * popularity[rank]));
    expect(metrics.hitRatio).toBeCloseTo(expected, 2);
  });

  it('draws sizes with the given mean, all equal when there is no spread', () => {
    const workload = { objects: 50_000, zipf: 0, requests: 50_000 };
    const meanSize = (objectSize: object) =>
      runModel(replay, { workload, objectSize, cacheSize: 0 }).metrics.requestedBytes / 50_000;
    expect(meanSize({ mean: '1MB' }) / 1e6).toBeCloseTo(1, 1);
    expect(meanSize({ spread: 0 })).toBe(2e6);
  });
});

describe('admission', () => {
  const roomy = { workload: { objects: 20, zipf: 0, requests: 2000 }, cacheObjects: 20 };

  it.each(POLICY_NAMES)('by second hit costs %s two misses for each object', (policy) => {
    expect(runModel(replay, { ...roomy, policy, admission: 'second-hit' }).metrics.misses).toBe(40);
  });

  it('by size takes objects up to the threshold and no larger', () => {
    const written = (maxSize: number) =>
      onLog(LOG, { cacheObjects: 3, admission: { name: 'size-threshold', maxSize } }).metrics
        .writtenBytes;
    expect([written(49), written(50)]).toEqual([40, 90]);
  });

  it('by chance costs 1 / probability misses for each object, on the same requests', () => {
    const params = { workload: { objects: 2000, zipf: 0, requests: 100_000 }, cacheObjects: 2000 };
    const admission = { name: 'probabilistic', probability: 0.25 };
    const { metrics } = runModel(replay, { ...params, admission });
    expect(Math.abs(metrics.misses / 2000 - 4)).toBeLessThan(0.25);
    expect(metrics.requestedBytes).toBe(runModel(replay, params).metrics.requestedBytes);
  });
});

describe('refusals', () => {
  it.each([
    [{}, /params.cacheSize: is required/],
    [{ cacheSize: 1, cacheObjects: 1 }, /params.cacheObjects: cannot be combined/],
    [{ cacheSize: 1, objectSize: { mean: 5 } }, /params.objectSize: cannot be combined/],
    [{ cacheSize: 1, warmup: 6 }, /params.warmup: 6 leaves none of 6/],
    [{ cacheSize: 1, workload: { requests: 5 }, warmup: 5 }, /params.warmup: must be below/],
    [{ cacheSize: 1, policy: 'lur' }, /params.policy: expected one of .*sieve/],
    [{ cacheSize: 1, policy: { name: 'lru', smallShare: 0.1 } }, /policy.smallShare: unknown key/],
    [{ cacheSize: 1, admission: 'size-threshold' }, /params.admission.maxSize/],
  ])('%j names the field', (params, message) => {
    expect(() => onLog(LOG, params)).toThrow(message);
  });
});
