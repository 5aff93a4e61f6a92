/**
 * Independent streams that share a resource without a buffer: a disk's round, or a link. Sizes and
 * the capacity are amounts in one slot of time, in the same unit.
 */
import type { Cumulants, SizeDistribution } from './size-distribution.js';

/** `count` streams whose sizes follow one distribution. */
export interface StreamClass {
  readonly distribution: SizeDistribution;
  readonly count: number;
}

export type Mix = readonly StreamClass[];

/** The cumulants of a whole mix, measured from its peak load, at s = `tilt`. */
export interface TiltedLoad extends Cumulants {
  tilt: number;
}

const MAX_STEPS = 200;
const TOLERANCE = 1e-7;

export function meanLoad(mix: Mix): number {
  let load = 0;
  for (const { distribution, count } of mix) load += count * distribution.mean;
  return load;
}

export function peakLoad(mix: Mix): number {
  let load = 0;
  for (const { distribution, count } of mix) load += count * distribution.peak;
  return load;
}

/** Whether a load is within a capacity, where an exact fit must survive binary noise. */
export function fits(load: number, capacity: number): boolean {
  return load <= capacity * (1 + 1e-12);
}

/**
 * The share of data lost, E[(X − capacity)⁺] / E[X], by the large deviation approximation: eq. (7)
 * of Reisslein, Hartanto and Ross. It is 0 where the peaks fit and 1 where the means do not.
 */
export function largeDeviationLoss(mix: Mix, capacity: number): number {
  const peak = peakLoad(mix);
  if (peak === 0 || fits(peak, capacity)) return 0;
  const mean = meanLoad(mix);
  if (mean >= capacity) return 1;
  return lossAt(saddlePoint(mix, capacity), mean, peak - capacity);
}

/** Eq. (7) at a saddle point, where `excess` is the peak load less the capacity. */
export function lossAt(point: TiltedLoad, mean: number, excess: number): number {
  const { tilt, value, curvature } = point;
  const loss =
    Math.exp(value + tilt * excess) / (mean * tilt * tilt * Math.sqrt(2 * Math.PI * curvature));
  return loss < 1 ? loss : 1;
}

/**
 * μ(s) / s: what to reserve for a stream in a slot, from its mean at s = 0 up to its peak. Streams
 * whose reservations add up to C overflow C + B with a probability below e^(−sB).
 */
export function effectiveBandwidth(distribution: SizeDistribution, s: number): number {
  const { mean, peak, variance } = distribution;
  // Near zero the quotient is all rounding error, and the series is exact enough.
  return s * peak < 1e-6 ? mean + (s * variance) / 2 : distribution.logMgf(s) / s;
}

/**
 * The s* at which μ′(s*) is the capacity, by Newton's method within a shrinking bracket. The
 * capacity lies strictly between the mean load and the peak load.
 */
export function saddlePoint(mix: Mix, capacity: number): TiltedLoad {
  const excess = peakLoad(mix) - capacity;
  let variance = 0;
  for (const { distribution, count } of mix) variance += count * distribution.variance;
  const at = { tilt: 0, value: 0, slope: 0, curvature: 0 };
  let s = variance > 0 ? (capacity - meanLoad(mix)) / variance : 1 / excess;
  let low = 0;
  let high = Infinity;
  for (let step = 0; step < MAX_STEPS; step++) {
    at.tilt = s;
    at.value = at.slope = at.curvature = 0;
    for (const { distribution, count } of mix) distribution.addCumulants(s, count, at);
    const overshoot = at.slope + excess;
    if (overshoot > 0) high = s;
    else low = s;
    const newton = s - overshoot / at.curvature;
    if (Math.abs(newton - s) <= TOLERANCE * s || high - low <= TOLERANCE * s) break;
    const ceiling = Math.min(high, 4 * s);
    s = newton > low && newton < ceiling ? newton : (low + ceiling) / 2;
  }
  return at;
}
