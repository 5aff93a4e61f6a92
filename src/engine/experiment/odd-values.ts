import { formatValue } from '../core/format.js';
import { isRecord } from '../core/json.js';
import { readQuantity } from '../core/units.js';
import { splitNumber } from '../core/typed-number.js';
import type { Warning } from '../core/warning.js';
import type { Model } from '../models/model.js';
import { paramInfo } from '../models/param-schema.js';
import { isShare, type MetricGoal } from './metric-goal.js';
import { variedOf, type Scenario } from './scenario.js';

/** Below this, a size or a rate that was written with no unit has most likely lost it. */
const LEAST_BARE = 1000;
const LEAST_WITH_UNIT = 10;
const MAX_LIKELY_ZIPF = 4;
/** A gain or a load can pass 100%, but hardly this. */
const MAX_LIKELY_RATIO = 2;
/** A long list is judged by its first entries. */
const ENTRIES_CHECKED = 20;

const SAMPLE_UNITS = { bytes: 'GB', 'bit/s': 'Mbit/s' };

/** The `odd-value` warnings of the point that has these values. */
export type Slips = (values: readonly [key: string, value: unknown][]) => Warning[];

export function slipsOf(model: Model, scenario: Scenario, goals: readonly MetricGoal[]): Slips {
  const { params, solve } = scenario;
  const axes = variedOf(scenario);
  const replaced = [...Object.keys(axes), ...(solve ? [solve.vary] : [])];
  // A range may well start from next to nothing, so only its other end is judged.
  const ends = Object.entries(axes).flatMap(([key, axis]) => {
    if (Array.isArray(axis)) return [];
    const [from, to] = [axis.from, axis.to].map((end) => oddValues(model, key, end));
    return from.length > 0 || !axis.from ? to : [];
  });
  const everywhere = [
    ...oddValues(model, '', params).filter(
      ({ message }) => !replaced.some((key) => message.startsWith(`${key} `)),
    ),
    ...ends,
    ...(solve ? oddValues(model, solve.vary, solve.between[1]) : []),
    ...goals.flatMap((goal) => oddGoal(model, goal)),
  ];
  return (values) => [
    ...everywhere,
    ...values.flatMap(([key, value]) => {
      const list = axes[key];
      if (!Array.isArray(list) || oddValues(model, key, value).length === 0) return [];
      return oddValues(model, key, value, list[list.indexOf(value) + 1]);
    }),
  ];
}

/**
 * The slips in a value as it was written for the parameter at `path`, or for all where that is empty.
 * `next` is what followed it in a list, from which a decimal comma may have split it.
 */
function oddValues(model: Model, path: string, written: unknown, next?: unknown): Warning[] {
  if (Array.isArray(written) || isRecord(written)) {
    const entries = Object.entries(
      Array.isArray(written) ? written.slice(0, ENTRIES_CHECKED) : written,
    );
    return entries.flatMap(([key, value]) =>
      oddValues(model, path ? `${path}.${key}` : key, value),
    );
  }
  if (typeof written === 'number' && /(^|\.)zipf$/.test(path) && written > MAX_LIKELY_ZIPF) {
    const advice = 'Real exponents are near 1; write a decimal with a point, such as 0.8.';
    return odd(`${path} is ${written}, so that nearly every request is for one object. ${advice}`);
  }
  if (typeof written !== 'number' && typeof written !== 'string') return [];
  const { unit } = paramInfo(model, path);
  if (unit === undefined || unit === 'seconds') return [];
  const value = readQuantity(String(written), unit) ?? 0;
  const isBare = splitNumber(String(written))?.[1] === '';
  if (value <= 0 || value >= (isBare ? LEAST_BARE : LEAST_WITH_UNIT)) return [];
  const advice =
    isBare && typeof next === 'string' && /^\d+\s*[a-z]/i.test(next)
      ? `If a decimal comma split the list, write ${value}.${next}.`
      : `If you meant more, give the unit, such as ${value}${SAMPLE_UNITS[unit]}.`;
  return odd(`${path} is only ${formatValue(value, unit)}. ${advice}`);
}

export function oddGoal(
  model: Pick<Model, 'name' | 'metrics'>,
  { metric, bound, target }: MetricGoal,
): Warning[] {
  const { unit } = model.metrics[metric];
  const isWhole = bound === 'atMost' && target === 1 && unit === 'probability';
  const limit = /Gain$|Gap$/.test(metric) ? MAX_LIKELY_RATIO : 1;
  if (isShare(model, metric) && (target > limit || isWhole)) {
    const meant = `write ${target}% or ${Number((target / 100).toPrecision(12))}`;
    return odd(
      `The goal for ${metric} is ${target}, which is ${formatValue(target * 100)}%. For ${target} in a hundred, ${meant}.`,
    );
  }
  if ((unit !== 'bytes' && unit !== 'bit/s') || target <= 0 || target >= LEAST_BARE) return [];
  const advice = `If you meant more, give the unit, such as ${target}${SAMPLE_UNITS[unit]}.`;
  return odd(`The goal for ${metric} is only ${formatValue(target, unit)}. ${advice}`);
}

function odd(message: string): Warning[] {
  return [{ code: 'odd-value', message }];
}
