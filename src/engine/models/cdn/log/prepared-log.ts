import { CacheStatus } from '../../../core/cache-status.js';
import type { NumberColumn, RequestTrace } from '../../../core/trace.js';
import { largest, percentile } from '../../../statistics/summary.js';
import { sortByTime } from '../../../structures/sort-by-time.js';
import { LoggedFiles } from './logged-files.js';

/** What the model needs of a log, whatever the parameters. */
export interface PreparedLog {
  readonly log: RequestTrace;
  readonly files: LoggedFiles;
  /** When the requests arrived, in order, in seconds from the first. */
  readonly arrivals: NumberColumn;
  /** The row of each arrival; left out where the rows are in that order. */
  readonly order?: Uint32Array;
  /** How far into a second of the servers' clocks the first arrival lies. */
  readonly clockPhase: number;
  /** The rows of each logged edge, from edge 1; empty if the log names none. */
  readonly rowsByEdge: Float64Array;
  /** The median response time of the logged misses. */
  readonly missTime?: number;
}

/** In a longer log, times that are all whole seconds were cut short by its format. */
const COARSE_ROWS = 100;
const MOST_MISSES_READ = 100_000;

const prepared = new WeakMap<RequestTrace, PreparedLog>();

/** Worked out once for each trace. */
export function prepareLog(log: RequestTrace): PreparedLog {
  let known = prepared.get(log);
  if (!known) {
    const { first, ...arrivals } = arrivalsOf(log);
    const clockTime = log.startTime ?? 0;
    known = {
      log,
      files: new LoggedFiles(log),
      ...arrivals,
      clockPhase: clockTime + first - Math.floor(clockTime + first),
      rowsByEdge: rowsByEdge(log),
      missTime: medianMissTime(log),
    };
    prepared.set(log, known);
  }
  return known;
}

function arrivalsOf(
  log: RequestTrace,
): Pick<PreparedLog, 'arrivals' | 'order'> & { first: number } {
  const { times, responseTimes } = log;
  if (!responseTimes) return { arrivals: times, first: 0 };
  const isCoarse = times.length > COARSE_ROWS && times.every(Number.isInteger);
  const arrivals = isCoarse
    ? spreadOverSeconds(times)
    : log.timeIs === 'end' && new Float64Array(times);
  if (!arrivals) return { arrivals: times, first: 0 };
  if (log.timeIs !== 'end') return { arrivals, first: 0 };

  const order = new Uint32Array(times.length);
  for (let row = 0; row < order.length; row++) {
    order[row] = row;
    // In whole microseconds, so that requests that began together keep the log's order.
    arrivals[row] = Math.round((arrivals[row] - responseTimes[row]) * 1e6);
  }
  sortByTime(arrivals, [order]);
  const first = arrivals[0];
  for (let place = 0; place < order.length; place++)
    arrivals[place] = (arrivals[place] - first) / 1e6;
  return { arrivals, order, first: first / 1e6 };
}

/** Left at the start of their second, the requests in it would all meet during one fetch. */
function spreadOverSeconds(times: NumberColumn): Float64Array {
  const spread = new Float64Array(times.length);
  for (let first = 0, end = 0; first < times.length; first = end) {
    while (times[end] === times[first]) end++;
    for (let row = first; row < end; row++)
      spread[row] = times[row] + (row - first) / (end - first);
  }
  return spread;
}

function rowsByEdge({ edges }: RequestTrace): Float64Array {
  const rows = new Float64Array(edges ? largest(edges) : 0);
  for (const edge of edges ?? []) if (edge > 0) rows[edge - 1]++;
  return rows;
}

function medianMissTime({ cacheStatuses, responseTimes }: RequestTrace): number | undefined {
  if (!cacheStatuses || !responseTimes) return undefined;
  const isFetch = (row: number): boolean =>
    cacheStatuses[row] === CacheStatus.miss || cacheStatuses[row] === CacheStatus.expired;
  let misses = 0;
  for (let row = 0; row < cacheStatuses.length; row++) if (isFetch(row)) misses++;
  const stride = Math.ceil(misses / MOST_MISSES_READ);
  const times: number[] = [];
  for (let row = 0, seen = 0; row < cacheStatuses.length; row++) {
    if (isFetch(row) && seen++ % stride === 0) times.push(responseTimes[row]);
  }
  return misses > 0 ? percentile(new Float64Array(times).sort(), 0.5) : undefined;
}
