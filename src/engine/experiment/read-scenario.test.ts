import { expect, it } from 'vitest';
import { modelNamed } from '../models/registry.js';
import { parseGoalText, readMetricGoal } from './metric-goal.js';
import { Plan } from './plan.js';

const params = { cacheSize: '1GB' };
const plan = (rest) => new Plan({ model: 'replay', params, ...rest });

it('reads names, counts and percentages as people type them', () => {
  const typed = plan({
    model: 'REPLAY',
    params: {
      cacheSize: '10 gb',
      workload: { objects: '20k', requests: '1.5M' },
      warmup: '5k',
      admission: { name: 'Probabilistic', probability: '85%' },
    },
    sweep: { policy: ['LRU', 'S3-FIFO'] },
    replications: '2',
  });
  expect(typed.scenario).toMatchObject({ model: 'replay', replications: 2 });
  expect(typed.point(1)).toMatchObject({
    swept: { policy: 's3fifo' },
    params: {
      cacheSize: 1e10,
      workload: { objects: 20_000, requests: 1_500_000 },
      admission: { name: 'probabilistic', probability: 0.85 },
    },
  });
});

it("leaves a trace's name alone", () => {
  const named = plan({ params: { ...params, workload: { trace: '20k' } } });
  expect(named.validate()[0].ref.source).toBe('20k');
});

it.each([
  [{ cacheSize: '1GB' }, /^cacheSize: .*belongs at params.cacheSize/],
  [{ params: { zipf: 1 } }, /^params.zipf: .*params: { workload: { zipf: ... } }/],
  [{ params: { 'workload.zipf': 1 } }, /params: { workload: { zipf: ... } }/],
  [{ params: { workload: { cacheSize: 1 } } }, /belongs at params.cacheSize/],
  [{ params: { sweep: {} } }, /^params.sweep: .*at the top/],
  [{ params: { cacheSize: [1, 2] } }, /write sweep: { cacheSize/],
  [{ sweep: { zipf: [1, 2] } }, /^sweep.zipf: .*write workload.zipf$/],
  [{ sweep: { 'params.cacheSize': [1] } }, /^sweep.params.cacheSize: .*write cacheSize$/],
  [{ sweep: { workload: { zipf: [1] } } }, /^sweep.workload.zipf: .*write workload.zipf:/],
  [{ sweep: { params: { cacheSize: [1] } } }, /write cacheSize:/],
  [{ sweep: { seed: [1, 2] } }, /^sweep.seed: .*at the top/],
  [{ solve: { vary: 'zipf' } }, /^solve.vary: .*write workload.zipf$/],
  [{ params: { ...params, workload: { zipf: '0,9' } } }, /has a comma; write 0.9$/],
  [{ params: { ...params, workload: { arrivalRate: '50%' } } }, /expected a number, not "50%"/],
])('gives one error for %j', (rest, message) => {
  const issues = [expect.anything()];
  expect(() => plan(rest).validate()).toThrow(message);
  expect(() => plan(rest).validate()).toThrow(expect.objectContaining({ issues }));
});

it.each([
  ['byteHitRatio>=85%', { metric: 'byteHitRatio', bound: 'atLeast', target: 0.85 }],
  [' meanoriginrate < 5 gbps', { metric: 'meanOriginRate', bound: 'atMost', target: 5e9 }],
  ['misses<=20k', { metric: 'misses', bound: 'atMost', target: 20_000 }],
])('reads the goal %s', (text, goal) => {
  expect(readMetricGoal(modelNamed('replay'), parseGoalText(text, 'goal'), 'goal')).toEqual(goal);
});
