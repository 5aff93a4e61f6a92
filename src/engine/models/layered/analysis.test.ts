import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { erlangB } from '../../network/stochastic-knapsack.testing.js';
import { byDefinition, given, MIXED, run, smallCases } from './layered.testing.js';

const oneVideo = (video: object, originLink: number | string, arrivalRate = 0.01) => ({
  originLink,
  cacheSize: 0,
  workload: { arrivalRate },
  videos: [{ length: 800, ...video }],
});

describe('the analysis', () => {
  it('gives the blocking and revenue of the product form', () => {
    fc.assert(
      fc.property(smallCases, (params) => {
        const { revenuePerHour, cachedBytes, details } = run(params);
        const expected = byDefinition(params, details.cachedLayers);
        expect(revenuePerHour).toBeCloseTo(expected.revenuePerHour, 8);
        expect(cachedBytes).toBe(expected.bytes);
        expected.blocking.forEach((blocking, stream) =>
          expect(details.streams.blockingProbability[stream]).toBeCloseTo(blocking, 10),
        );
      }),
      { seed: 1 },
    );
  });

  it('reports hits, bytes and link traffic as worked by hand', () => {
    const video = { layerRates: [1e6, 3e6], popularity: [1, 1], revenue: [2, 4] };
    const result = run({ ...oneVideo(video, 6e6), cacheSize: 2e8 });
    const blocking = erlangB(2, 4);
    expect(result).toMatchObject({ hitRatio: 0.5, cacheUtilisation: 0.5, catalogueBytes: 4e8 });
    expect(result.byteHitRatio).toBeCloseTo(2 / 5, 12);
    expect(result.servedRatio).toBeCloseTo(1 - blocking / 2, 12);
    expect(result.originLinkUtilisation).toBeCloseTo((4 * (1 - blocking)) / 2, 12);
    expect(result.noBlockingRevenuePerHour).toBeCloseTo(108, 10);
    expect(result.revenueShare).toBeCloseTo((2 + 4 * (1 - blocking)) / 6, 12);
  });

  it('is exact for rates that share an odd unit', () => {
    const { blockingProbability, details } = run(oneVideo({ rate: 1_234_567 }, '10Mbit/s'));
    expect(blockingProbability).toBeCloseTo(erlangB(8, 8), 12);
    expect(details).toMatchObject({ bandwidthUnit: 1_234_567, rounded: false });
  });

  it('states its rounding otherwise, and stays close to a much finer one', () => {
    const params = { originLink: '10Mbit/s', cacheSize: '50GB' };
    const { revenueShare, details } = run(params);
    expect(details).toMatchObject({ bandwidthUnit: 50_000, rounded: true });
    expect(revenueShare).toBeCloseTo(run({ ...params, bandwidthUnit: 2000 }).revenueShare, 2);
  });

  it('never lets rounding decide whether a stream can fit the link', () => {
    const blockingAt = (rate: number) =>
      run({ ...oneVideo({ rate }, 2.7e6), bandwidthUnit: 1e6 }).blockingProbability;
    expect(blockingAt(2.6e6)).toBeLessThan(1);
    expect(blockingAt(2.71e6)).toBe(1);
  });

  it('refuses a link that is too fine-grained, which can still be simulated', () => {
    const params = oneVideo({ rate: '1kbit/s' }, '1Tbit/s');
    expect(() => run(params)).toThrow(/params\.originLink: .*too fine-grained/);
    expect(() => run({ bandwidthUnit: 10 })).toThrow(/params\.bandwidthUnit: .*too fine-grained/);
    const simulated = run({ ...params, method: 'simulation', workload: { requests: 100 } });
    expect(simulated.blockingProbability).toBe(0);
  });

  it('gives the printed and the corrected gain of negotiation', () => {
    const video = { layerRates: [1e6, 1e6], popularity: [1, 3], revenue: [2, 5] };
    const params = oneVideo(video, 5e6);
    const plain = run(params);
    const [base, both] = plain.details.streams.blockingProbability;
    const baseline = 0.25 * 2 * (1 - base) + 0.75 * 5 * (1 - both);
    const scale = (0.75 * 0.6 * 2 * 0.9) / baseline;
    const result = run({ ...params, negotiation: { acceptProbability: 0.6, discount: 0.1 } });
    expect(result.negotiationGain).toBeCloseTo(scale * both * (1 - base), 12);
    expect(result.correctedNegotiationGain).toBeCloseTo(scale * (both - base), 12);
    expect(result.revenuePerHour / plain.revenuePerHour).toBeCloseTo(
      1 + result.negotiationGain,
      12,
    );
    expect(result.blockingProbability + result.negotiatedRatio).toBeCloseTo(
      plain.blockingProbability,
      12,
    );
  });

  it('is Erlang B for the enhancement layers when the whole trunk is reserved', () => {
    const params = { ...MIXED, placement: given([0, 1, 0]), trunkReservation: 1 };
    const erlangs = 0.003 * (4 / 15) * 2400;
    const expected = [1, 0, erlangB(3, erlangs), 1, 1, 1];
    expect(run(params).details.streams.blockingProbability).toEqual(
      expected.map((blocking) => expect.closeTo(blocking, 12)),
    );
  });

  it.each([
    { originLink: 0, cacheSize: 0 },
    { cacheSize: 1e21 },
    { workload: { objects: 20, arrivalRate: 1e9 }, meanLength: 1e21 },
    { workload: { objects: 20, arrivalRate: 1e-9 }, revenue: [0, 0] },
  ])('stays finite at the extreme %j', (params) => {
    const { details, ...metrics } = run({ ...params, placement: 'shadow-price', negotiation: {} });
    expect(Object.values(metrics).filter((value) => !Number.isFinite(value))).toEqual([]);
  });
});
