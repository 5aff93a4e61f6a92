import { describe, expect, it } from 'vitest';
import { keyOf } from './cells.js';
import { bruteForce, puzzle, search, TRAITS } from './problems.testing.js';
import type { Trial } from './ranking.js';
import { nextCells } from './search.js';

/** Written apart from the search's own ranking, so that a fault there shows too. */
function leastCost({ goals, objective }, trials: Trial[]) {
  const meets = ({ metrics }: Trial) =>
    goals.every(({ metric, bound, target }) => {
      const [low, high] = metrics[metric].ci95 ?? [metrics[metric].mean, metrics[metric].mean];
      return bound === 'atLeast' ? low >= target : high <= target;
    });
  const cost = ({ cell, metrics }: Trial) =>
    objective.name === 'size' ? cell[2] + 1 : metrics.cost.mean;
  return Math.min(
    ...trials
      .filter(({ metrics }) => metrics.cost)
      .filter(meets)
      .map(cost),
  );
}

/** A seed also picks the grid. The benchmark tries many more. */
const seedsOf = (trait) => [100, 102, 104].map((seed) => seed + (TRAITS.indexOf(trait) % 2));

describe.each(TRAITS.filter((trait) => trait !== 'unreachable'))('with %s', (trait) => {
  it.each(seedsOf(trait))(
    'comes within a fiftieth of brute force in a fifth of grid %i',
    (seed) => {
      const given = puzzle(trait, seed);
      const trials = search(given);
      const optimum = leastCost(given.problem, bruteForce(given));
      expect(optimum).toBeLessThan(Infinity);
      expect(leastCost(given.problem, trials)).toBeLessThanOrEqual(1.02 * optimum);
      expect(trials.length).toBeLessThanOrEqual(given.problem.cellCount / 5);
      expect(new Set(trials.map(({ cell }) => keyOf(cell))).size).toBe(trials.length);
      expect(trials.every(({ cell }) => given.allows(cell))).toBe(true);
    },
  );
});

it.each([102, 103])('comes as close as any cell to a goal that is out of reach (%i)', (seed) => {
  const given = puzzle('unreachable', seed);
  const most = (trials: Trial[]) =>
    Math.max(
      ...trials
        .filter(({ metrics }) => metrics.blocking.mean <= 0.01)
        .map(({ metrics }) => metrics.hitRatio.mean),
    );
  expect(most(search(given))).toBeGreaterThanOrEqual(0.98 * most(bruteForce(given)));
});

it('keeps to a budget, however small', () => {
  for (const budget of [1, 2, 7, 13]) {
    const given = puzzle('smooth', 0);
    expect(search({ ...given, problem: { ...given.problem, budget } })).toHaveLength(budget);
  }
});

it('takes a search up again from its stored trials', () => {
  const given = puzzle('noise', 1);
  const whole = search(given);
  const stored = JSON.parse(
    JSON.stringify(whole.slice(0, nextCells(given.problem, [], given.allows).length)),
  );
  const next = nextCells(given.problem, stored, given.allows);
  expect(next.length).toBeGreaterThan(0);
  expect(next).toEqual(
    whole.slice(stored.length, stored.length + next.length).map(({ cell }) => cell),
  );
});
