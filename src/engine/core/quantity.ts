import { z } from 'zod';
import { refuse } from '../schema/validation.js';
import { type BaseUnit, DIMENSIONS, quantityFault, readQuantity } from './units.js';

export type QuantitySchema = z.ZodType<number, number | string>;

interface QuantityOptions {
  /** Quantities are above zero unless this is set. */
  readonly allowZero?: boolean;
}

/** Large enough for any real system, and small enough that products of quantities stay finite. */
const MAX_QUANTITY = 1e21;

function quantity(base: BaseUnit, { allowZero = false }: QuantityOptions): QuantitySchema {
  const { noun, sample } = DIMENSIONS[base];
  const expected = `expected ${noun}: a number of ${base}, or text such as "${sample}"`;
  return z
    .union([z.number(), z.string().max(64)], { error: expected })
    .transform((written, context) => {
      const value = typeof written === 'number' ? written : readQuantity(written, base);
      if (value === undefined) {
        refuse(context, '', `${expected}; ${quantityFault(String(written), base)}`);
      } else if (value < 0 || (value === 0 && !allowZero)) {
        refuse(context, '', `must be ${allowZero ? 'zero or more' : 'above zero'}, not ${written}`);
      } else if (value > MAX_QUANTITY) {
        refuse(context, '', `must be at most ${MAX_QUANTITY} ${base}`);
      }
      return value ?? z.NEVER;
    })
    .meta({ unit: base });
}

export const bytes = (options: QuantityOptions = {}): QuantitySchema => quantity('bytes', options);

export const seconds = (options: QuantityOptions = {}): QuantitySchema =>
  quantity('seconds', options);

export const bitRate = (options: QuantityOptions = {}): QuantitySchema =>
  quantity('bit/s', options);

/** A ratio or a probability, from 0 to 1. */
export const fraction = (): z.ZodNumber => z.number().min(0).max(1);
