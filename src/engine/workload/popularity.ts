import { sum } from '../statistics/summary.js';
import type { RequestTrace } from '../core/trace.js';

/** Zipf's law: the probability of each rank, from the most popular down. */
export function zipfPopularity(objects: number, exponent: number): Float64Array {
  const weights = new Float64Array(objects);
  for (let rank = 0; rank < objects; rank++) weights[rank] = (rank + 1) ** -exponent;
  return normalise(weights);
}

/** Scales weights, which are not all zero, to add up to 1. */
export function normalise(weights: ArrayLike<number>): Float64Array {
  const total = sum(weights);
  const shares = new Float64Array(weights);
  for (let i = 0; i < shares.length; i++) shares[i] /= total;
  return shares;
}

/** How often each object is requested. */
export function requestCounts({
  objects,
  objectCount,
}: Pick<RequestTrace, 'objects' | 'objectCount'>): Float64Array {
  const counts = new Float64Array(objectCount);
  for (let row = 0; row < objects.length; row++) counts[objects[row]]++;
  return counts;
}
