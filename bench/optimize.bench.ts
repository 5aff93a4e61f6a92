// How near `optimize` comes to brute force.
import { bruteForce, puzzle, search, TRAITS } from '../src/engine/optimize/problems.testing.js';
import { ranked } from '../src/engine/optimize/ranking.js';
import { largest, mean } from '../src/engine/statistics/summary.js';
import { report } from './harness.js';

const SEEDS = Array.from({ length: 12 }, (_, nth) => 1000 + nth);

const outcomes = TRAITS.filter((trait) => trait !== 'unreachable').flatMap((trait) =>
  SEEDS.flatMap((seed) => {
    const given = puzzle(trait, seed);
    const trials = search(given);
    const [[found], [optimum]] = [trials, bruteForce(given)].map((all) =>
      ranked(given.problem, all),
    );
    if (optimum.shortfall > 0) return [];
    const excess = found.shortfall > 0 ? Infinity : found.cost / optimum.cost - 1;
    return { excess, share: trials.length / given.problem.cellCount };
  }),
);
const shares = outcomes.map(({ share }) => 100 * share);
report({
  name: `the worst of ${outcomes.length} seeded problems, over the optimum`,
  value: 100 * largest(outcomes.map(({ excess }) => excess)),
  unit: '%',
  atMost: 2,
});
report({ name: 'the share of the grid that is tried, on average', value: mean(shares), unit: '%' });
report({ name: 'the same at most', value: largest(shares), unit: '%', atMost: 20 });
