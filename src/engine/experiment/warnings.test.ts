import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Plan } from './plan.js';
import { finishPoint, summariseRuns } from './point-result.js';
import { addToTally, talliedWarnings } from './warning-tally.js';

const slips = (rest) => {
  const plan = new Plan({ model: 'edge', ...rest });
  const heads = Array.from({ length: plan.pointCount }, (_, index) => plan.head(index));
  return heads.map(({ warnings }) => warnings.map(({ message }) => message).join());
};
const solve = { vary: 'cacheSize', between: [1, '1TB'], metric: 'hitRatio', atLeast: 0.6 };

it.each([
  [{ params: { cacheSize: 500 } }, /cacheSize is only 500 B.*500GB/],
  [{ params: { cacheSize: '1B' } }, /only 1 B/],
  [{ params: { originLink: 10 } }, /originLink is only 10 bit\/s/],
  [{ params: { workload: { zipf: 8 } } }, /workload.zipf is 8/],
  [{ sweep: { cacheSize: { from: 0, to: 100, steps: 2 } } }, /only 100 B/],
  [{ solve: { ...solve, atLeast: 60 } }, /write 60% or 0.6/],
  [
    { solve: { ...solve, metric: 'blockingProbability', atLeast: undefined, atMost: 1 } },
    /write 1%/,
  ],
])('calls %j a slip', (rest, message) => {
  expect(slips(rest)[0]).toMatch(message);
});

it.each([
  { params: { cacheSize: 0 } },
  { params: { cacheSize: '500B' } },
  { params: { cacheSize: 1 }, sweep: { cacheSize: [0, '1GB'] } },
  { sweep: { cacheSize: { from: 1, to: '1TB', steps: 3, scale: 'log' } } },
  { solve },
])('finds no slip in %j', (rest) => {
  expect(slips(rest).join('')).toBe('');
});

it('blames the cold start for a goal only above its ceiling', () => {
  const codes = (target) => {
    const goals = [{ metric: 'hitRatio', bound: 'atLeast', target } as const];
    const run = { metrics: { hitRatio: 0.5 }, remarks: { ceilings: { hitRatio: 0.9 } } };
    return finishPoint({ params: {}, warnings: [], goals }, [run]).warnings?.map(
      ({ code }) => code,
    );
  };
  expect([0.9, 0.91, 60].map(codes)).toEqual([undefined, ['cold-start'], undefined]);
});

it('does not let replications shrink the interval of a sample', () => {
  const remarks = { intervals: { y: [0.4, 0.7] as const } };
  const summary = (count) =>
    summariseRuns(Array(count).fill({ y: 0.5 }), Array(count).fill(remarks)).y;
  expect([summary(1).ci95, summary(2).ci95]).toEqual([remarks.intervals.y, remarks.intervals.y]);
});

it('tallies the same in whatever order and batches the points finish', () => {
  const warning = fc.record({
    code: fc.constantFrom('reader' as const, 'short-run' as const),
    message: fc.constantFrom('a', 'b', 'c', 'd', 'e', 'only 1 s', 'only 20 min'),
  });
  const lists = fc.array(fc.array(warning, { maxLength: 3 }), { maxLength: 250, size: 'max' });
  const property = fc.property(lists, fc.integer({ min: 1, max: 7 }), (warnings, batches) => {
    const points = warnings.map((own, index) => ({ index, warnings: own }));
    const parts = Array.from({ length: batches }, (_, part) =>
      points.filter(({ index }) => index % batches === part),
    );
    const whole = talliedWarnings(addToTally({}, points));
    expect(talliedWarnings(parts.reverse().reduce(addToTally, {}))).toEqual(whole);
    for (const { code, pointCount } of whole) {
      expect(pointCount).toBe(
        warnings.filter((own) => own.some((one) => one.code === code)).length,
      );
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
