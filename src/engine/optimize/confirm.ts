import type { Summary } from '../statistics/summary.js';
import { keyOf, positionOf } from './cells.js';
import type { Cell, Problem } from './problem.js';
import { ranked, type Trial } from './ranking.js';

/** The best of other names is confirmed too if it seems to cost at most this much more. */
const RIVAL_SHARE = 0.1;

/** One for each cell that was tried, on a sample or on the whole log. */
export interface Estimate extends Trial {
  readonly isConfirmed: boolean;
}

/** A sample's metrics are moved by how far they were out at the nearest cell that has both. */
export function estimates(
  problem: Problem,
  whole: readonly Trial[],
  sampled: readonly Trial[],
): Estimate[] {
  const confirmed = new Map(whole.map((trial) => [keyOf(trial.cell), trial]));
  const pairs = sampled.flatMap((rough) => {
    const exact = confirmed.get(keyOf(rough.cell));
    return exact ? { rough, exact } : [];
  });
  const guessed = sampled.map(({ cell, metrics }): Estimate => {
    const exact = confirmed.get(keyOf(cell));
    if (exact) return { ...exact, isConfirmed: true };
    const away = ({ rough }: (typeof pairs)[0]): number => distance(problem, cell, rough.cell);
    const nearest = pairs.toSorted((a, b) => away(a) - away(b)).at(0);
    const moved = Object.entries(metrics).map(([name, summary]) => [
      name,
      shifted(summary, nearest?.rough.metrics[name], nearest?.exact.metrics[name]),
    ]);
    return { cell, metrics: Object.fromEntries(moved) as Trial['metrics'], isConfirmed: false };
  });
  const known = new Set(sampled.map(({ cell }) => keyOf(cell)));
  const others = whole.filter(({ cell }) => !known.has(keyOf(cell)));
  return [...others.map((trial) => ({ ...trial, isConfirmed: true })), ...guessed];
}

/** What to run on the whole log: the best, or once that stands, the cells that come close to it. */
export function cellsToConfirm(problem: Problem, all: readonly Estimate[]): Cell[] {
  const ranking = ranked(problem, all);
  const best = ranking.at(0);
  if (!best) return [];
  if (!all[best.index].isConfirmed) return [best.cell];

  const stepsFromBest = (cell: Cell): number =>
    cell.reduce((steps, step, i) => steps + Math.abs(step - best.cell[i]), 0);
  const namesOf = (cell: Cell): string =>
    keyOf(cell.filter((_, i) => !problem.choices[i].numberAt));
  const seen = new Set<string>();
  return ranking
    .filter(({ index, cell, cost, shortfall }) => {
      const isFirstOfNames = !seen.has(namesOf(cell)) && Boolean(seen.add(namesOf(cell)));
      const isRival =
        isFirstOfNames && shortfall === 0 && cost - best.cost <= RIVAL_SHARE * Math.abs(best.cost);
      const isStepCheaper =
        stepsFromBest(cell) === 1 && namesOf(cell) === namesOf(best.cell) && cost < best.cost;
      return !all[index].isConfirmed && (isRival || isStepCheaper);
    })
    .map(({ cell }) => cell);
}

/** Another name is further than any number. */
function distance({ choices }: Problem, a: Cell, b: Cell): number {
  return choices.reduce((total, choice, i) => {
    if (!choice.numberAt) return total + Number(a[i] !== b[i]) * choices.length;
    return total + Math.abs(positionOf(choice, a[i], 'log') - positionOf(choice, b[i], 'log'));
  }, 0);
}

/** The interval is the confirmed cell's, since replications differ more on a sample. */
function shifted({ mean, n }: Summary, rough?: Summary, exact?: Summary): Summary {
  if (!rough || !exact) return { mean, stddev: null, ci95: null, n };
  const by = mean - rough.mean;
  return {
    ...exact,
    mean: exact.mean + by,
    ci95: exact.ci95 && [exact.ci95[0] + by, exact.ci95[1] + by],
  };
}
