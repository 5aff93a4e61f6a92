import { parentPort } from 'node:worker_threads';
import { ShareReader } from './read-share.js';

if (parentPort) await new ShareReader(parentPort).run();
