import { describe, expect, it } from 'vitest';
import { requestLog } from '../../run-model.testing.js';
import { given, MIXED, run } from '../layered.testing.js';

const simulated = (params: object, requests = 150_000, seed = 1) =>
  run(
    { ...MIXED, workload: { ...MIXED.workload, requests }, method: 'simulation', ...params },
    {},
    seed,
  );

describe('the simulation', () => {
  it.each([{}, { placement: given([0, 1, 1]), trunkReservation: 1 }])(
    'agrees with the analysis, given %j',
    (params) => {
      const expected = run({ ...MIXED, ...params });
      const result = simulated(params);
      const ratios = [
        'blockingProbability',
        'revenueShare',
        'originLinkUtilisation',
        'byteHitRatio',
      ] as const;
      for (const metric of ratios) expect(result[metric]).toBeCloseTo(expected[metric], 2);
      expect(result.revenuePerHour / expected.revenuePerHour).toBeCloseTo(1, 1.7);
      expected.details.streams.blockingProbability.forEach((blocking, stream) =>
        expect(result.details.streams.blockingProbability[stream]).toBeCloseTo(blocking, 1.5),
      );
    },
  );

  it('agrees with the rounded analysis of the paper’s catalogue', () => {
    const params = { originLink: '60Mbit/s', cacheSize: '50GB' };
    const { revenueShare } = run({ ...params, method: 'simulation' });
    expect(revenueShare).toBeCloseTo(run(params).revenueShare, 2);
  });

  it('gives batch-means intervals that cover the true value about 95 times in 100', () => {
    const expected = run(MIXED);
    const runs = Array.from({ length: 100 }, (_, seed) => simulated({}, 4000, seed).details.ci95);
    for (const metric of ['blockingProbability', 'revenuePerHour', 'revenueShare'] as const) {
      const covers = runs.filter(
        (ci) => ci[metric][0] < expected[metric] && expected[metric] < ci[metric][1],
      );
      expect(covers.length).toBeGreaterThanOrEqual(88);
      expect(covers.length).toBeLessThan(100);
    }
  });

  it('gains the corrected figure from negotiation when the offers are all cached', () => {
    const videos = [{ ...MIXED.videos[1], revenue: [4, 5] }];
    const params = { videos, negotiation: { acceptProbability: 0.5, discount: 0.25 } };
    const expected = run({ ...MIXED, ...params });
    const result = simulated(params);
    expect(expected.details.cachedLayers).toEqual([1]);
    expect(result.negotiationGain).toBeCloseTo(expected.correctedNegotiationGain, 2);
    expect(result.negotiatedRatio).toBeCloseTo(expected.negotiatedRatio, 2);
  });

  it('moves blocking from enhancement layers to uncached videos as the trunk is reserved', () => {
    const [shared, reserved] = [0, 0.4].map(
      (trunkReservation) =>
        simulated({ placement: given([0, 1, 0]), trunkReservation }, 20_000).details.streams
          .blockingProbability,
    );
    expect(reserved[0]).toBeGreaterThan(shared[0] + 0.1);
    expect(reserved[2]).toBeLessThan(shared[2] - 0.05);
  });

  it('times a queue as worked by hand', () => {
    // One stream of 100 s at a time: the second and third wait, and the fourth finds the queue full.
    const log = requestLog([0, 10, 30, 40, 400].map((time) => [time, 0, 100]));
    const params = {
      originLink: 8,
      cacheSize: 0,
      workload: { trace: 'log' },
      layerRates: [8],
      queue: { size: 2, meanPatience: 1e12 },
    };
    expect(run(params, { log })).toMatchObject({
      requests: 5,
      blockingProbability: 0.2,
      queuedRatio: 0.4,
      abandonmentProbability: 0,
      meanWaitingTime: 130,
      medianWaitingTime: 90,
      p95WaitingTime: 170,
      queueingGain: 1,
      originLinkUtilisation: 0.75,
    });
  });

  it('loses to abandonment what it would have blocked, when clients have no patience', () => {
    const result = simulated({ queue: { meanPatience: '1ns' } }, 10_000);
    const { blockingProbability } = simulated({}, 10_000);
    expect(result).toMatchObject({
      blockingProbability,
      abandonmentProbability: blockingProbability,
      queueingGain: 0,
    });
  });

  it('leaves out the warm-up, down to a single request', () => {
    const { details, ...metrics } = simulated({ warmup: 99, queue: {} }, 100);
    expect(metrics.requests).toBe(1);
    expect(details.ci95.revenueShare).toBeNull();
    expect(Object.values(metrics).every(Number.isFinite)).toBe(true);
  });
});
