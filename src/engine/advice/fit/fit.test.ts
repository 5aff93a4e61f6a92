import fc from 'fast-check';
import { expect, it } from 'vitest';
import { rowsOf, traceOf, type Row } from '../advice.testing.js';
import { Subject } from '../subject.js';
import { fitCache } from './fit-cache.js';
import { bestCut, Feature, NO_CUT } from './thresholds.js';

async function fitOf(rows: Row[], server?: string) {
  const { settings, agreed, repeats, ...rest } = fitCache(new Subject(await traceOf(rows), server));
  return { ...settings, ...rest, agreement: agreed / repeats };
}

const origin = { fetchTime: 0.5 };
const near = (bytes: number) => expect.toSatisfy((found) => Math.abs(found / bytes - 1) < 0.04);

it.each([
  ['a size', { origin, edge: { cacheSize: 1e9 } }, { edge: { cacheSize: near(1e9) } }],
  [
    'a lifetime, and no lack of space',
    { origin: { ...origin, maxAge: 900 } },
    { origin: { maxAge: 900 }, edge: { cacheSize: undefined } },
  ],
  [
    'a size and a lifetime together',
    { origin: { ...origin, maxAge: 1800 }, edge: { cacheSize: 1.2e9 } },
    { origin: { maxAge: 1800 }, edge: { cacheSize: near(1.2e9) } },
  ],
  [
    'a size behind an admission rule',
    { origin, edge: { cacheSize: 5e8, minUses: 2 } },
    { edge: { cacheSize: near(5e8), minUses: 2 } },
  ],
  [
    "nginx's own idle time",
    { origin, edge: { server: 'nginx' } },
    { edge: { inactive: 600, cacheSize: undefined } },
  ],
  [
    "a lifetime behind Varnish's grace",
    { origin: { ...origin, maxAge: 600 }, edge: { server: 'varnish' } },
    { origin: { maxAge: 600 } },
  ],
])('finds %s', async (_, cache, expected) => {
  const fit = await fitOf(rowsOf(cache), cache.edge?.server ?? 'ideal');
  expect(fit).toMatchObject(expected);
  expect(fit.agreement).toBeGreaterThan(0.98);
});

it('finds the size from a log that begins with the cache full, within its own interval', async () => {
  const rows = rowsOf({ origin, edge: { cacheSize: 8e8 } }, { viewings: 240 });
  const { edge, cacheSize } = await fitOf(rows.slice(rows.length / 2), 'ideal');
  expect(edge.cacheSize).toEqual(near(8e8));
  expect(cacheSize.ci95[0]).toBeLessThan(8e8 * 1.012);
  expect(cacheSize.ci95[1]).toBeGreaterThan(8e8 / 1.012);
});

it('fits each of several edges by its own requests', async () => {
  const rows = [1, 2].flatMap((seed) =>
    rowsOf({ origin, edge: { cacheSize: 6e8 } }, { seed }).map((row) => ({
      ...row,
      edge: `e${seed}`,
    })),
  );
  expect((await fitOf(rows, 'ideal')).edge).toMatchObject({ caches: 2, cacheSize: near(6e8) });
});

it.each([false, true])('tells a live playlist apart, and collapsing %s', async (collapse) => {
  const rules = [{ match: '/live/**/*.m3u8', maxAge: 1, changes: true }];
  const cache = {
    origin: { ...origin, rules },
    edge: { server: 'nginx', inactive: '1d', collapse },
  };
  const fit = await fitOf(rowsOf(cache, { viewings: 30, liveViewers: 20 }));
  expect(fit.origin.rules).toEqual([{ match: '/live/**/index.m3u8', maxAge: 1, changes: true }]);
  expect(fit.edge.collapse ?? false).toBe(collapse);
});

it('cuts where trying every limit would', () => {
  const rows = fc.array(fc.tuple(fc.integer({ min: 1, max: 30 }), fc.nat(9)), {
    minLength: 200,
    maxLength: 300,
  });
  fc.assert(
    fc.property(rows, fc.integer({ min: 5, max: 20 }), (drawn, limit) => {
      const hits = Uint8Array.from(drawn, ([value, luck]) =>
        Number(value <= limit !== (luck === 0)),
      );
      const wrongAt = (cut: number) =>
        drawn.filter(([value], row) => Number(value <= cut) !== hits[row]).length;
      const cut = bestCut(
        new Feature(Float64Array.from(drawn, ([value]) => value)),
        hits,
        () => true,
      );
      fc.pre(cut !== NO_CUT);
      expect(wrongAt(cut.low)).toBe(
        Math.min(...Array.from({ length: 31 }, (_, at) => wrongAt(at))),
      );
    }),
    { seed: 1, numRuns: 40 },
  );
});
