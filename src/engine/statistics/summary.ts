import { select } from '../structures/order.js';

export interface Summary {
  readonly mean: number;
  /** The sample standard deviation; null for a single value. */
  readonly stddev: number | null;
  /** The 95% Student t interval of the mean; null for a single value. */
  readonly ci95: readonly [low: number, high: number] | null;
  readonly n: number;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return share(sum(values), values.length);
}

/** The greatest of values that are zero or more. Unlike a spread, it takes any number of them. */
export function largest(values: ArrayLike<number>): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, values[i]);
  return most;
}

/** `part / whole`, and 0 where there is no whole. */
export function share(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}

/** The nearest-rank percentile of ascending values; `rank` is a fraction of 1. */
export function percentile(sorted: ArrayLike<number>, rank: number): number {
  return sorted.length === 0 ? 0 : sorted[placeOf(rank, sorted.length)];
}

/** The same of values in any order, which it changes. For a few ranks it is quicker than sorting. */
export function selectPercentile(values: Float64Array, rank: number): number {
  return values.length === 0 ? 0 : select(values, placeOf(rank, values.length));
}

const placeOf = (rank: number, count: number): number => Math.max(0, Math.ceil(rank * count) - 1);

/** Summarises independent values: replications, batch means or paired differences. */
export function summarise(values: ArrayLike<number>): Summary {
  const n = values.length;
  // Welford's update, under which equal values keep their exact mean and no deviation.
  let average = 0;
  let squares = 0;
  for (let i = 0; i < n; i++) {
    const step = values[i] - average;
    average += step / (i + 1);
    squares += step * (values[i] - average);
  }
  if (n < 2) return { mean: average, stddev: null, ci95: null, n };
  const stddev = Math.sqrt(squares / (n - 1));
  const margin = (studentT95(n - 1) * stddev) / Math.sqrt(n);
  return { mean: average, stddev, ci95: [average - margin, average + margin], n };
}

const knownT95 = new Map<number, number>();

/**
 * The t for which |T| < t with probability 0.95. Written here because the library that the tests
 * compare it with takes longer to load than a small scenario takes to run.
 */
export function studentT95(degrees: number): number {
  let t = knownT95.get(degrees);
  if (t === undefined) {
    let [low, high] = [0, Math.PI / 2];
    for (let step = 0; step < 60; step++) {
      const angle = (low + high) / 2;
      if (centralMass(angle, degrees) < 0.95) low = angle;
      else high = angle;
    }
    t = Math.sqrt(degrees) * Math.tan(low);
    knownT95.set(degrees, t);
  }
  return t;
}

/** P(|T| < √degrees · tan angle), by the finite series that holds for whole degrees of freedom. */
function centralMass(angle: number, degrees: number): number {
  const odd = degrees % 2 === 1;
  const cosine = Math.cos(angle);
  let series = 0;
  let term = odd ? cosine : 1;
  for (let power = odd ? 1 : 0; power < degrees - 1; power += 2) {
    series += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  const mass = Math.sin(angle) * series;
  return odd ? (2 / Math.PI) * (angle + mass) : mass;
}
