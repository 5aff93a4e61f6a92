import type { NumberColumn, RequestTrace } from '../../core/trace.js';
import type { BatchCache } from '../../policies/batch/batch-cache.js';
import { Cache, type CacheOptions } from '../../policies/cache.js';
import { createBatchCache } from '../../policies/registry.js';

type Options = Pick<CacheOptions, 'policy' | 'capacity' | 'countsObjects' | 'admits'>;

/** Ghosts may come to ten times the capacity, and a double is exact up to 2^53. */
const MAX_EXACT_CAPACITY = 2 ** 49;
/** A ring's places are kept in 32 bits, and closing up uses up to four for each row. */
const MAX_BATCH_ROWS = 2 ** 28;

/** The policy's own batch cache wherever that gives the same outcomes, and otherwise a `Cache`. */
export function cacheFor(log: RequestTrace, options: Options): BatchCache {
  const { objectCount } = log;
  const { policy, capacity, countsObjects, admits } = options;
  const isPlain = !admits && log.objects.length <= MAX_BATCH_ROWS;
  const own = isPlain ? createBatchCache(policy, { capacity, objectCount }) : undefined;
  if (own && countsObjects) return countingObjects(own);
  // A batch cache sums in another order, so no sum may be rounded.
  if (own && capacity <= MAX_EXACT_CAPACITY && areWhole(log.sizes)) return own;
  return new Cache({ ...options, objectCount, future: log.objects });
}

function countingObjects(cache: BatchCache): BatchCache {
  let ones = new Uint32Array();
  return {
    get used() {
      return cache.used;
    },
    play({ objects, outcomes }) {
      if (ones.length < objects.length) ones = new Uint32Array(objects.length).fill(1);
      cache.play({ objects, sizes: ones, outcomes });
    },
  };
}

function areWhole(sizes: NumberColumn): boolean {
  if (sizes instanceof Uint32Array) return true;
  for (let row = 0; row < sizes.length; row++) if (!Number.isInteger(sizes[row])) return false;
  return true;
}
