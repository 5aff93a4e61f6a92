import { Random } from '../src/engine/core/random.js';
import { Inputs } from '../src/engine/core/trace-ref.js';
import { layered } from '../src/engine/models/layered/index.js';
import { cpuSeconds, report } from './harness.js';

const REQUESTS = 2_000_000;

/** Processor seconds of one whole run: drawing the catalogue, placing, solving and reporting. */
function secondsOf(written: object, runs = 1): number {
  const params = layered.params.parse({ originLink: '150Mbit/s', cacheSize: '54GB', ...written });
  const work = (): void => {
    for (let seed = 0; seed < runs; seed++) layered.run(params, new Inputs(), new Random(seed));
  };
  return cpuSeconds(work) / runs;
}

const analytic = secondsOf({}, 100);
report({ name: 'analytic, 1000 videos', value: analytic * 1e3, unit: 'ms', atMost: 5 });

const shadowPrice = secondsOf({ placement: 'shadow-price' }, 20);
report({ name: 'shadow-price, 1000 videos', value: shadowPrice, unit: 's', atMost: 0.3 });

const simulation = { method: 'simulation', workload: { requests: REQUESTS } };
report({
  name: 'simulation',
  value: REQUESTS / secondsOf(simulation) / 1e6,
  unit: 'M requests/s',
  atLeast: 2,
});
report({
  name: 'simulation with a queue, and again without it for the gain',
  value: REQUESTS / secondsOf({ ...simulation, queue: {} }) / 1e6,
  unit: 'M requests/s',
});

const byLoss = {
  layerShape: { film: 'lambs' },
  vbr: { admission: 'loss-probability' },
  workload: { requests: 20_000 },
};
report({
  name: 'simulation with admission by loss probability',
  value: byLoss.workload.requests / secondsOf(byLoss) / 1e3,
  unit: 'k requests/s',
});
