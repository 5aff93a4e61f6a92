import { parentPort, workerData } from 'node:worker_threads';
import { readShare, type ShareTask } from './read-share.js';

parentPort?.postMessage(await readShare(workerData as ShareTask));
