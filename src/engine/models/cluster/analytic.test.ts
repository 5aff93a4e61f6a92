import { describe, expect, it } from 'vitest';
import { summarise } from '../../statistics/summary.js';
import { runModel } from '../run-model.testing.js';
import { cluster } from './index.js';

const analytic = (params: object) => runModel(cluster, { method: 'analytic', ...params });

describe('the closed forms', () => {
  it.each([
    [{ name: 'rcache-1', copies: 1 }, 1 / 3, 8 / 27],
    [{ name: 'rcache-2', copies: 1 }, 17 / 27, 40 / 243],
    [{ name: 'rcache-3', beta: 2, decaySegments: 3 }, 2 / 3, 13 / 96],
    ['middleman', 1 / 3, 0],
  ])('match three proxies worked by hand under %j', (layout, local, origin) => {
    const playback = { segmentsPlayed: [0.25, 0.25, 0.5] };
    const { metrics } = analytic({ proxies: 3, objectSize: { mean: '150MB' }, playback, layout });
    expect(metrics.localHitRatio).toBeCloseTo(local, 12);
    expect(metrics.originRatio).toBeCloseTo(origin, 12);
  });

  it("give the storage of eq. (10) for the paper's cluster", () => {
    const { metrics } = analytic({});
    expect(metrics.storageEfficiency).toBeCloseTo(0.0298759185, 9);
    expect(metrics.uncachedShare).toBeCloseTo(0.42, 2);
  });

  it('give the coverage of section 4.1, with c = 2 and ten segments', () => {
    const { metrics } = analytic({ layout: 'rcache-1', objectSize: { mean: '500MB' } });
    const missing = (1 - (2 * Math.log(10)) / 100) ** 100;
    expect(metrics.asymptoticCoverageBound).toBeCloseTo(0.9, 12);
    expect(metrics.coverageBound).toBeCloseTo(1 - 10 * missing, 12);
    expect(metrics.coverageProbability).toBeCloseTo((1 - missing) ** 10, 12);
  });

  it('give the guidance of section 4.4', () => {
    const { details } = analytic({ workload: { zipf: 0.8 } });
    // 95% of the early stops come within 5% × ln 20 of the clip, which is 13.5 segments.
    const beta = (0.55 + 0.45 * Math.exp(-13 / 4.5)) ** (-1 / 13);
    const any = expect.any(Number);
    expect(details.guidance).toMatchObject({
      segmentSize: [37.5e6, 75e6],
      gamma: expect.closeTo(0.8, 9),
      decay: { decaySegments: [8, 11, 14, 21], beta: [any, any, expect.closeTo(beta, 9), any] },
      coverage: { copies: [900, 9000, 90_000].map((odds) => expect.closeTo(Math.log(odds), 9)) },
    });
  });
});

describe('the simulation', () => {
  const compared = [
    ...['localHitRatio', 'remoteHitRatio', 'originRatio', 'byteHitRatio', 'uncachedShare'],
    ...['toLocalSwitchOverRatio', 'toRemoteSwitchOverRatio', 'firstSegmentMissRatio'],
    ...['meanStartupDelay', 'storageEfficiency', 'meanPeerRate', 'meanOriginRate'],
  ] as const;

  it.each([
    [{ name: 'rcache-1', copies: 2 }, 0],
    [{ name: 'rcache-2', copies: 1.5 }, 3],
    [{ name: 'rcache-3', beta: 1.4, decaySegments: 5 }, 0],
    [{ name: 'rcache-4', beta: 1.1 }, 2],
    [{ name: 'rendezvous', minCopies: 2, storageShare: 0.5 }, 3],
    ['middleman', 1],
  ])('agrees with them under %j with %i proxies down', (layout, failedProxies) => {
    const videos = [610, 333, 900, 45].map((length, i) => ({ length, popularity: 4 - i }));
    const params = { proxies: 8, videos, layout, failedProxies, workload: { requests: 400 } };
    const runs = Array.from({ length: 60 }, (_, seed) => runModel(cluster, params, { seed }));
    const expected: Record<string, number> = analytic(params).metrics;
    for (const name of compared) {
      const { mean, stddev } = summarise(runs.map(({ metrics }) => Reflect.get(metrics, name)));
      const allowed = (4 * (stddev ?? 0)) / Math.sqrt(runs.length) + 1e-9;
      expect(Math.abs(mean - expected[name]), name).toBeLessThan(allowed);
    }
  });
});
