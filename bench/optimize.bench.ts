// How near `optimize` comes to brute force, and what searching on a sample saves.
import { Inputs, TraceRef } from '../src/engine/core/trace-ref.js';
import { Plan } from '../src/engine/experiment/plan.js';
import { runTask } from '../src/engine/experiment/run-task.js';
import { optimize } from '../src/engine/optimize/optimize.testing.js';
import { bruteForce, puzzle, search, TRAITS } from '../src/engine/optimize/problems.testing.js';
import { ranked } from '../src/engine/optimize/ranking.js';
import { largest, mean } from '../src/engine/statistics/summary.js';
import { bigLog } from './big-traces.js';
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

const log = bigLog(3_000_000, 300_000);
const inputs = new Inputs(new Map([[new TraceRef('requests', 'log').key, log]]));
const params = { workload: { trace: 'log' } };
const goal = { metric: 'byteHitRatio', atLeast: 0.6 };
const solve = (vary: string): object => ({ vary, between: ['100MB', '30GB'], ...goal });
const vary = { policy: ['fifo', 'sieve', 's3fifo'], cacheSize: { from: '100MB', to: '30GB' } };

const SEARCHES = {
  'solve, s3fifo': {
    model: 'replay',
    params: { ...params, policy: 's3fifo' },
    solve: solve('cacheSize'),
  },
  'solve, cdn': { model: 'cdn', params, solve: solve('edge.cacheSize') },
  'optimize, three policies': {
    model: 'replay',
    params,
    optimize: { minimize: 'cacheSize', goals: [goal], vary },
  },
};

function timed(plan: Plan): { seconds: number; size: number } {
  const before = process.cpuUsage();
  const size = plan.goal
    ? runTask(plan, 0, inputs).solution?.value
    : optimize(plan, inputs).best.params.cacheSize;
  return { seconds: process.cpuUsage(before).user / 1e6, size: Number(size) };
}

for (const [name, scenario] of Object.entries(SEARCHES)) {
  const plain = new Plan(scenario);
  Object.assign(plain, { model: { ...plain.model, searchesOnSample: undefined } });
  const [sampled, whole] = [timed(new Plan(scenario)), timed(plain)];
  const value = whole.seconds / sampled.seconds;
  report({ name: `${name}, 3 million requests: faster on a sample`, value, unit: 'times' });
  report({
    name: '  its answer, over that from the whole log',
    value: sampled.size / whole.size,
    unit: 'times',
  });
}
