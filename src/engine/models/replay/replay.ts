import { lastPassing } from '../../structures/search.js';
import { TimeSeries } from '../../statistics/time-series.js';
import type { RequestTrace } from '../../core/trace.js';
import { type Batch, type BatchCache, HIT, WRITTEN } from '../../policies/batch/batch-cache.js';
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
export function cachePlayer(log: RequestTrace, cache: BatchCache, missed?: Uint8Array): Player {
  const outcomes = new Uint8Array(BATCH_ROWS);
  return (from, to) => {
    const tally = { requests: to - from, hits: 0, requestedBytes: 0, hitBytes: 0, writtenBytes: 0 };
    for (let start = from; start < to; start += BATCH_ROWS) {
      const end = Math.min(start + BATCH_ROWS, to);
      const batch = {
        objects: log.objects.subarray(start, end),
        sizes: log.sizes.subarray(start, end),
        outcomes,
      };
      cache.play(batch);
      addUp(batch, tally);
      if (missed) markMisses(batch, missed, start);
    }
    return tally;
  };
}

function addUp({ objects, sizes, outcomes }: Batch, tally: Tally): void {
  let { hits, requestedBytes, hitBytes, writtenBytes } = tally;
  for (let row = 0; row < objects.length; row++) {
    // Numbers, since the processor would guess a branch wrong as often as not.
    const hit = Number(outcomes[row] === HIT);
    hits += hit;
    requestedBytes += sizes[row];
    hitBytes += hit * sizes[row];
    writtenBytes += Number(outcomes[row] === WRITTEN) * sizes[row];
  }
  Object.assign(tally, { hits, requestedBytes, hitBytes, writtenBytes });
}

function markMisses({ objects, outcomes }: Batch, missed: Uint8Array, start: number): void {
  for (let row = 0; row < objects.length; row++)
    missed[start + row] = Number(outcomes[row] !== HIT);
}
