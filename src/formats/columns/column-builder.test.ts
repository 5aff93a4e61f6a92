import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ColumnBuilder } from './column-builder.js';

const value = fc.oneof(
  fc.integer({ min: -5, max: 5 }),
  fc.constantFrom(0.5, 2 ** 31, 2 ** 32 - 6, 2 ** 32 - 1, 2 ** 32, 2 ** 52, -(2 ** 40)),
);
/** Runs long enough that a column changes its type after some blocks are stored. */
const runs = fc.array(fc.tuple(value, fc.constantFrom(1, 3, 9000)), { minLength: 1, maxLength: 4 });

it('gives back every value exactly, in the narrow type whenever they all fit it', () => {
  const property = fc.property(runs, fc.boolean(), (pairs, fromLeast) => {
    const values = pairs.flatMap(([each, count]) => new Array(count).fill(each));
    const [builder, other] = [new ColumnBuilder(), new ColumnBuilder()];
    for (const each of values) builder.push(each);
    for (const [each, count] of pairs) {
      const Type = each >>> 0 === each ? Uint32Array : Float64Array;
      other.putAll(other.length, new Type(count).fill(each));
    }
    const origin = fromLeast ? builder.min : 0;
    const column = builder.finish(origin);

    expect(column.join()).toBe(values.map((each) => each - origin).join());
    expect(other.finishWide().join()).toBe(values.join());
    const fit = values.every(
      (each) => Number.isInteger(each) && (each - origin) >>> 0 === each - origin,
    );
    expect(column).toBeInstanceOf(fit ? Uint32Array : Float64Array);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
