import { once } from 'node:events';
import { type MessagePort, Worker } from 'node:worker_threads';
import type { ReadShare, ShareTask } from './read-share.js';

/** Reads shares, one at a time. It rejects if it cannot, and is then of no more use. */
export type Helper = (task: ShareTask) => Promise<ReadShare>;

/** A helper in a thread of its own, which loads at once and lasts until `signal` aborts. */
export function startHelper(signal: AbortSignal): Helper {
  const worker = new Worker(new URL('./share.thread.js', import.meta.url), { execArgv: [] });
  signal.addEventListener('abort', () => void worker.terminate());
  const ended = new Promise<never>((_, reject) => worker.on('error', reject).on('exit', reject));
  return helperAt(worker, ended);
}

/** The helper that answers at a port until it has `ended`. */
export function helperAt(port: Worker | MessagePort, ended: Promise<never>): Helper {
  ended.catch(() => undefined);
  return async (task) => {
    port.postMessage(task);
    const [share] = await Promise.race([once(port as Worker, 'message'), ended]);
    return share as ReadShare;
  };
}
