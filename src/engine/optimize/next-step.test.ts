import { describe, expect, it } from 'vitest';
import { Inputs } from '../core/trace-ref.js';
import { Plan } from '../experiment/plan.js';
import { optimize as optimizeOn } from './optimize.testing.js';

const params = { workload: { objects: 100, requests: 2000 }, warmup: 500 };
const usual = {
  minimize: 'cacheObjects',
  goals: [{ metric: 'hitRatio', atLeast: '60%' }],
  vary: { policy: ['lru', 'lfu'], cacheObjects: { from: 1, to: 100 } },
};
const planOf = (change, rest = {}) =>
  new Plan({ model: 'replay', params, optimize: { ...usual, ...change }, ...rest });

const optimize = (plan: Plan) => optimizeOn(plan, new Inputs());

it('says which goal the closest point fails', () => {
  const goals = [
    ...usual.goals,
    { metric: 'writtenBytes', atMost: '1GB' },
    { metric: 'requests', atLeast: '2k' },
  ];
  const { best } = optimize(planOf({ goals }));
  expect(best).toMatchObject({
    met: false,
    unmet: [{ metric: 'requests', bound: 'atLeast', target: 2000, value: 1500 }],
    note: expect.stringContaining('fails requests at least 2,000, with 1,500'),
  });
});

it('takes the least of a parameter among points that are as good', () => {
  const vary = { cacheObjects: { from: 1, to: 1000 } };
  const { best, points } = optimize(planOf({ minimize: undefined, maximize: 'hitRatio', vary }));
  const oneLess = points.find(
    ({ params }) => params.cacheObjects === Number(best.params.cacheObjects) - 1,
  );
  expect(best.params.cacheObjects).toBeLessThanOrEqual(100);
  expect(oneLess.metrics.hitRatio.mean).toBeLessThan(best.metrics.hitRatio.mean);
});

it('passes over combinations that the model refuses', () => {
  const vary = { 'workload.requests': [100, 1000], warmup: [50, 500, 5000] };
  const plan = planOf(
    { minimize: 'misses', goals: [], vary },
    { params: { ...params, cacheObjects: 10 } },
  );
  const { best, points } = optimize(plan);
  expect(points.filter(({ error }) => !error)).toHaveLength(3);
  expect(best.params).toEqual({ 'workload.requests': 100, warmup: 50 });
});

it('lays out ranges in whole steps that end on their top', () => {
  const vary = {
    'workload.zipf': { from: 0.3, to: 0.9, precision: 0.1 },
    cacheObjects: { from: 1, to: 10, precision: 4 },
  };
  const values = planOf({ vary }).problem.choices.map(({ count, valueAt }) =>
    Array.from({ length: count }, (_, step) => valueAt(step)),
  );
  expect(values).toEqual([
    [0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9],
    [1, 5, 9, 10],
  ]);
});

describe('refuses by name', () => {
  const varying = (more) => ({ vary: { ...usual.vary, ...more } });

  it.each([
    [{ maximize: 'hitRatio' }, /exactly one of minimize and maximize/],
    [{ minimize: 'policy' }, /^optimize.minimize: .*cacheObjects, hitRatio/],
    [{ goals: [{ metric: 'hitRate', atLeast: 1 }] }, /^optimize.goals.0.metric: .*hitRatio/],
    [{ vary: {} }, /^optimize.vary: expected from 1/],
    [{ budget: 2001 }, /^optimize.budget/],
    [varying({ policy: ['lru', 'seive'] }), /^optimize.vary.policy: expected one of/],
    [varying({ polcy: ['lru'] }), /^optimize.vary.polcy: unknown key/],
    [varying({ zipf: [1] }), /write workload.zipf/],
    [varying({ cacheObjects: { from: 9, to: 1 } }), /^optimize.vary.cacheObjects: /],
    [varying({ cacheObjects: { from: 1, to: 9, precision: 0 } }), /cacheObjects.precision/],
    [varying({ cacheSize: ['1GB'] }), /cannot be combined/],
  ])('%j', (change, message) => {
    expect(() => planOf(change).validate()).toThrow(message);
  });

  it('a sweep beside it', () => {
    expect(() => planOf({}, { sweep: { admission: ['all'] } })).toThrow(/in place of sweep/);
  });
});
