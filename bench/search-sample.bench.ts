// What a search saves by trying its values on a sample of a large log.
import { Inputs, TraceRef } from '../src/engine/core/trace-ref.js';
import { Plan } from '../src/engine/experiment/plan.js';
import { runTask } from '../src/engine/experiment/run-task.js';
import { optimize } from '../src/engine/optimize/optimize.testing.js';
import { bigLog } from './big-traces.js';
import { report } from './harness.js';

const log = bigLog(2_000_000, 200_000);
const inputs = new Inputs(new Map([[new TraceRef('requests', 'log').key, log]]));
const params = { workload: { trace: 'log' } };
const goal = { metric: 'byteHitRatio', atLeast: 0.6 };
const solve = (vary: string): object => ({ vary, between: ['100MB', '20GB'], ...goal });
const vary = { policy: ['fifo', 'sieve', 's3fifo'], cacheSize: { from: '100MB', to: '20GB' } };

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
  report({ name: `${name}, 2 million requests: faster on a sample`, value, unit: 'times' });
  report({
    name: '  its answer, over that from the whole log',
    value: sampled.size / whole.size,
    unit: 'times',
  });
}
