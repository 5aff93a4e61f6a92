import { expect, it, onTestFinished, vi } from 'vitest';
import { Turns, type Turn } from './turns.js';

const isOpen = ({ gate }: Turn) => gate.state[0] === 0;

/** Lets each team in for as long as it is below its share, and gives who then runs. */
function share(threads: number, first: string, ...others: string[]) {
  const turns = new Turns(threads);
  const all = Array.from({ length: threads }, () => turns.begin(first));
  for (const team of others) while (turns.isBelowShare(team)) all.push(turns.begin(team));
  return all.flatMap((turn) => (isOpen(turn) ? turn.teamId : [])).join('');
}

it('divides the threads equally, and leaves no team without one', () => {
  expect(share(8, 'a')).toBe('aaaaaaaa');
  expect(share(8, 'a', 'b')).toBe('aaaabbbb');
  expect(share(8, 'a', 'b', 'c')).toBe('aaabbbcc');
  expect(share(3, 'a', 'b')).toBe('aab');
  expect(share(1, 'a', 'b', 'c')).toBe('abc');
});

it('holds back the newest batch of a team, and only while the thread is wanted', () => {
  const turns = new Turns(2);
  const [older, newer, guest] = ['a', 'a', 'b'].map((team) => turns.begin(team));
  expect([older, newer, guest].map(isOpen)).toEqual([true, false, true]);
  turns.end(guest);
  turns.balance();
  expect(isOpen(newer)).toBe(true);
});

it('counts only the time that a batch has had, and names a blocker once it is long', () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const turns = new Turns(1);
  const turn = turns.begin('a');
  expect(turns.blockers()).toEqual([]);
  vi.advanceTimersByTime(10_000);
  expect(turns.blockers()).toEqual(['a']);
  turns.begin('b');
  vi.advanceTimersByTime(10_000);
  expect(turn.seconds).toBe(15);
});
