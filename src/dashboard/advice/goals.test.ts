import { expect, it } from 'vitest';
import { readGoals, writeGoals } from './goals.js';

it.each([
  ['  ', []],
  ['85%', ['byteHitRatio>=85%']],
  ['85', ['byteHitRatio>=85%']],
  ['0.85', ['byteHitRatio>=0.85']],
  ['90%, p95OriginRate <= 2 Gbit/s', ['byteHitRatio>=90%', 'p95OriginRate <= 2 Gbit/s']],
  ['hitRatio>=90% and byteOffload>=80%', ['hitRatio>=90%', 'byteOffload>=80%']],
  // A decimal comma stays in its goal, for the server to name.
  ['85,5%', ['byteHitRatio>=85,5%']],
])('reads %j', (text, goals) => {
  expect(readGoals(text)).toEqual(goals);
});

it('writes goals of either form so that they read back', () => {
  const text = writeGoals(['hitRatio>=90%', { metric: 'costPerMonth', atMost: 0 }]);
  expect(readGoals(text)).toEqual(['hitRatio>=90%', 'costPerMonth<=0']);
});
