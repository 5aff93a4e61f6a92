import { describe, expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { summarise } from '../statistics/summary.js';
import { Inputs } from '../core/trace-ref.js';
import type { Goal } from './goal.js';
import { Plan } from './plan.js';
import { runTask } from './run-task.js';
import { seekGoal } from './seek-goal.js';

const GOAL: Goal = {
  vary: 'x',
  param: { whole: true },
  low: 0,
  high: 100,
  precision: 1,
  want: 'smallest',
  metric: 'y',
  bound: 'atLeast',
  target: 50,
};

const seek = (goal: Partial<Goal>, samples: (x: number) => number[]) =>
  seekGoal({ ...GOAL, ...goal }, (x) => ({ outcome: x, summary: summarise(samples(x)) }));

it('finds what a scan of every value finds, on random staircases', () => {
  const random = new Random(1);
  for (let round = 0; round < 300; round++) {
    const high = 1 + random.below(200);
    const heights = Array.from({ length: high + 1 }, () => random.below(50)).sort((a, b) => a - b);
    const target = heights[random.below(high + 1)];
    const smallest = seek({ high, target }, (x) => [heights[x]]);
    const largest = seek({ high, target, bound: 'atMost', want: 'largest' }, (x) => [heights[x]]);
    expect(smallest.solution).toMatchObject({
      value: heights.indexOf(target),
      met: true,
      monotone: true,
    });
    expect(largest.solution).toMatchObject({ value: heights.lastIndexOf(target), met: true });
    expect(smallest.outcome).toBe(smallest.solution.value);
    expect(smallest.solution.evaluations).toBeLessThanOrEqual(11);
  }
});

it('judges by the cautious end of the interval', () => {
  // Two values a unit either side of x have an interval of ± 12.7.
  const noisy = (x) => [x - 1, x + 1];
  expect(seek({}, noisy).solution.value).toBe(63);
  expect(seek({ bound: 'atMost', want: 'largest' }, noisy).solution.value).toBe(37);
});

it('says when the goal is out of reach, and gives the closest value', () => {
  expect(seek({ target: 500 }, (x) => [x]).solution).toMatchObject({
    met: false,
    value: 100,
    note: expect.stringContaining('out of reach'),
  });
});

it('gives the range of a quantity in its unit', () => {
  const sizes = { param: { whole: true, unit: 'bytes' }, low: 1e6, high: 2.5e9 } as const;
  expect(seek(sizes, () => [0]).solution.note).toContain('for x from 1 MB to 2.5 GB.');
});

it('says when the metric turns round, and still finds the first crossing', () => {
  expect(seek({ target: 40 }, (x) => [50 - Math.abs(x - 50)]).solution).toMatchObject({
    value: 40,
    monotone: false,
    note: expect.stringContaining('not monotone'),
  });
});

it('finds the first value in a dip that the scan misses, wherever it lies', () => {
  for (let bottom = 0; bottom <= 1000; bottom += 37) {
    const cost = (x) => [x < bottom ? 7 * (bottom - x) : x - bottom];
    const { solution } = seek({ high: 1000, bound: 'atMost', target: 14 }, cost);
    expect(solution).toMatchObject({ met: true, value: Math.max(0, bottom - 2) });
    expect(solution.evaluations).toBeLessThan(30);
  }
});

it('gives the bottom of a dip that is not deep enough, and does not call it monotone', () => {
  const { solution } = seek({ bound: 'atMost', target: 1 }, (x) => [5 + Math.abs(x - 7)]);
  expect(solution).toMatchObject({ met: false, value: 7, monotone: false });
});

describe('in a scenario', () => {
  const base = { model: 'replay', params: { workload: { objects: 60, requests: 2000 } } };
  const solve = { vary: 'cacheObjects', between: [1, 60], metric: 'hitRatio', atLeast: 0.6 };

  it('gives the first point of a full sweep that meets the goal, with its metrics', () => {
    const sweep = new Plan({ ...base, sweep: { cacheObjects: { from: 1, to: 60, steps: 60 } } });
    const runs = Array.from(
      { length: 60 },
      (_, task) => runTask(sweep, task, new Inputs()).runs[0],
    );
    const first = runs.findIndex(({ hitRatio }) => hitRatio >= 0.6);
    expect(runTask(new Plan({ ...base, solve }), 0, new Inputs())).toMatchObject({
      solution: { value: first + 1, met: true },
      runs: [runs[first]],
    });
  });

  it.each([
    [{ metric: 'hitRate' }, /^solve.metric: .*hitRatio/],
    [{ atMost: 1 }, /exactly one of atLeast and atMost/],
    [{ between: [5, 5] }, /^solve.between/],
    [{ between: [-1, 5] }, /^solve: .*cacheObjects = -1/],
    [{ vary: 'cacheSize', between: ['1s', '2s'] }, /^solve.between: expected a quantity in bytes/],
    [{ vary: 'policy' }, /^solve: /],
    [{ precision: 0 }, /^solve.precision/],
  ])('refuses %j by name', (change, message) => {
    expect(() => new Plan({ ...base, solve: { ...solve, ...change } }).validate()).toThrow(message);
  });
});
