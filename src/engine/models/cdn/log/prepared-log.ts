import { CacheStatus } from '../../../core/cache-status.js';
import type { NumberColumn, RequestTrace } from '../../../core/trace.js';
import { largest, percentile } from '../../../statistics/summary.js';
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
  if (log.timeIs !== 'end' || !responseTimes) return { arrivals: times, first: 0 };
  // In whole microseconds, so that requests that began together keep the log's order.
  const starts = new Float64Array(times).map((end, row) =>
    Math.round((end - responseTimes[row]) * 1e6),
  );
  const order = new Uint32Array(starts.length).map((_, row) => row);
  order.sort((a, b) => starts[a] - starts[b] || a - b);
  const first = starts[order[0]];
  const arrivals = starts.map((_, place) => (starts[order[place]] - first) / 1e6);
  return { arrivals, order, first: first / 1e6 };
}

function rowsByEdge({ edges }: RequestTrace): Float64Array {
  const rows = new Float64Array(edges ? largest(edges) : 0);
  for (const edge of edges ?? []) if (edge > 0) rows[edge - 1]++;
  return rows;
}

function medianMissTime({ cacheStatuses, responseTimes }: RequestTrace): number | undefined {
  if (!cacheStatuses || !responseTimes) return undefined;
  const isFetch = (_: number, row: number): boolean =>
    cacheStatuses[row] === CacheStatus.miss || cacheStatuses[row] === CacheStatus.expired;
  const times = responseTimes.filter(isFetch).sort();
  return times.length > 0 ? percentile(times, 0.5) : undefined;
}
