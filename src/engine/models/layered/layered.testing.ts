import fc from 'fast-check';
import type { Trace } from '../../core/trace.js';
import { productFormBlocking } from '../../network/stochastic-knapsack.testing.js';
import { runModel } from '../run-model.testing.js';
import { layered } from './index.js';

interface Details {
  cachedLayers: number[];
  videos: { cachedBytes: number[]; name?: string[] };
  streams: { linkRate: number[]; quality: number[]; blockingProbability: number[] };
  ci95: Record<'blockingProbability' | 'revenuePerHour' | 'revenueShare', [number, number]>;
  [key: string]: unknown;
}

export function run(params: object, traces: Record<string, Trace> = {}, seed = 1) {
  const { metrics, details } = runModel(layered, params, { traces, seed });
  return { ...metrics, details: details as unknown as Details };
}

export interface SmallCase {
  originLink: number;
  cacheSize: number;
  workload: { arrivalRate: number };
  videos: { length: number; layerRates: number[]; popularity: number[]; revenue: number[] }[];
}

/** Three videos with one, two and three layers, of which the cache holds about a third. */
export const MIXED: SmallCase = {
  originLink: 7e6,
  cacheSize: 0.6e9,
  workload: { arrivalRate: 0.003 },
  videos: [
    { length: 1200, layerRates: [2e6], popularity: [3], revenue: [2] },
    { length: 2400, layerRates: [1e6, 2e6], popularity: [2, 4], revenue: [1, 5] },
    { length: 800, layerRates: [1e6, 1e6, 3e6], popularity: [1, 2, 3], revenue: [2, 3, 7] },
  ],
};

const whole = (min: number, max: number) => fc.integer({ min, max });

export const smallCases: fc.Arbitrary<SmallCase> = fc.record({
  originLink: whole(0, 6).map((rate) => rate * 1e6),
  cacheSize: whole(0, 12).map((size) => size * 1e8),
  workload: fc.record({ arrivalRate: fc.constantFrom(0.0005, 0.002, 0.05) }),
  videos: fc.array(
    fc
      .tuple(
        whole(1, 3),
        fc.array(fc.tuple(whole(1, 3), whole(1, 9), whole(0, 9)), { minLength: 1, maxLength: 3 }),
      )
      .map(([length, layers]) => ({
        length: 800 * length,
        layerRates: layers.map(([rate]) => rate * 1e6),
        popularity: layers.map(([, popularity]) => popularity),
        revenue: layers.map(([, , revenue]) => revenue),
      })),
    { minLength: 1, maxLength: 3 },
  ),
});

const add = (values: number[]) => values.reduce((a, b) => a + b, 0);

/** Equations (1) and (2) and appendix I, written out with no shortcuts. */
export function byDefinition(
  { originLink: link, workload, videos }: SmallCase,
  cachedLayers: number[],
) {
  const total = add(videos.flatMap(({ popularity }) => popularity));
  const streams = videos.flatMap(({ length, layerRates, popularity, revenue }, video) =>
    layerRates.map((_, layer) => ({
      size: add(layerRates.slice(cachedLayers[video], layer + 1)) / 1e6,
      rate: (workload.arrivalRate * popularity[layer]) / total,
      price: revenue[layer],
      length,
    })),
  );
  const blocking = productFormBlocking(
    link / 1e6,
    streams.map(({ size, rate, length }) => [size, rate * length]),
  );
  return {
    blocking,
    revenuePerHour: 3600 * add(streams.map((s, i) => s.rate * s.price * (1 - blocking[i]))),
    bytes: add(videos.map((v, i) => (add(v.layerRates.slice(0, cachedLayers[i])) * v.length) / 8)),
  };
}

export const given = (cachedLayers: number[]) => ({ name: 'given', cachedLayers });
