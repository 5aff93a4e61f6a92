import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 10;

const lines = new WeakMap<object, { last: Promise<void>; sliceEnd: number }>();

/**
 * Await it before each step of a long job on the main thread. The steps of one `job` go in order,
 * and after every few milliseconds of them other requests get a turn.
 */
export function pace(job: object = lines): Promise<void> {
  const line = lines.get(job) ?? { last: Promise.resolve(), sliceEnd: 0 };
  lines.set(job, line);
  return (line.last = line.last.then(async () => {
    if (performance.now() < line.sliceEnd) return;
    await nextTurn();
    line.sliceEnd = performance.now() + SLICE_MS;
  }));
}
