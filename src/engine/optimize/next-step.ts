import type { Model } from '../models/model.js';
import { bestOf, nothingToJudge, type Best, type TriedPoint } from './best.js';
import type { Cell, Problem } from './problem.js';
import { nextCells } from './search.js';

export interface Step {
  /** The next round. Empty when the search is over. */
  readonly cells: readonly Cell[];
  /** The best so far. */
  readonly best?: Best;
}

/** What follows once each of the cells has its point. */
export function nextStep(
  plan: { model: Model; problem?: Problem; cells: readonly Cell[]; allows(cell: Cell): boolean },
  points: readonly TriedPoint[],
): Step {
  const problem = plan.problem as Problem;
  const trials = points.map(({ metrics }, index) => ({ cell: plan.cells[index], metrics }));
  const cells = nextCells(problem, trials, (cell) => plan.allows(cell));
  const best = bestOf(plan.model, problem, plan.cells, points);
  if (cells.length === 0 && !best) throw nothingToJudge(problem, points);
  return { cells, best };
}
