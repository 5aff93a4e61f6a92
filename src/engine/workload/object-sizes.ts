import { z } from 'zod';
import { bytes } from '../core/quantity.js';
import type { Random } from '../core/random.js';

const lognormalSizes = z.strictObject({
  mean: bytes().prefault('2MB').describe('The mean size; 2MB is four seconds at 4 Mbit/s'),
  spread: z
    .number()
    .min(0)
    .max(3)
    .default(1)
    .describe('The standard deviation of the logarithm of size; 0 makes all sizes equal'),
});

export type ObjectSize = z.output<typeof lognormalSizes>;

/** The `objectSize` parameter. */
export const objectSizeSchema = lognormalSizes
  .optional()
  .describe('The lognormal sizes of synthetic objects, which are independent of popularity');

/** Whole bytes for each object. Pass the run's own `random`. */
export function drawObjectSizes(
  objects: number,
  options: ObjectSize | undefined,
  random: Random,
): Float64Array {
  const { mean, spread } = options ?? lognormalSizes.parse({});
  const draws = random.stream('catalogue');
  return new Float64Array(objects).map(() =>
    Math.max(1, Math.round(draws.lognormal(mean, spread))),
  );
}
