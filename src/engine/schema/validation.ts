import type { z } from 'zod';
import { CombinationError, InputError, type InputIssue } from '../core/input-error.js';
import { plainMessage } from './plain-message.js';

type ZodIssue = z.core.$ZodIssue;

const MAX_ISSUES = 20;

/** Parses `value`, or throws an InputError that names each bad field under `prefix`. */
export function parseInput<T>(schema: z.ZodType<T>, value: unknown, prefix = ''): T {
  const parsed = schema.safeParse(value, { error: plainMessage });
  if (parsed.success) return parsed.data;
  const issues = parsed.error.issues.flatMap((issue) => explain(issue, prefix));
  const isBetween = parsed.error.issues.every(
    (issue) => issue.code === 'custom' && issue.params?.between,
  );
  throw new (isBetween ? CombinationError : InputError)(issues.slice(0, MAX_ISSUES));
}

/** Reports a fault from a schema's `superRefine` or `transform` at a dotted field. */
export function refuse(
  context: z.RefinementCtx,
  field: string,
  message: string,
  { between = false } = {},
): void {
  context.addIssue({
    code: 'custom',
    path: field ? field.split('.') : [],
    message,
    params: { between },
  });
}

function explain(issue: ZodIssue, prefix: string): InputIssue[] {
  const path = join(prefix, ...issue.path);
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => ({ path: join(path, key), message: issue.message }));
  }
  if (issue.code === 'invalid_key') return issue.issues.flatMap((inner) => explain(inner, path));
  if (issue.code === 'invalid_union') {
    // A union's own message is vague. Where only one branch takes this type of value, it knows more.
    const meant = issue.errors.filter((branch) => !branch.some(isWrongType));
    if (meant.length === 1) return meant[0].flatMap((inner) => explain(inner, path));
  }
  return [{ path, message: issue.message }];
}

function isWrongType(issue: ZodIssue): boolean {
  if (issue.path.length > 0) return false;
  if (issue.code !== 'invalid_union') return issue.code === 'invalid_type';
  return issue.errors.length > 0 && issue.errors.every((branch) => branch.some(isWrongType));
}

function join(...keys: PropertyKey[]): string {
  return keys
    .filter((key) => key !== '')
    .map(String)
    .join('.');
}
