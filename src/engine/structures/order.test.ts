import { expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { rankDescending, select } from './order.js';

const ODD = [0, -0, 1, 1 + 2 ** -52, -1, -1 - 2 ** -52, 5e-324, Infinity, -Infinity];

function valuesOf(count: number) {
  const random = new Random(count);
  return new Float64Array(count).map(() =>
    random.chance(0.3) ? ODD[random.below(ODD.length)] : random.normal() * 10 ** random.below(9),
  );
}

it.each([0, 1, 2, 255, 256, 3000])('ranks %i values as a stable sort does', (count) => {
  for (const values of [valuesOf(count), valuesOf(count).sort().reverse()]) {
    const expected = [...values.keys()].sort((a, b) => values[b] - values[a] || a - b);
    expect([...rankDescending(values)]).toEqual(expected);
  }
});

it.each([1, 2, 3, 200])('selects each place among %i values', (count) => {
  const values = valuesOf(count).map((value) => value + 0);
  expect(values.map((_, place) => select(values.slice(), place))).toEqual(values.toSorted());
});
