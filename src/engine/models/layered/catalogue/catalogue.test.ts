import { describe, expect, it } from 'vitest';
import type { RequestTrace } from '../../../core/trace.js';
import { requestLog } from '../../run-model.testing.js';
import { run } from '../layered.testing.js';

describe('the synthetic catalogue', () => {
  it('has the paper’s rates, lengths, prices and arrivals', () => {
    const { catalogueBytes, noBlockingRevenuePerHour, details } = run({
      workload: { objects: 10_000, zipf: 0, arrivalRate: 1 },
    });
    expect(catalogueBytes / ((10_000 * 2 * 1.55e6 * 3600) / 8)).toBeCloseTo(1, 1);
    expect(noBlockingRevenuePerHour / 3600 / 5.5).toBeCloseTo(1, 1.7);
    expect(details.cachedLayers).toHaveLength(10_000);
    expect(run({}).arrivalRate).toBeCloseTo(1 / 10.8, 12);
  });

  it('takes one ladder, summed prices and a mix of qualities', () => {
    const result = run({
      workload: { objects: 5, arrivalRate: 1 },
      layerRates: [8, 16, 24],
      revenue: [1, 2, 4],
      pricing: 'summed',
      meanLength: 10,
      lengthDistribution: 'equal',
      qualityMix: [0, 3, 1],
      originLink: 100,
    });
    expect(result.catalogueBytes).toBe(300);
    expect(result.noBlockingRevenuePerHour / 3600).toBeCloseTo(0.75 * 3 + 0.25 * 7, 12);
  });

  it('may differ in layers from video to video', () => {
    const { details } = run({ cacheSize: 1e15, layers: { min: 2, max: 4 } });
    expect(new Set(details.cachedLayers)).toEqual(new Set([2, 3, 4]));
  });
});

describe('a request log', () => {
  const named = (log: RequestTrace): RequestTrace => ({
    ...log,
    nameBytes: new TextEncoder().encode('abc'),
    nameEnds: Uint32Array.of(1, 2, 3),
  });
  const plain = named(requestLog([0, 0, 0, 1, 2].map((object, row) => [row * 100, object, 1e6])));
  const logged = (params: object, log = plain) =>
    run({ workload: { trace: 'log' }, cacheSize: 1e6, ...params }, { log });

  it('gives popularities, names and the arrival rate', () => {
    const { hitRatio, arrivalRate, details } = logged({});
    expect(hitRatio).toBeCloseTo(0.6, 12);
    expect(details).toMatchObject({
      cachedLayers: [1, 0, 0],
      videos: { name: ['a', 'b', 'c'] },
    });
    expect(arrivalRate).toBe(5 / 400);
  });

  it('favours recent requests under a half-life', () => {
    const { hitRatio, details } = logged({ popularityHalfLife: 100 });
    expect(details.cachedLayers).toEqual([0, 0, 1]);
    expect(hitRatio).toBeCloseTo(16 / 31, 12);
  });

  it('leaves out the objects that its leading rows do not request', () => {
    expect(logged({ workload: { trace: 'log', requests: 4 } }).details.videos.name).toEqual([
      'a',
      'b',
    ]);
  });

  it('gives layers from logged qualities, dividing the rates that it did not see', () => {
    const log = {
      ...plain,
      qualities: Uint32Array.of(1, 3, 1, 2, 0),
      bitRates: Uint32Array.of(1e6, 4e6, 1e6, 3e6, 5e5),
    };
    const { streams } = logged({ cacheSize: 0 }, log).details;
    expect(streams.linkRate).toEqual([1e6, 2.5e6, 4e6, 1.5e6, 3e6, 5e5]);
    expect(streams.blockingProbability[1]).toBeNull();
  });

  it('takes lengths from sizes under a given ladder, and qualities from the mix', () => {
    const params = { layerRates: [1e6, 3e6], qualityMix: [1, 3], cacheSize: 25e4 };
    const { hitRatio, catalogueBytes } = logged(params);
    expect(catalogueBytes).toBe(3e6);
    expect(hitRatio).toBeCloseTo(0.6 * 0.25, 12);
    const log = requestLog(Array.from({ length: 20_000 }, (_, row) => [row, 0, 1e6]));
    expect(logged({ ...params, method: 'simulation' }, log).hitRatio).toBeCloseTo(0.25, 1.7);
  });

  it('gives the popularities of listed videos, and counts the rows for others', () => {
    const videos = ['c', 'a', 'new'].map((name) => ({ name, length: 8, rate: 1e6 }));
    for (const method of ['analytic', 'simulation']) {
      const { hitRatio, arrivalRate, details } = logged({ videos, method });
      expect(hitRatio).toBe(0.75);
      expect(details).toMatchObject({
        cachedLayers: [0, 1, 0],
        unlistedRequests: 1,
      });
      expect(arrivalRate).toBe(0.01);
    }
    expect(() => logged({ videos: [videos[2]] })).toThrow(/videos: none of these names/);
  });

  it('is refused if its qualities do not count layers', () => {
    const log = { ...plain, qualities: new Uint32Array(5).fill(1080) };
    expect(() => logged({}, log)).toThrow(/workload\.trace: expected qualities that count layers/);
  });
});
