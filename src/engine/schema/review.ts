import type { z } from 'zod';
import { refuse } from './validation.js';

/** Turns down the parameter at a dotted path. */
export type Report = (field: string, message: string) => void;

/** One scenario's parameters, and the ways to turn them down. */
export interface Review<Params> {
  readonly params: Params;
  readonly defaults: Params;
  readonly report: Report;
  /** Whether it differs from its default. */
  readonly isSet: (key: keyof Params) => boolean;
  /** Reports each of these that is set. */
  readonly forbid: (keys: readonly (keyof Params & string)[], message: string) => void;
  readonly hasFaults: () => boolean;
}

/** Adds checks for the faults that lie between fields. Each field is optional or has a default. */
export function withChecks<Params>(
  fields: z.ZodType<Params>,
  checks: readonly ((review: Review<NoInfer<Params>>) => void)[],
): z.ZodType<Params> {
  let parsedDefaults: Params | undefined;
  return fields.superRefine((params, context) => {
    const hasFaults = (): boolean => context.issues.length > 0;
    // Zod also calls this when a field is only out of range, and then it may be left unparsed.
    if (hasFaults()) return;
    const defaults = (parsedDefaults ??= fields.parse({}));
    const report: Report = (field, message) => refuse(context, field, message, { between: true });
    const isSet = (key: keyof Params): boolean =>
      defaults[key] === undefined
        ? params[key] !== undefined
        : JSON.stringify(params[key]) !== JSON.stringify(defaults[key]);
    const forbid: Review<Params>['forbid'] = (keys, message) =>
      keys.filter(isSet).forEach((key) => report(key, message));
    for (const check of checks) check({ params, defaults, report, isSet, forbid, hasFaults });
  });
}
