import { lastPassing } from '../../structures/search.js';
import { TimeSeries } from '../../statistics/time-series.js';
import type { RequestTrace } from '../../core/trace.js';
import type { Cache } from '../../policies/cache.js';
import type { Window } from '../../workload/warmup.js';

const COUNTERS = ['requests', 'hits', 'requestedBytes', 'hitBytes', 'writtenBytes'] as const;
export type Counter = (typeof COUNTERS)[number];
type Tally = Record<Counter, number>;

/** Rows that are prefetched together: few enough that they are all still near when played. */
const BATCH_ROWS = 512;

/** Plays some rows of a log, which follow those that it played before. */
export type Player = (from: number, to: number) => Tally;

/** Plays a whole log, and counts what follows the warm-up in windows of time. */
export function replay(
  { times }: RequestTrace,
  play: Player,
  { firstRow, start, end }: Window,
): TimeSeries<Counter> {
  const series = new TimeSeries(start, end, COUNTERS);
  play(0, firstRow);
  // A window at a go, so that the hot loop need not read the times.
  for (let from = firstRow; from < times.length;) {
    const window = series.windowAt(times[from]);
    const isInWindow = (row: number): boolean => series.windowAt(times[row]) === window;
    const to = lastPassing(isInWindow, from, times.length - 1) + 1;
    const tally = play(from, to);
    for (const counter of COUNTERS) series.totals[counter][window] = tally[counter];
    from = to;
  }
  return series;
}

/** Plays through a cache. Marks the rows that miss in `missed`, if it is given. */
export function cachePlayer(log: RequestTrace, cache: Cache, missed?: Uint8Array): Player {
  return (from, to) => playRows(log, cache, from, to, missed);
}

function playRows(
  { objects, sizes }: RequestTrace,
  cache: Cache,
  from: number,
  to: number,
  missed?: Uint8Array,
): Tally {
  let hits = 0;
  let requestedBytes = 0;
  let hitBytes = 0;
  let writtenBytes = 0;
  for (let start = from; start < to; start += BATCH_ROWS) {
    const end = Math.min(start + BATCH_ROWS, to);
    cache.prefetch(objects, start, end);
    for (let row = start; row < end; row++) {
      const object = objects[row];
      const size = sizes[row];
      requestedBytes += size;
      if (cache.lookup(object)) {
        hits++;
        hitBytes += size;
      } else {
        if (missed) missed[row] = 1;
        if (cache.insert(object, size)) writtenBytes += size;
      }
    }
  }
  return { requests: to - from, hits, requestedBytes, hitBytes, writtenBytes };
}
