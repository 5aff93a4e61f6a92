import { InputError } from '../core/input-error.js';
import { quantityFault, readQuantity } from '../core/units.js';
import { commaFault, readNumber } from '../core/typed-number.js';
import type { Model } from '../models/model.js';
import { paramInfo, paramsJsonSchema, type ParamInfo } from '../models/param-schema.js';
import { asMeant } from '../schema/as-meant.js';
import { schemasAt } from '../schema/json-schema.js';
import type { AxisRange, Scenario } from './scenario.js';

export interface Axis {
  /** A dotted path into the parameters. */
  readonly key: string;
  readonly values: readonly unknown[];
}

export function expandAxes(model: Model, sweep: Scenario['sweep']): Axis[] {
  return Object.entries(sweep).map(([key, axis]) => ({
    key,
    values: Array.isArray(axis)
      ? listedValues(model, key, axis, `sweep.${key}`)
      : expandRange(axis, paramInfo(model, key), `sweep.${key}`),
  }));
}

/** The swept values of the point with this index. The last axis changes fastest. */
export function sweptValues(axes: readonly Axis[], index: number): [key: string, value: unknown][] {
  const entries = axes.toReversed().map(({ key, values }): [string, unknown] => {
    const value = values[index % values.length];
    index = Math.floor(index / values.length);
    return [key, value];
  });
  return entries.reverse();
}

/** A written number or quantity, for a parameter or a metric that may have a unit. */
export function numberIn(
  { unit, ratio }: Pick<ParamInfo, 'unit' | 'ratio'>,
  written: number | string,
  path: string,
): number {
  const text = String(written);
  const value = unit ? readQuantity(text, unit) : readNumber(text, { ratio });
  if (value !== undefined && Number.isFinite(value))
    return typeof written === 'number' ? written : value;
  if (unit)
    throw InputError.at(path, `expected a quantity in ${unit}; ${quantityFault(text, unit)}`);
  const expected = ratio ? 'a fraction of 1 or a percentage' : 'a plain number';
  const comma = commaFault(text);
  throw InputError.at(
    path,
    `expected ${expected}${comma ? `; ${comma}` : `, not ${JSON.stringify(written)}`}`,
  );
}

/** Listed values of a parameter, as they were meant. */
export function listedValues(
  model: Model,
  key: string,
  values: readonly unknown[],
  path: string,
): unknown[] {
  const schemas = schemasAt(paramsJsonSchema(model), key);
  return values.map((value) => asMeant(schemas, value, path));
}

/** Rounds a value that we worked out, so that it prints well and fits the parameter. */
export function tidy(value: number, { whole }: ParamInfo): number {
  return whole ? Math.round(value) : Number(value.toPrecision(12));
}

export function expandRange(range: AxisRange, param: ParamInfo, path: string): number[] {
  const from = numberIn(param, range.from, `${path}.from`);
  const to = numberIn(param, range.to, `${path}.to`);
  if (range.scale === 'log' && (from <= 0 || to <= 0)) {
    throw InputError.at(path, 'a log scale needs both ends above zero');
  }
  const values = Array.from({ length: range.steps }, (_, step) => {
    const along = step / (range.steps - 1);
    const value = range.scale === 'log' ? from * (to / from) ** along : from + (to - from) * along;
    return tidy(value, param);
  });
  return [...new Set(values)];
}
