import { describe, expect, it } from 'vitest';
import { failureIssues, FailureSchedule, failuresSchema } from './failures.js';
import { Random } from './random.js';
import { parseInput } from '../schema/validation.js';

const parse = (failures: object[]) => parseInput(failuresSchema('disks'), failures, 'failures');
const schedule = (failures: object[], size: number, alwaysDown = 0) =>
  new FailureSchedule(parse(failures), { size, alwaysDown }, new Random(1));

describe('FailureSchedule', () => {
  it('keeps a unit down until the last of its outages ends', () => {
    const events: string[] = [];
    const overlapping = schedule(
      [
        { at: 10, duration: 20, ids: [1, 2] },
        { at: 20, duration: 20, ids: [2], losesData: true },
      ],
      3,
    );
    const liveAt = (time: number) => {
      overlapping.advance(time, {
        onFail: (unit, losesData) => events.push(`${losesData ? 'wiped' : 'down'} ${unit}`),
        onRecover: (unit) => events.push(`up ${unit}`),
      });
      return [...overlapping.live];
    };
    expect([9, 10, 30, 40].map(liveAt)).toEqual([[0, 1, 2], [2], [0, 2], [0, 1, 2]]);
    expect(events).toEqual(['down 0', 'down 1', 'wiped 1', 'up 0', 'up 1']);
    expect(overlapping.nextTime).toBe(Infinity);
  });

  it('picks among the working units, and brings back the same ones', () => {
    const random = schedule([{ at: 1, duration: 1, count: 5 }], 10, 4);
    const before = [...random.live];
    random.advance(1);
    expect([before.length, random.live.length]).toEqual([6, 1]);
    random.advance(2);
    expect([...random.live]).toEqual(before);
  });

  it('fails the same units and more as the count grows', () => {
    const [few, many] = [3, 7].map((down) => [...schedule([], 20, down).live]);
    expect(few).toEqual(expect.arrayContaining(many));
  });
});

describe('checks on failures', () => {
  const issues = (failures: object[], alwaysDown = 0) =>
    failureIssues(parse(failures), { size: 4, alwaysDown }, 'disks').map(({ path }) => path);

  it('refuses more down at once than there are', () => {
    const first = { at: 0, duration: 5, count: 3 };
    expect(issues([first, { at: 4, count: 2 }])).toEqual(['failures.1']);
    expect(issues([first, { at: 5, count: 4 }])).toEqual([]);
    expect(issues([first], 2)).toEqual(['failures.0']);
    expect(issues([{ at: 0, ids: [5] }])).toEqual(['failures.0.ids']);
  });

  it.each([
    [{ at: 0, count: 1, ids: [1] }, 'failures.0.count'],
    [{ at: 0, ids: [1, 1] }, 'failures.0.ids'],
    [{ at: 0, losesData: true }, 'failures.0.losesData'],
    [{ at: '1GB' }, 'failures.0.at'],
  ])('refuses %j', (failure, path) => {
    expect(() => parse([failure])).toThrow(path);
  });
});
