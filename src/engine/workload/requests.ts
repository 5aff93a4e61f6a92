import { formatValue } from '../core/format.js';
import { InputError } from '../core/input-error.js';
import type { Random } from '../core/random.js';
import type { Inputs } from '../core/trace-ref.js';
import { sampleSharesOf, type NumberColumn, type RequestTrace } from '../core/trace.js';
import type { Warning } from '../core/warning.js';
import { WeightedSampler } from '../structures/weighted-sampler.js';
import type { LoggedWorkload, SyntheticWorkload } from './workload.js';

/** Who is asked for, and when. A request log is one, and so is a synthetic draw. */
export type Arrivals = Pick<RequestTrace, 'objectCount' | 'objects' | 'times'>;

/**
 * Poisson arrivals for objects of the given popularity. Pass the run's own `random`: the choices
 * and the times come from streams of their own, so every point of a sweep sees the same ones.
 */
export function drawArrivals(
  popularity: ArrayLike<number>,
  { requests, arrivalRate }: Pick<SyntheticWorkload, 'requests' | 'arrivalRate'>,
  random: Random,
): Arrivals {
  const objects = new WeightedSampler(popularity).drawMany(random.stream('choices'), requests);
  const gaps = random.stream('arrivals');
  const times = new Float64Array(requests);
  for (let row = 1; row < requests; row++) {
    times[row] = times[row - 1] + gaps.exponential(1 / arrivalRate);
  }
  return { objectCount: popularity.length, objects, times };
}

/**
 * The workload's log, cut and stretched as it asks. A sampled log is refused unless the model
 * scales its capacities by `sampleRate`, since it would otherwise flatter the cache.
 */
export function loggedRequests(
  workload: LoggedWorkload,
  inputs: Inputs,
  { scalesToSample = false } = {},
): RequestTrace {
  const whole = inputs.trace(workload.trace);
  if (whole.sampleRate < 1 && !scalesToSample) {
    throw InputError.at('params.workload.trace', 'this model needs a whole log, not a sampled one');
  }
  const { requests, arrivalRate } = workload;
  const kept = sampleSharesOf(whole).requests;
  const rows = Math.ceil((requests ?? Infinity) * kept);
  const log = rows < whole.times.length ? mapColumns(whole, (all) => all.subarray(0, rows)) : whole;
  if (arrivalRate === undefined) return log;

  const span = timeSpan(log);
  const wantedSpan = log.times.length / (arrivalRate * kept);
  const times = new Float64Array(log.times).map((time, row) =>
    span > 0 ? (time * wantedSpan) / span : (row * wantedSpan) / log.times.length,
  );
  return { ...log, times };
}

/** Seconds from the first request to the last. */
export function timeSpan({ times }: Arrivals): number {
  return times[times.length - 1] - times[0];
}

/** Warns if `workload.requests` cuts a log short. */
export function partialLog(
  { trace, requests = Infinity }: Partial<LoggedWorkload>,
  inputs: Inputs,
): Warning[] {
  if (!trace) return [];
  const log = inputs.trace(trace);
  const rows = Math.round(log.times.length / sampleSharesOf(log).requests);
  if (requests >= rows) return [];
  const message =
    `Only the first ${formatValue(requests)} of the log's ${formatValue(rows)} requests are played. ` +
    'Remove workload.requests to play them all.';
  return [{ code: 'partial-log', message }];
}

/** A log of only these rows. Its objects keep their numbers. */
export function selectRows(log: RequestTrace, rows: Int32Array): RequestTrace {
  return mapColumns(log, (column) => {
    const selected = column.slice(0, rows.length);
    for (let i = 0; i < rows.length; i++) selected[i] = column[rows[i]];
    return selected;
  });
}

type Column = NumberColumn | Int32Array | Uint8Array;

/** Changes every column but the names, which are by object and not by row. */
function mapColumns(log: RequestTrace, change: (column: Column) => Column): RequestTrace {
  const { nameBytes, nameEnds, ...rest } = log;
  const columns = Object.entries(rest).filter(([, value]) => ArrayBuffer.isView(value));
  const changed = columns.map(([key, column]) => [key, change(column as Column)]);
  return { ...log, ...Object.fromEntries(changed) } as RequestTrace;
}
