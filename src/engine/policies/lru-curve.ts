import type { RequestTrace } from '../core/trace.js';
import { share } from '../statistics/summary.js';
import { firstAtLeast } from '../structures/search.js';
import { LruStack } from './lru-stack.js';

type Requests = Pick<RequestTrace, 'objects' | 'sizes' | 'objectCount'>;

/** Rows that are prefetched together: few enough that they are all still near when played. */
const BATCH_ROWS = 128;

interface Measure {
  /** Gives every object the size 1. */
  readonly countsObjects?: boolean;
}

interface Exactness {
  /**
   * From this capacity up, the counts are those of an LRU `Cache`. Below it they are an estimate,
   * since some object does not fit, or misses and comes back with another size.
   */
  readonly exactFrom: number;
}

export interface StackDistances extends Exactness {
  /** For each row, the least capacity at which LRU hits; Infinity for a first request. */
  readonly distances: Float64Array;
}

export interface CurvePoint {
  readonly capacity: number;
  readonly hitRatio: number;
  readonly byteHitRatio: number;
}

export interface LruCurve extends Exactness {
  readonly points: CurvePoint[];
}

export function stackDistances(log: Requests, measure: Measure = {}): StackDistances {
  const distances = new Float64Array(log.objects.length);
  const exactFrom = walk(log, measure, (batch, from) => distances.set(batch, from));
  return { distances, exactFrom };
}

/**
 * LRU's hit ratios at any number of rising capacities, in one pass that keeps nothing for each row.
 * Rows before `firstRow` are the warm-up.
 */
export function lruCurve(
  log: Requests,
  capacities: readonly number[],
  { firstRow = 0, ...measure }: Measure & { readonly firstRow?: number } = {},
): LruCurve {
  const bounds = Float64Array.from(capacities);
  // By the first capacity that hits. The last place is for those that none does.
  const hits = new Float64Array(bounds.length + 1);
  const hitBytes = new Float64Array(bounds.length + 1);
  const exactFrom = walk(log, measure, (batch, from) => {
    for (let at = Math.max(0, firstRow - from); at < batch.length; at++) {
      const point = firstAtLeast(bounds, batch[at], 0, bounds.length);
      hits[point]++;
      hitBytes[point] += log.sizes[from + at];
    }
  });
  for (let point = 1; point <= bounds.length; point++) {
    hits[point] += hits[point - 1];
    hitBytes[point] += hitBytes[point - 1];
  }
  const points = capacities.map((capacity, point) => ({
    capacity,
    hitRatio: share(hits[point], hits[bounds.length]),
    byteHitRatio: share(hitBytes[point], hitBytes[bounds.length]),
  }));
  return { points, exactFrom };
}

/** Hands over the distances a batch at a time, and returns the capacity from which they are exact. */
function walk(
  { objects, sizes, objectCount }: Requests,
  { countsObjects = false }: Measure,
  take: (distances: Float64Array, firstRow: number) => void,
): number {
  const stack = new LruStack(objectCount);
  const batch = new Float64Array(BATCH_ROWS);
  let exactFrom = 0;
  for (let from = 0; from < objects.length; from += BATCH_ROWS) {
    const to = Math.min(from + BATCH_ROWS, objects.length);
    stack.prefetch(objects, from, to);
    for (let row = from; row < to; row++) {
      const size = countsObjects ? 1 : sizes[row];
      const distance = (batch[row - from] = stack.request(objects[row], size));
      // A hit keeps the size that is held, so another size matters only where it misses.
      if (size !== stack.heldSize) exactFrom = Math.max(exactFrom, distance);
      // Fractions are summed in another order here than in a cache, and so round otherwise.
      else if (!(size >= 1 && Math.floor(size) === size)) exactFrom = Infinity;
      else if (size > exactFrom) exactFrom = size;
    }
    take(to - from === BATCH_ROWS ? batch : batch.subarray(0, to - from), from);
  }
  return stack.depth > Number.MAX_SAFE_INTEGER ? Infinity : exactFrom;
}
