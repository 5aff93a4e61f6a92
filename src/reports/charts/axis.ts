import type { Unit } from '../../engine/core/format.js';
import { InputError } from '../../engine/core/input-error.js';
import type { JsonObject } from '../../engine/core/json.js';
import { inWords } from '../../reference/words.js';
import type { ChartChoices } from '../chart-choices.js';
import type { Measure } from '../measure.js';

const MAX_TICKS = 10;

const PLAIN = `format(datum.value, datum.value && abs(datum.value) < 1e-3 ? '.3~e' : ',.12~r')`;

const withPrefix = (symbol: string): string =>
  `replace(format(datum.value, '.4~s'), /([kMGTPEZmµn]?)$/, ' $1') + '${symbol}'`;

/** How a unit's ticks are written. These constants are a chart's only expressions. */
const TICKS: Partial<Record<Unit, string>> = {
  bytes: withPrefix('B'),
  'bit/s': withPrefix('bit/s'),
  seconds: `abs(datum.value) < 1 ? ${withPrefix('s')} : ${PLAIN} + ' s'`,
  ratio: `format(datum.value * 100, ',.6~r') + '%'`,
};

export type Labelled = Pick<Measure, 'name' | 'unit'>;

/** The ticks carry the unit. */
export function titleOf({ name }: Pick<Labelled, 'name'>): string {
  return inWords(name);
}

export function labelExprOf({ unit }: Labelled): string {
  return TICKS[unit] ?? PLAIN;
}

interface AxisOptions {
  readonly log?: boolean;
  /** The measure's name in words by default. */
  readonly title?: string;
  /** Whether a linear scale includes zero, and whether it ends on round numbers. */
  readonly zero?: boolean;
  readonly nice?: boolean;
  /** Where to mark a log scale; at round numbers by default. */
  readonly ticks?: readonly number[];
}

/** The encoding of a numeric field along an axis. `values` are those that it will show. */
export function numericAxis(
  field: string,
  measure: Labelled,
  values: readonly number[],
  { log = false, title = titleOf(measure), zero = false, nice = true, ticks }: AxisOptions,
): JsonObject {
  const [least, most] = extent(zero ? [0, ...values] : values);
  const whole = most - least < MAX_TICKS && most > least && values.every(Number.isInteger);
  const ticking = log
    ? { values: ticks ?? logTicks(values) }
    : { tickCount: whole ? most - least : 7 };
  return {
    field,
    type: 'quantitative',
    title,
    scale: log ? { type: 'log', nice: false, padding: 12 } : { zero: zero || least === most, nice },
    axis: { labelExpr: labelExprOf(measure), ...ticking },
  };
}

/** Whether to use a log scale: as the user chose, or else as is `usual`, where the values allow. */
export function isLog(
  choices: ChartChoices,
  field: 'xScale' | 'yScale',
  values: readonly number[],
  usual: boolean,
): boolean {
  const possible = values.every((value) => value > 0);
  if (choices[field] === 'log' && !possible) {
    throw InputError.at(field, 'a log scale needs every value above zero');
  }
  return choices[field] ? choices[field] === 'log' : usual && possible;
}

/** Loss and blocking are read by their order of magnitude. */
export function spansDecades({ unit }: Labelled, values: readonly number[]): boolean {
  const [least, most] = extent(values);
  return unit === 'probability' && most > 1000 * least;
}

/** Whether ascending values are spread more evenly on a log scale than on a linear one. */
export function looksLogarithmic(values: readonly number[]): boolean {
  const [least, most] = extent(values);
  if (values.length < 3 || least <= 0 || most < 4 * least) return false;
  const unevenness = (at: (value: number) => number): number =>
    values.reduce((total, value, i) => {
      const along = (at(value) - at(least)) / (at(most) - at(least));
      return total + (along - i / (values.length - 1)) ** 2;
    }, 0);
  return unevenness(Math.log) < unevenness((value) => value);
}

export function extent(values: readonly number[]): [least: number, most: number] {
  return [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
}

/** The finest round ticks that fit, since Vega would label all nine in every decade. */
function logTicks(values: readonly number[]): number[] {
  const [least, most] = extent(values);
  const first = Math.floor(Math.log10(least));
  const decades = Array.from({ length: Math.log10(most) - first + 2 }, (_, i) => first + i);
  const ticksAt = (digits: number[], every = 1): number[] =>
    decades
      .filter((decade) => decade % every === 0)
      .flatMap((decade) => digits.map((digit) => Number(`${digit}e${decade}`)))
      .filter((tick) => tick >= least * 0.95 && tick <= most * 1.05);
  const fitting = [[1, 2, 3, 5], [1, 2, 5], [1]]
    .map((digits) => ticksAt(digits))
    .find((ticks) => ticks.length <= MAX_TICKS);
  const ticks = fitting ?? ticksAt([1], Math.ceil(decades.length / MAX_TICKS));
  return ticks.length > 1 ? ticks : [least, most];
}
