import { z } from 'zod';
import { bytes } from '../core/quantity.js';
import type { Random } from '../core/random.js';

export interface ObjectSize {
  readonly mean: number;
  readonly spread: number;
}

/** An `objectSize` parameter with a model's own defaults. */
export function lognormalSizes(mean: string, spread: number): z.ZodType<ObjectSize> {
  return z
    .strictObject({
      mean: bytes().prefault(mean).describe('The mean size'),
      spread: z
        .number()
        .min(0)
        .max(3)
        .default(spread)
        .describe('The standard deviation of the logarithm of size; 0 makes all sizes equal'),
    })
    .describe('The lognormal sizes of synthetic objects, which are independent of popularity');
}

/** Four seconds at 4 Mbit/s. */
const segmentSizes = lognormalSizes('2MB', 1);

export const objectSizeSchema = segmentSizes.optional();

/** Whole bytes for each object. Pass the run's own `random`. */
export function drawObjectSizes(
  objects: number,
  { mean, spread }: ObjectSize = segmentSizes.parse({}),
  random: Random,
): Float64Array {
  const draws = random.stream('catalogue');
  const sizes = new Float64Array(objects);
  for (let object = 0; object < objects; object++) {
    sizes[object] = Math.max(1, Math.round(spread === 0 ? mean : draws.lognormal(mean, spread)));
  }
  return sizes;
}
