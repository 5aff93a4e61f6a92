import { setImmediate as settle } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { ThreadPool } from './thread-pool.js';

/** A pool whose borrowers hold their threads until they are told to finish. */
function poolOf(size: number) {
  const pool = new ThreadPool(size, () => ({ stop() {} }));
  const running: { teamId: string; finish: () => void }[] = [];
  const borrow = (teamId: string, signal?: AbortSignal) =>
    pool.use(() => new Promise<void>((finish) => running.push({ teamId, finish })), {
      teamId,
      signal,
    });
  return {
    borrow,
    ask: (teams: string) => [...teams].forEach((teamId) => void borrow(teamId)),
    finish(team: string) {
      const index = running.findIndex(({ teamId }) => teamId === team);
      running.splice(index, 1)[0].finish();
    },
    async holders() {
      await settle();
      return running
        .map(({ teamId }) => teamId)
        .sort()
        .join('');
    },
  };
}

it('gives one team every thread, a second its half at once, and then shrinks back', async () => {
  const pool = poolOf(4);
  pool.ask('aaaaaaaaa');
  expect(await pool.holders()).toBe('aaaa');
  pool.ask('bbb');
  expect(await pool.holders()).toBe('aaaabb');
  pool.finish('a');
  pool.finish('a');
  expect(await pool.holders()).toBe('aabb');
  pool.finish('b');
  expect(await pool.holders()).toBe('aabb');
  pool.finish('b');
  pool.finish('b');
  expect(await pool.holders()).toBe('aaaa');
});

it('stops growing at four times its size, and then serves the team that waited longest', async () => {
  const pool = poolOf(1);
  pool.ask('aabcdef');
  expect(await pool.holders()).toBe('abcd');
  pool.finish('b');
  expect(await pool.holders()).toBe('acde');
});

it('forgets a borrower that gives up', async () => {
  const pool = poolOf(1);
  const leaving = new AbortController();
  pool.ask('a');
  const left = pool.borrow('a', leaving.signal);
  leaving.abort(new Error('gone'));
  await expect(left).rejects.toThrow('gone');
  pool.finish('a');
  expect(await pool.holders()).toBe('');
});
