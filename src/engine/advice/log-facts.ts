import { CacheStatus, isLoggedHit } from '../core/cache-status.js';
import { sourceOf } from '../core/trace-source.js';
import { sampleSharesOf } from '../core/trace.js';
import { share, sum } from '../statistics/summary.js';
import type { Window } from '../workload/warmup.js';
import type { LogFacts } from './advice.js';
import type { Subject } from './subject.js';

export function logFacts({ bench, prepared, edges }: Subject, window: Window): LogFacts {
  const { log } = prepared;
  const { times, sizes, sampleRate } = log;
  const source = sourceOf(bench.whole);
  const shares = sampleSharesOf(log);
  const duration = times[times.length - 1] - times[0];
  const logged = log.cacheStatuses && loggedShares(log.cacheStatuses, sizes, isLoggedHit);
  return {
    format: source?.format ?? 'unknown',
    start: source?.start ?? null,
    end: source?.end ?? null,
    duration,
    requests: Math.round(times.length / shares.requests),
    skipped: source?.skipped ?? 0,
    objects: Math.round(log.objectCount / sampleRate),
    bytes: Math.round(sum(sizes) / shares.bytes),
    edges,
    sampleRate,
    hitRatio: logged?.requests ?? null,
    byteHitRatio: logged?.bytes ?? null,
    dropped: bench.tokens ?? { dropParams: [], dropPath: [] },
    warmup: { requests: Math.round(window.firstRow / shares.requests), seconds: window.start },
  };
}

/** Of the rows with a cache status, the share that `counts`. Undefined if there are none. */
export function loggedShares(
  statuses: Uint8Array,
  sizes: ArrayLike<number>,
  counts: (status: number, row: number) => boolean,
  among: (row: number) => boolean = () => true,
): { requests: number; bytes: number } | undefined {
  let [rows, bytes, countedRows, countedBytes] = [0, 0, 0, 0];
  for (let row = 0; row < statuses.length; row++) {
    if (statuses[row] === CacheStatus.unknown || !among(row)) continue;
    rows++;
    bytes += sizes[row];
    if (!counts(statuses[row], row)) continue;
    countedRows++;
    countedBytes += sizes[row];
  }
  return rows > 0 ? { requests: countedRows / rows, bytes: share(countedBytes, bytes) } : undefined;
}
