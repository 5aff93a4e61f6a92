// How often a sampled log's intervals hold the whole log's hit ratios, and how wide they are.
import { Random } from '../src/engine/core/random.js';
import { Inputs } from '../src/engine/core/trace-ref.js';
import type { RequestTrace } from '../src/engine/core/trace.js';
import { replay } from '../src/engine/models/replay/index.js';
import { runModel } from '../src/engine/models/run-model.testing.js';
import { mean } from '../src/engine/statistics/summary.js';
import { requestsOf } from '../src/engine/workload/request-trace.js';
import { sampleOf } from '../src/engine/workload/sampling.testing.js';
import { report } from './harness.js';

const CACHES = [
  ['lru', '3GB'],
  ['lru', '25GB'],
  ['s3fifo', '25GB'],
  ['lru', '70GB'],
];
const DRAWS = 40;

const held: Record<'enough' | 'few', number[]> = { enough: [], few: [] };
for (const zipf of [0.6, 0.9, 1.15]) {
  const workload = { objects: 60_000, zipf, requests: 200_000, arrivalRate: 1 };
  const whole = requestsOf({ workload }, new Inputs(), new Random(zipf));
  const samples = Array.from({ length: DRAWS }, (_, draw) => sampleOf(whole, 0.1, `s${draw}`));
  for (const [policy, cacheSize] of CACHES) {
    const params = { workload: { trace: 'log' }, policy, cacheSize, warmup: 20_000 };
    const play = (log: RequestTrace): ReturnType<typeof runModel> =>
      runModel(replay, params, { traces: { log } });
    const [truth, ...estimates] = [whole, ...samples].map(play);
    for (const metric of ['hitRatio', 'byteHitRatio']) {
      const reaches = estimates.map(({ intervals, codes }) => {
        const [low, high] = intervals?.[metric] ?? [1, 0];
        const isHeld = low <= truth.metrics[metric] && truth.metrics[metric] <= high;
        held[codes.includes('small-sample') ? 'few' : 'enough'].push(Number(isHeld));
        return (high - low) / 2;
      });
      const name = `Zipf ${zipf}, ${policy} in ${cacheSize}, ${metric}: reach to each side`;
      report({ name, value: 100 * mean(reaches), unit: 'points' });
    }
  }
}
for (const [objects, outcomes] of Object.entries(held)) {
  const name = `held, of ${outcomes.length} with ${objects} objects in the scaled cache`;
  report({ name, value: 100 * mean(outcomes), unit: '%' });
}
