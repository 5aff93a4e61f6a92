import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { Random } from '../../core/random.js';
import { Inputs, TraceRef } from '../../core/trace-ref.js';
import type { RequestTrace } from '../../core/trace.js';
import { Plan } from '../../experiment/plan.js';
import { runTask } from '../../experiment/run-task.js';
import { BatchLru } from '../../policies/batch/batch-lru.js';
import { Cache } from '../../policies/cache.js';
import { requestLog, runModel } from '../run-model.testing.js';
import { replay } from './index.js';
import { lruProfile } from './lru-profile.js';

afterEach(() => vi.restoreAllMocks());

const inputsWith = (log: RequestTrace) =>
  new Inputs(new Map([[new TraceRef('requests', 'log').key, log]]));
const planOf = (params: object, rest: object) =>
  new Plan({ model: 'replay', params: { workload: { trace: 'log' }, ...params }, ...rest });

/** How many of a plan's runs go through a cache. */
function cachesUsed(plan: Plan, log: RequestTrace) {
  const spies = [Cache, BatchLru].map(({ prototype }) => vi.spyOn(prototype, 'play').mockClear());
  const inputs = inputsWith(structuredClone(log));
  for (let task = 0; task < plan.taskCount; task++) runTask(plan, task, inputs);
  return new Set(spies.flatMap(({ mock }) => mock.contexts)).size;
}

/** Objects keep their sizes, except in the rows that `changes` picks. */
const anyLog = fc
  .tuple(
    fc.array(fc.nat(15), { minLength: 20, maxLength: 200, size: 'max' }),
    fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 60 })), {
      minLength: 16,
      maxLength: 16,
    }),
    fc.array(fc.nat(400), { maxLength: 2 }),
  )
  .map(([objects, sizes, changes]) =>
    requestLog(
      objects.map((object, row) => [
        row >> 1,
        object,
        sizes[object] + (changes.includes(row) ? 5 : 0),
      ]),
    ),
  );

it('gives a sweep the metrics, details and warnings of one run for each size', () => {
  const axis = fc.constantFrom(
    { cacheSize: [0, 5, 30, 60, 61, 100, 150, 900] },
    { cacheObjects: [0, 1, 2, 5, 9, 16] },
  );
  const params = fc.record({
    warmup: fc.constantFrom(0, 7, '3s'),
    workload: fc.constantFrom({ trace: 'log' }, { trace: 'log', requests: 18, arrivalRate: 2 }),
  });
  const property = fc.property(anyLog, params, axis, (log, params, sweep) => {
    const plan = planOf(params, { sweep });
    const inputs = inputsWith(log);
    for (let task = 0; task < plan.taskCount; task++) {
      const alone = planOf({ ...params, ...plan.point(task).swept }, {});
      expect(runTask(plan, task, inputs)).toEqual(
        runTask(alone, 0, inputsWith(structuredClone(log))),
      );
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

it('gives each warm-up of a sweep its own ceilings', () => {
  const log = requestLog([0, 1, 0, 2].map((object, row) => [row, object, 10 + object]));
  const plan = planOf({ cacheSize: 99 }, { sweep: { warmup: [0, 1, 2] } });
  const inputs = inputsWith(log);
  const ceilings = [0, 1, 1, 2, 0]
    .map((task) => replay.run(plan.point(task).params, inputs, new Random(1)))
    .map(({ ceilings }) => ceilings.hitRatio);
  expect(ceilings).toEqual([1 - 3 / 4, 1 - 2 / 3, 1 - 2 / 3, 1 - 1 / 2, 1 - 3 / 4]);
});

const LOG = requestLog(Array.from({ length: 60 }, (_, row) => [row, (row * row) % 11, 10]));
const SIZES = [10, 20, 30, 40, 50, 60];

it.each([
  ['a sweep', {}, { sweep: { cacheSize: SIZES } }, 0],
  [
    'a sweep of a log that is cut short',
    { workload: { trace: 'log', requests: 30 } },
    { sweep: { cacheSize: SIZES } },
    0,
  ],
  [
    'a search',
    {},
    { solve: { vary: 'cacheSize', between: [10, 9000], metric: 'hitRatio', atLeast: 0.5 } },
    0,
  ],
  [
    'a synthetic log',
    { workload: { objects: 9, requests: 50 } },
    { sweep: { cacheObjects: SIZES } },
    1,
  ],
  [
    'runs that nothing foretold',
    { cacheSize: 30 },
    { sweep: { warmup: [0, 1, 2, 3, 4, 5, 6] } },
    4,
  ],
  ['sizes that hold no object', {}, { sweep: { cacheSize: [8, 9, ...SIZES] } }, 2],
  ['an admission filter', { admission: 'second-hit' }, { sweep: { cacheSize: SIZES } }, 6],
  ['another policy', { policy: 'fifo' }, { sweep: { cacheSize: SIZES } }, 6],
])('plays %s through only the caches that it needs', (_, params, rest, caches) => {
  expect(cachesUsed(planOf(params, rest), LOG)).toBe(caches);
});

it('profiles a log as replay would, up to a size that holds it all', () => {
  const property = fc.property(anyLog, (log) => {
    const points = lruProfile(log, 1000);
    expect(points.map(({ capacity }) => capacity)).toEqual([
      1, 2, 5, 10, 20, 50, 100, 200, 500, 1000,
    ]);
    for (const { capacity, ...ratios } of points) {
      const params = { workload: { trace: 'log' }, cacheSize: capacity };
      expect(
        runModel(replay, params, { traces: { log: structuredClone(log) } }).metrics,
      ).toMatchObject(ratios);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});
