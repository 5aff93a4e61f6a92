import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Cache } from './cache.js';
import { lruCurve, stackDistances } from './lru-curve.js';

function logOf(rows: readonly (readonly [object: number, size: number])[]) {
  return {
    objects: Int32Array.from(rows, ([object]) => object),
    sizes: Float64Array.from(rows, ([, size]) => size),
    objectCount: Math.max(...rows.map(([object]) => object)) + 1,
  };
}

function hitsOf(log: ReturnType<typeof logOf>, capacity: number, countsObjects = false) {
  const { objectCount } = log;
  const cache = new Cache({ policy: { name: 'lru' }, capacity, objectCount, countsObjects });
  return Array.from(log.objects, (object, row) => {
    const isHit = cache.lookup(object);
    if (!isHit) cache.insert(object, log.sizes[row]);
    return isHit;
  });
}

// prettier-ignore
const ABACBA = [[0, 10], [1, 20], [0, 10], [2, 5], [1, 20], [0, 10]] as const;

it('counts the bytes from the top of the stack down to each object, itself included', () => {
  const { distances, exactFrom } = stackDistances(logOf(ABACBA));
  expect([...distances]).toEqual([Infinity, Infinity, 30, Infinity, 35, 35]);
  expect(exactFrom).toBe(20);
});

it('gives the ratios after the warm-up, and lets an exact fit hit', () => {
  expect(lruCurve(logOf(ABACBA), [29, 30, 35], { firstRow: 2 }).points).toEqual([
    { capacity: 29, hitRatio: 0, byteHitRatio: 0 },
    { capacity: 30, hitRatio: 1 / 4, byteHitRatio: 10 / 45 },
    { capacity: 35, hitRatio: 3 / 4, byteHitRatio: 40 / 45 },
  ]);
});

it('is exact only where an object that changes its size is still held, and never for fractions', () => {
  expect(stackDistances(logOf(ABACBA.with(2, [0, 99] as never))).exactFrom).toBe(30);
  expect(stackDistances(logOf([[0, 1.5]])).exactFrom).toBe(Infinity);
});

it('agrees with a cache on every request, at every capacity for which it claims to', () => {
  const rows = fc.array(fc.tuple(fc.nat(40), fc.nat(150)), {
    minLength: 1,
    maxLength: 600,
    size: 'max',
  });
  const sizes = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 41, maxLength: 41 });
  const property = fc.property(rows, sizes, fc.boolean(), (drawn, sizeOf, countsObjects) => {
    const log = logOf(
      drawn.map(([object, luck]) => [object, sizeOf[object] + (luck === 7 ? 40 : 0)]),
    );
    const { distances, exactFrom } = stackDistances(log, { countsObjects });
    const capacities = [0, 1, 7, 30, 200].map((more) => exactFrom + more);
    const { points } = lruCurve(log, capacities, { countsObjects });
    capacities.forEach((capacity, point) => {
      const hits = hitsOf(log, capacity, countsObjects);
      expect(Array.from(distances, (distance) => distance <= capacity)).toEqual(hits);
      expect(points[point].hitRatio).toBe(hits.filter(Boolean).length / hits.length);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});
