import { setImmediate as nextTurn } from 'node:timers/promises';

let last: Promise<void> = Promise.resolve();

/** Waits for a turn of the event loop of its own, so that requests are answered between steps. */
export function pace(): Promise<void> {
  return (last = last.then(() => nextTurn()));
}
