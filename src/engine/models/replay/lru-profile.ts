import type { RequestTrace } from '../../core/trace.js';
import { type CurvePoint, lruCurve } from '../../policies/lru-curve.js';
import { share } from '../../statistics/summary.js';
import { cacheFor } from './cache-for.js';
import { cachePlayer } from './replay.js';

/** The smallest cache is about this share of the working set. */
const SMALLEST_SHARE = 1e-3;
/** Sizes at which the one pass is not exact take a run each: this many rows in all, or a few runs. */
const REPLAYED_ROWS = 50e6;
const LEAST_RUNS = 3;

/** What `replay` gives for LRU on a whole log, at round sizes up to one that holds it all. */
export function lruProfile(log: RequestTrace, workingSetBytes: number): CurvePoint[] {
  const { points, exactFrom } = lruCurve(log, roundSizes(workingSetBytes));
  const inexact = points.filter(({ capacity }) => capacity < exactFrom);
  const runs = Math.max(LEAST_RUNS, Math.floor(REPLAYED_ROWS / log.objects.length));
  const step = Math.ceil(inexact.length / runs);
  const replayed = inexact.filter((_, index) => (inexact.length - 1 - index) % step === 0);
  return [
    ...replayed.map(({ capacity }) => replayAt(log, capacity)),
    ...points.slice(inexact.length),
  ];
}

/** 1, 2, 5, 10 and so on. */
function roundSizes(workingSetBytes: number): number[] {
  const sizes: number[] = [];
  for (let step = 0; (sizes.at(-1) ?? 0) < workingSetBytes; step++) {
    sizes.push([1, 2, 5][step % 3] * 10 ** Math.floor(step / 3));
  }
  return sizes.filter((size) => size >= SMALLEST_SHARE * workingSetBytes);
}

function replayAt(log: RequestTrace, capacity: number): CurvePoint {
  const cache = cacheFor(log, { policy: { name: 'lru' }, capacity });
  const { hits, requests, hitBytes, requestedBytes } = cachePlayer(log, cache)(
    0,
    log.objects.length,
  );
  return {
    capacity,
    hitRatio: share(hits, requests),
    byteHitRatio: share(hitBytes, requestedBytes),
  };
}
