import { formatValue } from '../core/format.js';
import { InputError } from '../core/input-error.js';
import { describeGoal, interval, type MetricGoal } from '../experiment/metric-goal.js';
import type { PointResult } from '../experiment/point-result.js';
import type { Model } from '../models/model.js';
import type { Attempt, Cell, Problem } from './problem.js';
import { decidingMetrics, ranked, unmetGoals } from './ranking.js';

export type TriedPoint = Pick<PointResult, 'params' | 'metrics' | 'error'>;

export interface UnmetGoal extends MetricGoal {
  /** The cautious end of the metric's interval. */
  readonly value: number;
}

/** The answer of `optimize`: the best point that meets the goals or, where none does, the closest. */
export interface Best extends Pick<PointResult, 'params' | 'metrics'> {
  readonly met: boolean;
  /** Its place among the points. */
  readonly index: number;
  readonly unmet: readonly UnmetGoal[];
  /** What to know before relying on it. */
  readonly note: string | null;
}

/** Undefined while no point on the whole log can be judged. */
export function bestOf(
  model: Model,
  problem: Problem,
  attempts: readonly Attempt[],
  points: readonly TriedPoint[],
): Best | undefined {
  const trials = points.map(({ metrics }, index) => {
    const { cell, sampleRate } = attempts[index];
    return { cell, metrics: sampleRate ? {} : metrics };
  });
  const first = ranked(problem, trials).at(0);
  if (!first) return undefined;
  const { index, cell } = first;
  const { params, metrics } = points[index];
  const unmet = unmetGoals(problem.goals, metrics).map((goal) => ({
    ...goal,
    value: interval(metrics[goal.metric])[goal.bound === 'atLeast' ? 0 : 1],
  }));
  const notes = [
    ...unmet.map((goal) => shortOf(model, goal, metrics[goal.metric].mean)),
    ...atRangeEnds(problem, cell),
  ];
  return { met: unmet.length === 0, index, params, metrics, unmet, note: notes.join(' ') || null };
}

/** Why a search ended with no point that can be judged. */
export function nothingToJudge(problem: Problem, points: readonly TriedPoint[]): InputError {
  const run = points.find(({ error }) => !error);
  const missing = run && decidingMetrics(problem).find((name) => !(name in run.metrics));
  if (missing) return InputError.at('optimize', `${missing} is not reported with these parameters`);
  return InputError.at(
    'optimize',
    `none of the ${points.length} points tried could run: ${points[0]?.error}`,
  );
}

function shortOf(model: Model, goal: UnmetGoal, mean: number): string {
  const value = formatValue(goal.value, model.metrics[goal.metric].unit);
  const end = goal.value === mean ? '' : ' at the cautious end of its interval';
  return `The closest point fails ${describeGoal(model, goal)}, with ${value}${end}.`;
}

function atRangeEnds({ choices }: Problem, cell: Cell): string[] {
  return choices.flatMap(({ key, count, isListed }, i) =>
    !isListed && count > 1 && cell[i] === count - 1
      ? `${key} is at the top of its range, so a wider one may do better.`
      : [],
  );
}
