import { InputError } from '../core/input-error.js';
import { readQuantity } from '../core/units.js';
import { stepOf } from '../experiment/goal.js';
import { metricNamed, readMetricGoal, type MetricGoal } from '../experiment/metric-goal.js';
import type { VariedRange, WrittenOptimize } from '../experiment/scenario.js';
import { expandRange, listedValues, numberIn, tidy } from '../experiment/sweep.js';
import type { Model } from '../models/model.js';
import { paramInfo } from '../models/param-schema.js';
import { currentMetrics } from '../models/renaming.js';

/** A grid this small is tried whole, and no default budget is smaller. */
const LEAST_BUDGET = 30;
const GREATEST_BUDGET = 400;
const BUDGET_SHARE = 1 / 5;

/** The values that one parameter may take, numbered from 0. */
export interface Choice {
  readonly key: string;
  readonly count: number;
  readonly isListed: boolean;
  readonly valueAt: (step: number) => unknown;
  /** Where the values are numbers, which then ascend: the one at a step, in base units. */
  readonly numberAt?: (step: number) => number;
}

/** A step of each choice: one combination. */
export type Cell = readonly number[];

/** A cell to run, on the whole of its log unless a share of the objects is given. */
export interface Attempt {
  readonly cell: Cell;
  readonly sampleRate?: number;
}

export interface Objective {
  readonly name: string;
  readonly direction: 'minimize' | 'maximize';
  /** Set if it is a varied parameter, and not a metric: the index of its choice. */
  readonly choice?: number;
}

/** A scenario's `optimize`, in base units. */
export interface Problem {
  readonly objective: Objective;
  readonly goals: readonly MetricGoal[];
  readonly choices: readonly Choice[];
  readonly cellCount: number;
  /** The most cells to try. */
  readonly budget: number;
}

export function readProblem(model: Model, written: WrittenOptimize): Problem {
  const choices = Object.entries(written.vary).map(([key, values]) => {
    if (Array.isArray(values)) return listed(model, key, values);
    if (values.steps === undefined) return stepped(model, key, values);
    return listed(model, key, spaced(model, key, values, values.steps));
  });
  const cellCount = choices.reduce((cells, { count }) => cells * count, 1);
  return {
    objective: readObjective(model, written, choices),
    goals: written.goals.map((goal, i) => readMetricGoal(model, goal, `optimize.goals.${i}`)),
    choices,
    cellCount,
    budget: Math.min(cellCount, written.budget ?? usualBudget(cellCount)),
  };
}

export function usualBudget(cellCount: number): number {
  return Math.min(GREATEST_BUDGET, Math.max(LEAST_BUDGET, Math.floor(cellCount * BUDGET_SHARE)));
}

function readObjective(
  model: Model,
  written: WrittenOptimize,
  choices: readonly Choice[],
): Objective {
  const direction = written.minimize === undefined ? 'maximize' : 'minimize';
  const name = written[direction] as string;
  const choice = choices.findIndex(({ key }) => key === name);
  if (choices[choice]?.numberAt) return { name, direction, choice };
  const metric = metricNamed(model, name);
  if (metric) return { name: metric, direction };
  const numeric = choices.filter(({ numberAt }) => numberAt).map(({ key }) => key);
  const known = [...numeric, ...currentMetrics(model)].join(', ');
  const expected = `expected a metric or a varied number, which is one of ${known}`;
  throw InputError.at(`optimize.${direction}`, expected);
}

function spaced(model: Model, key: string, range: VariedRange, steps: number): number[] {
  const { from, to, scale = 'linear' } = range;
  return expandRange({ from, to, steps, scale }, paramInfo(model, key), `optimize.vary.${key}`);
}

function listed(model: Model, key: string, written: readonly unknown[]): Choice {
  const { unit } = paramInfo(model, key);
  const numberOf = (value: unknown): number | undefined => {
    if (typeof value === 'string') return unit && readQuantity(value, unit);
    return typeof value === 'number' ? value : undefined;
  };
  const meant = listedValues(model, key, written, `optimize.vary.${key}`);
  const distinct = new Map(meant.map((value) => [numberOf(value) ?? JSON.stringify(value), value]));
  const entries = [...distinct];
  const isNumeric = entries.every(([number]) => typeof number === 'number');
  if (isNumeric) entries.sort(([a], [b]) => Number(a) - Number(b));
  return {
    key,
    count: entries.length,
    isListed: true,
    valueAt: (step) => entries[step][1],
    numberAt: isNumeric ? (step) => Number(entries[step][0]) : undefined,
  };
}

function stepped(model: Model, key: string, range: VariedRange): Choice {
  const path = `optimize.vary.${key}`;
  const param = paramInfo(model, key);
  const [low, high] = (['from', 'to'] as const).map((end) =>
    numberIn(param, range[end], `${path}.${end}`),
  );
  if (low > high) throw InputError.at(path, 'expected from to be at most to');
  const { precision, lastStep } = stepOf(param, low, high, range.precision, path);
  const numberAt = (step: number): number => tidy(Math.min(high, low + step * precision), param);
  return { key, count: lastStep + 1, isListed: false, valueAt: numberAt, numberAt };
}
