import { InputError } from '../core/input-error.js';
import type { Random } from '../core/random.js';
import type { Inputs } from '../core/trace-ref.js';
import { sampleSharesOf, type RequestTrace } from '../core/trace.js';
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
  const log = requests === undefined ? whole : leading(whole, requests * kept);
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

/** The mean requests a second of a log, for models in which time matters. */
export function loggedArrivalRate(log: Arrivals): number {
  if (timeSpan(log) > 0) return log.times.length / timeSpan(log);
  throw InputError.at(
    'params.workload.arrivalRate',
    'is required, because all requests of the log have the same time',
  );
}

/** The first rows. Every column is cut, but for the names, which are by object. */
function leading(log: RequestTrace, requests: number): RequestTrace {
  const { nameBytes, nameEnds, ...rest } = log;
  const cut = Object.entries(rest).map(([key, value]) => [
    key,
    ArrayBuffer.isView(value) ? (value as Int32Array).subarray(0, Math.ceil(requests)) : value,
  ]);
  return { ...log, ...Object.fromEntries(cut) } as RequestTrace;
}
