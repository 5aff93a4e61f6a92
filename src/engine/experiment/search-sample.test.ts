import { expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { Inputs, TraceRef } from '../core/trace-ref.js';
import { summarise } from '../statistics/summary.js';
import { nextAttempts } from '../optimize/next-step.js';
import { bruteForce, puzzle } from '../optimize/problems.testing.js';
import { ranked } from '../optimize/ranking.js';
import { confirmStep } from './first-meeting.js';
import { Plan } from './plan.js';
import { runTask } from './run-task.js';
import { searchSampleRate } from './search-sample.js';

function largeLog(rows: number) {
  const random = new Random(1);
  const objectCount = 50_000;
  const objects = Int32Array.from({ length: rows }, () => objectCount * random.uniform() ** 3);
  const sizes = Uint32Array.from(objects, (object) => 1000 + (object % 97) * 20);
  const times = Uint32Array.from(objects, (_, row) => row);
  const log = { kind: 'requests', objectCount, sampleRate: 1, times, objects, sizes } as const;
  return new Inputs(new Map([[new TraceRef('requests', 'log').key, log]]));
}

const inputs = largeLog(1_000_000);
const workload = { trace: 'log' };

it('solves on a sample, to the very step that the whole log asks for', () => {
  const scenario = { model: 'replay', params: { workload, policy: 'fifo' } };
  const solve = { vary: 'cacheSize', between: ['1MB', '100MB'], metric: 'hitRatio', atLeast: 0.6 };
  const { solution, runs } = runTask(new Plan({ ...scenario, solve }), 0, inputs);
  expect(solution.note).toBe('Sought on 10% of the objects, and confirmed on the whole log.');
  const cacheSize = [solution.value - solution.precision, solution.value];
  const around = new Plan({ ...scenario, sweep: { cacheSize } });
  expect(runTask(around, 0, inputs).runs[0].hitRatio).toBeLessThan(0.6);
  expect(runTask(around, 1, inputs).runs).toEqual(runs);
  expect(runs[0].hitRatio).toBeGreaterThanOrEqual(0.6);
});

it.each([
  ['replay', { cacheSize: 1, policy: 'sieve' }, 0.1],
  ['replay', { cacheSize: 1, policy: 'lru' }, undefined],
  ['cdn', {}, 0.1],
  ['cdn', { originLink: '1Gbit/s' }, undefined],
  ['edge', {}, undefined],
])('samples %s with %j at %s', (model, params, rate) => {
  const plan = new Plan({ model, params: { workload, ...params } });
  expect(searchSampleRate(plan.model, plan.point(0).params, inputs)).toBe(rate);
  expect(searchSampleRate(plan.model, plan.point(0).params, largeLog(1000))).toBeUndefined();
});

it('confirms the first step that meets, however wrong the guess and the slope', () => {
  const random = new Random(2);
  for (let round = 0; round < 500; round++) {
    const heights = Array.from({ length: 1000 }, () => random.below(60) ** 2).sort((a, b) => a - b);
    const [target, slope] = [random.below(3700), 10 ** random.between(-2, 3)];
    const tried = new Set();
    const marginAt = (step) => (tried.add(step), heights[step] - target);
    const first = heights.findIndex((height) => height >= target);
    expect(confirmStep(random.below(1000), slope, 999, marginAt) ?? -1).toBe(first);
    expect(tried.size).toBeLessThan(40);
  }
});

it.each([
  [0, 0.03],
  [1, -0.03],
  [2, 0.05],
  [4, -0.05],
  [5, 0.02],
])('optimizes grid %i on a sample that is out by %f, with few runs on the whole', (seed, error) => {
  const given = puzzle('smooth', seed);
  const { problem, measure, allows } = given;
  const roughly = (cell) => {
    const { hitRatio, ...rest } = measure(cell);
    return { ...rest, hitRatio: summarise([hitRatio.mean * (1 + error * (1 + cell[0] / 10))]) };
  };
  const trials = [];
  for (;;) {
    const attempts = nextAttempts(problem, trials, { allows, sampleRateAt: () => 0.05 });
    if (attempts.length === 0) break;
    for (const one of attempts)
      trials.push({ ...one, metrics: (one.sampleRate ? roughly : measure)(one.cell) });
  }
  const whole = trials.filter(({ sampleRate }) => !sampleRate);
  const [[found], [optimum]] = [ranked(problem, whole), ranked(problem, bruteForce(given))];
  expect(found.shortfall).toBe(0);
  expect(found.cost).toBeLessThanOrEqual(1.02 * optimum.cost);
  expect(whole.length).toBeLessThanOrEqual(12);
  expect(trials.length).toBeLessThanOrEqual(problem.budget);
});
