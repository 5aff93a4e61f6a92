import { setTimeout as sleep } from 'node:timers/promises';
import { isDatabaseAway } from '../platform/database/database.js';

const RETRY_MS = 1000;
const TRIES = 5;

/**
 * Tries a step until it works, since a result may have taken an hour. It waits out an outage of
 * any length. Any other error may be passing too, so it is thrown only when it keeps coming.
 */
export async function persist<T>(step: () => Promise<T>, signal: AbortSignal): Promise<T> {
  for (let failures = 0; ; await sleep(RETRY_MS * Math.max(1, failures))) {
    try {
      return await step();
    } catch (error) {
      if (signal.aborted || (!isDatabaseAway(error) && ++failures === TRIES)) throw error;
    }
  }
}
