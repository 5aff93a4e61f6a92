import type { Inputs } from '../core/trace-ref.js';
import type { Plan } from '../experiment/plan.js';
import { searchSampleRate } from '../experiment/search-sample.js';
import { bestOf, nothingToJudge, type Best, type TriedPoint } from './best.js';
import { cellsToConfirm, estimates } from './confirm.js';
import type { Attempt, Cell, Problem } from './problem.js';
import type { Trial } from './ranking.js';
import { nextCells } from './search.js';

/** The share of a budget that is kept for the whole log, and the least budget that can spare it. */
const KEPT_TO_CONFIRM = 1 / 4;
const LEAST_SAMPLED_BUDGET = 30;

export interface Step {
  /** The next round. Empty when the search is over. */
  readonly attempts: readonly Attempt[];
  /** The best so far. */
  readonly best?: Best;
}

/** What follows once each of the plan's attempts has its point. */
export function nextStep(plan: Plan, points: readonly TriedPoint[], inputs: Inputs): Step {
  const problem = plan.problem as Problem;
  const trials = plan.attempts.map((attempt, index) => ({
    ...attempt,
    metrics: points[index].metrics,
  }));
  const attempts = nextAttempts(problem, trials, {
    allows: (cell) => plan.pointIn(cell) !== undefined,
    sampleRateAt: (cell) => searchSampleRate(plan.model, plan.pointIn(cell)?.params, inputs),
  });
  const best = bestOf(plan.model, problem, plan.attempts, points);
  if (attempts.length === 0 && !best) throw nothingToJudge(problem, points);
  return { attempts, best };
}

interface Cells {
  readonly allows: (cell: Cell) => boolean;
  readonly sampleRateAt: (cell: Cell) => number | undefined;
}

/** Searches on samples where it can, and then by turns confirms what it found and searches on. */
export function nextAttempts(
  problem: Problem,
  trials: readonly (Attempt & Trial)[],
  { allows, sampleRateAt }: Cells,
): Attempt[] {
  const { budget, cellCount } = problem;
  const maySample = cellCount > budget && budget >= LEAST_SAMPLED_BUDGET;
  const attempt = (cell: Cell): Attempt => ({
    cell,
    sampleRate: maySample ? sampleRateAt(cell) : undefined,
  });
  const sampled = trials.filter(({ sampleRate }) => sampleRate);
  if (sampled.length === 0) {
    const canSpare = trials.length < budget * (1 - 2 * KEPT_TO_CONFIRM);
    return nextCells(problem, trials, allows).map((cell) => (canSpare ? attempt(cell) : { cell }));
  }

  const all = estimates(
    problem,
    trials.filter(({ sampleRate }) => !sampleRate),
    sampled,
  );
  const left = budget - trials.length;
  const room = left - Math.ceil(budget * KEPT_TO_CONFIRM);
  // Once the search has ended on the sample, it only follows up what a confirmation has moved.
  const persists = all.length === trials.length;
  const cells =
    room > 0 ? nextCells({ ...problem, budget: all.length + room }, all, allows, { persists }) : [];
  if (cells.length > 0) return cells.map(attempt);
  return cellsToConfirm(problem, all)
    .slice(0, left)
    .map((cell) => ({ cell }));
}
