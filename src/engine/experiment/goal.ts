import { InputError } from '../core/input-error.js';
import type { Model } from '../models/model.js';
import { paramInfo, type ParamInfo } from '../models/param-schema.js';
import { readMetricGoal, type MetricGoal } from './metric-goal.js';
import type { WrittenGoal } from './scenario.js';
import { numberIn } from './sweep.js';

/** A scenario's `solve`, in base units. */
export interface Goal extends MetricGoal {
  readonly vary: string;
  readonly param: ParamInfo;
  readonly low: number;
  readonly high: number;
  readonly precision: number;
  readonly want: 'smallest' | 'largest';
}

const MAX_STEPS = 2 ** 50;

export function readGoal(model: Model, written: WrittenGoal): Goal {
  const { vary, want } = written;
  const goal = readMetricGoal(model, written, 'solve');
  const param = paramInfo(model, vary);
  const [low, high] = written.between.map((end) => numberIn(param, end, 'solve.between'));
  if (low >= high) throw InputError.at('solve.between', 'expected [low, high] with low below high');

  const step = stepOf(param, low, high, written.precision, 'solve');
  return { vary, param, low, high, precision: step.precision, want, ...goal };
}

/** The step between the values of a range, and how many of them lead from `low` to `high`. */
export function stepOf(
  param: ParamInfo,
  low: number,
  high: number,
  written: number | string | undefined,
  path: string,
): { precision: number; lastStep: number } {
  if (low === high) return { precision: 1, lastStep: 0 };
  const given =
    written === undefined
      ? defaultPrecision(low, high, param)
      : numberIn(param, written, `${path}.precision`);
  if (given < (high - low) / MAX_STEPS) {
    throw InputError.at(`${path}.precision`, `must be at least ${(high - low) / MAX_STEPS}`);
  }
  const precision = param.whole ? Math.max(1, given) : given;
  // Rounding keeps binary noise, as in (0.9 − 0.3) / 0.1, from adding a step.
  return { precision, lastStep: Math.ceil(Number(((high - low) / precision).toPrecision(14))) };
}

/** 1 for a count. Otherwise a power of ten that is fine against both the range and its low end. */
function defaultPrecision(low: number, high: number, { whole, unit }: ParamInfo): number {
  if (whole && !unit) return 1;
  const range = high - low;
  const fine = Math.max(range / 1e7, Math.min(range / 1000, low > 0 ? low / 10 : Infinity));
  return Math.max(whole ? 1 : 0, Number(`1e${Math.floor(Math.log10(fine))}`));
}
