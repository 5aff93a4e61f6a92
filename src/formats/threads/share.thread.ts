import { on } from 'node:events';
import { parentPort } from 'node:worker_threads';
import { readShare, type ShareTask } from './read-share.js';

if (parentPort) {
  for await (const [task] of on(parentPort, 'message')) {
    parentPort.postMessage(await readShare(task as ShareTask));
  }
}
