import { expect, it } from 'vitest';
import { z } from 'zod';
import { bitRate } from '../core/quantity.js';
import { valueOrRange } from './range.js';
import { parseInput } from './validation.js';

const rates = valueOrRange('a rate', bitRate, { min: 1, max: 2 });

it.each([
  [z.int().min(1), 0, 'x: must be at least 1, not 0'],
  [z.int().max(10_000), 10_001, 'x: must be at most 10,000, not 10,001'],
  [z.number().max(1), 1.00001, 'x: must be at most 1, not 1.00001'],
  [z.number().gt(0), 0, 'x: must be above 0, not 0'],
  [z.number().lt(1), 1, 'x: must be below 1, not 1'],
  [z.array(z.int()).min(1), [], 'x: must not be empty'],
  [z.array(z.int()).max(2), [1, 2, 3], 'x: must have at most 2 entries, not 3'],
  [z.tuple([z.int(), z.int()]), [1, 2, 3], 'x: must have at most 2 entries, not 3'],
  [z.string().max(2), 'abc', 'x: must have at most 2 characters, not 3'],
  [z.int(), 1.5, 'x: expected a whole number, not 1.5'],
  [z.boolean(), 'yes', 'x: expected true or false, not "yes"'],
  [z.object({}), [], 'x: expected an object, not a list'],
  [z.object({ y: z.int() }), {}, 'x.y: is required'],
  [z.enum(['a', 'b']), 'c', 'x: expected one of a, b'],
  [rates, true, 'x: expected a rate, or {min, max}'],
  [rates, { min: 0 }, 'x.min: must be above zero, not 0'],
] as [z.ZodType, unknown, string][])(
  'says in plain words what is wrong (%#)',
  (schema, value, message) => {
    expect(() => parseInput(schema, value, 'x')).toThrow(expect.objectContaining({ message }));
  },
);
