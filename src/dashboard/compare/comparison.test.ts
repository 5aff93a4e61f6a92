import { expect, it } from 'vitest';
import { differences, matchPoints } from './comparison.js';

const experiment = (params, points, traceIds = []) => ({
  experiment: { sweepKeys: Object.keys(points[0]) },
  definition: { scenario: { model: 'replay', seed: 1 }, params, traceIds },
  points: points.map((params) => ({ params })),
});

it('matches a swept value with the same value where it is fixed', () => {
  const swept = experiment({ policy: { name: 'lru' } }, [{ policy: 'lru' }, { policy: 'fifo' }]);
  const fixed = experiment({ policy: { name: 'fifo' } }, [{}]);
  expect(matchPoints([swept, fixed])).toEqual([
    { params: { policy: 'lru' }, points: [swept.points[0]] },
    { params: { policy: 'fifo' }, points: [swept.points[1], fixed.points[0]] },
  ]);
  expect(differences([swept, fixed])).toEqual([]);
});

it('shows that one name stood for two traces', () => {
  const nights = ['a', 'b'].map((id) => experiment({ workload: { trace: 'log' } }, [{}], [id]));
  expect(differences(nights)).toEqual([['traces', [['a'], ['b']]]]);
});
