import type { z } from 'zod';
import { commaFault } from '../core/typed-number.js';

type RawIssue = z.core.$ZodRawIssue;
type BoundIssue = Extract<RawIssue, { code: 'too_big' | 'too_small' }>;

const MAX_QUOTED = 40;

const TYPE_NOUNS: Record<string, string> = {
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  record: 'an object',
};

/** What follows a field's name in an error, where its schema has no message of its own. */
export function plainMessage(issue: RawIssue): string | undefined {
  switch (issue.code) {
    case 'unrecognized_keys':
      if (!issue.inst || !('shape' in issue.inst)) return undefined;
      return `unknown key; the known ones are ${Object.keys(issue.inst.shape as object).join(', ')}`;
    case 'invalid_type':
      if (issue.input === undefined) return 'is required';
      return wrongType(issue.expected, issue.input);
    case 'invalid_value':
      return `expected ${issue.values.length > 1 ? 'one of ' : ''}${issue.values.join(', ')}`;
    case 'too_small':
      return boundMessage(issue, issue.inclusive ? 'at least' : 'above', Number(issue.minimum));
    case 'too_big':
      return boundMessage(issue, issue.inclusive ? 'at most' : 'below', Number(issue.maximum));
    default:
      return undefined;
  }
}

function wrongType(expected: string, input: unknown): string {
  const noun = TYPE_NOUNS[expected] ?? expected;
  const comma = noun.endsWith('number') && typeof input === 'string' && commaFault(input);
  return comma ? `expected ${noun}; ${comma}` : `expected ${noun}, not ${given(input)}`;
}

function boundMessage({ code, input, exact }: BoundIssue, side: string, bound: number): string {
  if (typeof input === 'number') return `must be ${side} ${digits(bound)}, not ${digits(input)}`;
  if (code === 'too_small' && bound === 1 && !exact) return 'must not be empty';
  const { length } = input as ArrayLike<unknown>;
  const parts = typeof input === 'string' ? 'characters' : 'entries';
  return `must have ${exact ? 'exactly' : side} ${digits(bound)} ${parts}, not ${digits(length)}`;
}

/** Never rounded, or a value just past a bound would look equal to it. */
function digits(value: number): string {
  const text = String(value);
  return Number.isSafeInteger(value) ? text.replace(/\B(?=(\d{3})+$)/g, ',') : text;
}

function given(input: unknown): string {
  if (Array.isArray(input)) return 'a list';
  if (typeof input === 'string') return input.length > MAX_QUOTED ? 'text' : JSON.stringify(input);
  return typeof input === 'object' && input !== null ? 'an object' : String(input);
}
