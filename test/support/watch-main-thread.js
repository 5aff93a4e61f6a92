// Loaded into a server on Linux. At each SIGUSR2 it prints the most processor time that its main
// thread has spent, since the last, without a break. Unlike the clock, a busy machine leaves it be.
import { readFileSync } from 'node:fs';
import { setInterval } from 'node:timers';
import { isMainThread } from 'node:worker_threads';

const usedMs = () => parseInt(readFileSync('/proc/thread-self/schedstat', 'utf8')) / 1e6;

if (isMainThread) {
  let [before, longest] = [usedMs(), 0];
  setInterval(() => {
    const now = usedMs();
    [before, longest] = [now, Math.max(longest, now - before)];
  }, 2).unref();
  process.on('SIGUSR2', () => {
    console.log(`held ${longest}`);
    longest = 0;
  });
}
