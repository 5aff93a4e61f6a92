import { z } from 'zod';
import { refuse } from './validation.js';

/** The bounds of a uniform draw. */
export interface Range {
  readonly min: number;
  readonly max: number;
}

type Bound = () => z.ZodType<number, number | string>;

/** A parameter written as `{min, max}`. */
export function rangeSchema(bound: Bound, defaults: Range): z.ZodType<Range> {
  return z
    .strictObject({
      min: bound().prefault(defaults.min).describe('The least value of a uniform draw'),
      max: bound().prefault(defaults.max).describe('The greatest value of a uniform draw'),
    })
    .superRefine(({ min, max }, context) => {
      if (min > max) refuse(context, 'min', `must be at most max, which is ${max}`);
    });
}

/** A parameter that is one value for all, or a range to draw from. `noun` is such as "a rate". */
export function valueOrRange(
  noun: string,
  bound: Bound,
  defaults: Range,
): z.ZodType<number | Range> {
  const error = `expected ${noun}, or {min, max}`;
  return z.union([bound(), rangeSchema(bound, defaults)], { error });
}

export function asRange(given: number | Range): Range {
  return typeof given === 'number' ? { min: given, max: given } : given;
}
