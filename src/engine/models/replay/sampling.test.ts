import { describe, expect, it } from 'vitest';
import { Random } from '../../core/random.js';
import { Inputs } from '../../core/trace-ref.js';
import type { RequestTrace } from '../../core/trace.js';
import { mean } from '../../statistics/summary.js';
import { requestsOf } from '../../workload/request-trace.js';
import { sampleOf } from '../../workload/sampling.testing.js';
import { runModel } from '../run-model.testing.js';
import { replay } from './index.js';

const onLog = (log: RequestTrace, params: object) =>
  runModel(replay, { workload: { trace: 'log' }, ...params }, { traces: { log } });

function wholeLog(zipf: number): RequestTrace {
  const workload = { objects: 10_000, zipf, requests: 40_000, arrivalRate: 1 };
  return requestsOf({ workload }, new Inputs(), new Random(zipf));
}

describe('a sampled log', () => {
  it('never hits in a cache that stores nothing', () => {
    for (let seed = 0; seed < 5; seed++) {
      const sample = sampleOf(wholeLog(1), 0.05, seed);
      const none = onLog(sample, { cacheSize: 0 });
      expect(none.metrics).toMatchObject({ hitRatio: 0, byteHitRatio: 0 });
      expect(none.codes).toEqual([]);
      const admission = { name: 'size-threshold', maxSize: 1 };
      expect(onLog(sample, { cacheSize: '1TB', admission }).metrics.hitRatio).toBe(0);
    }
  });

  it("has intervals that hold the whole log's figures about 95 times in 100", () => {
    const metrics = ['hitRatio', 'byteHitRatio'] as const;
    const trials = [
      [0.7, { policy: 'lru', cacheSize: '3GB' }],
      [0.9, { policy: 'sieve', cacheSize: '8GB', warmup: '3h' }],
      [1.1, { policy: 'lru', cacheObjects: 2000, warmup: 10_000 }],
    ] as const;
    const outcomes = trials.flatMap(([zipf, params]) => {
      const log = wholeLog(zipf);
      const truth = onLog(log, params).metrics;
      return Array.from({ length: 40 }, (_, seed) => {
        const { intervals } = onLog(sampleOf(log, 0.15, seed), params);
        return metrics.map((metric) => {
          const [low, high] = intervals?.[metric] ?? [1, 0];
          return low <= truth[metric] && truth[metric] <= high ? 1 : 0;
        });
      }).flat();
    });
    expect(mean(outcomes)).toBeGreaterThan(0.91);
    expect(mean(outcomes)).toBeLessThan(0.99);
  }, 60_000);

  it('is flagged if the scaled cache holds few objects', () => {
    const sample = sampleOf(wholeLog(0.3), 0.5, 1);
    expect(onLog(sample, { cacheObjects: 1000 }).codes).toEqual(['small-sample']);
    expect(onLog(sample, { cacheSize: '2GB' }).codes).toEqual(['small-sample']);
    expect(onLog(sample, { cacheSize: '5GB' }).codes).toEqual([]);
  });
});
