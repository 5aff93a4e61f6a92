import { on } from 'node:events';
import { type MessagePort, Worker } from 'node:worker_threads';
import type { ReadShare, ShareTask } from './read-share.js';

/** Reads shares in the order given. It rejects if it cannot, and is then of no more use. */
export type Helper = (task: ShareTask) => Promise<ReadShare>;

/** A helper in a thread of its own, which loads at once and lasts until `signal` aborts. */
export function startHelper(signal: AbortSignal): Helper {
  const worker = new Worker(new URL('./share.thread.js', import.meta.url), { execArgv: [] });
  signal.addEventListener('abort', () => void worker.terminate());
  const ending = new AbortController();
  worker.on('error', (error) => ending.abort(error)).on('exit', () => ending.abort());
  return helperAt(worker, ending.signal);
}

/** The helper that answers at a port until it has `ended`. */
export function helperAt(port: Worker | MessagePort, ended: AbortSignal): Helper {
  const answers = on(port as Worker, 'message', { signal: ended });
  return async (task) => {
    port.postMessage(task);
    const answer = await answers.next();
    if (answer.done) throw ended.reason;
    return answer.value[0] as ReadShare;
  };
}
