import { goalMargin, interval, type MetricGoal } from '../experiment/metric-goal.js';
import type { PointResult } from '../experiment/point-result.js';
import { summarise, type Summary } from '../statistics/summary.js';
import type { Cell, Problem } from './problem.js';

/** A cell that has been tried. One that the model refused has no metrics. */
export interface Trial {
  readonly cell: Cell;
  readonly metrics: Readonly<Record<string, Summary>>;
}

/** A trial that has every metric that the problem names. */
export interface Judged {
  readonly index: number;
  readonly cell: Cell;
  /** The objective, with its sign such that less is better. */
  readonly cost: number;
  /** For each goal, how far it is past its target, on a scale that all goals share. */
  readonly slack: readonly number[];
  /** Zero only where every goal is met. */
  readonly shortfall: number;
}

/** The metrics that decide a problem. */
export function decidingMetrics({
  objective,
  goals,
}: Pick<Problem, 'objective' | 'goals'>): string[] {
  const names = goals.map(({ metric }) => metric);
  return [...new Set(objective.choice === undefined ? [objective.name, ...names] : names)];
}

/** The cost of a cell, where the objective is a parameter and so is known beforehand. */
export function knownCost({ objective, choices }: Problem, cell: Cell): number | undefined {
  if (objective.choice === undefined) return undefined;
  const value = choices[objective.choice].numberAt?.(cell[objective.choice]) ?? 0;
  return objective.direction === 'minimize' ? value : -value;
}

/** The usable trials, best first: those that meet the goals by their cost, then the closest. */
export function ranked(problem: Problem, trials: readonly Trial[]): Judged[] {
  const { objective, goals } = problem;
  const needed = decidingMetrics(problem);
  const usable = [...trials.entries()].filter(
    ([, { metrics }]) => Object.keys(metrics).length > 0 && needed.every((name) => name in metrics),
  );
  const slackOf = goals.map((goal) =>
    slackScale(
      goal,
      usable.map(([, { metrics }]) => metrics[goal.metric]),
    ),
  );
  const sign = objective.direction === 'minimize' ? 1 : -1;
  const judged = usable.map(([index, { cell, metrics }]): Judged => {
    const slack = goals.map(({ metric }, goal) => slackOf[goal](metrics[metric]));
    const shortfall = goals.reduce((total, goal, i) => {
      const isMet = goalMargin(goal, metrics[goal.metric]) >= 0;
      return isMet ? total : total + Math.max(Number.EPSILON, -slack[i]);
    }, 0);
    const cost = knownCost(problem, cell) ?? sign * metrics[objective.name].mean;
    return { index, cell, cost, slack, shortfall };
  });
  return judged.sort(
    (a, b) => a.shortfall - b.shortfall || a.cost - b.cost || leastFirst(problem, a.cell, b.cell),
  );
}

/** As `ranked`, for points of a result, which do not know their cells. */
export function rankedPoints<Point extends Pick<PointResult, 'params' | 'metrics'>>(
  problem: Problem,
  points: readonly Point[],
): Point[] {
  const { name, direction, choice } = problem.objective;
  const trials = points.map(({ params, metrics }) => ({
    cell: [],
    metrics:
      choice === undefined ? metrics : { ...metrics, [name]: summarise([Number(params[name])]) },
  }));
  const ran = ranked({ ...problem, objective: { name, direction } }, trials);
  return ran
    .map(({ index }) => points[index])
    .filter(({ metrics }) => Object.keys(metrics).length > 0);
}

export function unmetGoals(goals: readonly MetricGoal[], metrics: Trial['metrics']): MetricGoal[] {
  return goals.filter(
    (goal) => !(goal.metric in metrics) || goalMargin(goal, metrics[goal.metric]) < 0,
  );
}

/** Among equals, the one that takes the least of each number, and then the first listed. */
function leastFirst({ choices }: Problem, a: Cell, b: Cell): number {
  const differences = a.map((step, i) => step - b[i]);
  const inNumbers = differences.find((apart, i) => apart !== 0 && choices[i].numberAt);
  return inNumbers ?? differences.find((apart) => apart !== 0) ?? 0;
}

/**
 * Slack is linear near the target and logarithmic far from it, so that a blocking of 50% against a
 * goal of 1% does not drown the rest. A share that should be high is measured by what it lacks.
 */
function slackScale(
  { bound, target }: MetricGoal,
  seen: readonly Summary[],
): (summary: Summary) => number {
  const isHighShare = bound === 'atLeast' && target <= 1 && seen.every(({ mean }) => mean <= 1);
  const asLoss = (value: number): number =>
    bound === 'atMost' ? value : Number(isHighShare) - value;
  const cautious = (summary: Summary): number =>
    asLoss(interval(summary)[bound === 'atMost' ? 1 : 0]);
  const least = Math.min(...seen.map((summary) => Math.abs(cautious(summary)) || Infinity), 1);
  const scale = Math.abs(asLoss(target)) || least;
  return (summary) => Math.asinh(asLoss(target) / scale) - Math.asinh(cautious(summary) / scale);
}
