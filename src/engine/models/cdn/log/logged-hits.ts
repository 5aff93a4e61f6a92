import { CacheStatus, isLoggedHit } from '../../../core/cache-status.js';
import { isHit } from '../../../http/outcome.js';
import { sum } from '../../../statistics/summary.js';
import { TimeSeries } from '../../../statistics/time-series.js';
import type { Metrics } from '../metrics.js';
import type { Series } from '../report.js';
import type { Counted } from '../scale.js';
import type { PlayedLog } from './play-log.js';
import { factorsOf } from './sample-scale.js';

const COUNTERS = ['requests', 'bytes', 'missedRequests', 'missedBytes', 'agreed'] as const;

/** What the real cache did on the measured rows, beside the model. Undefined if the log does not say. */
export function loggedHits(played: PlayedLog): { metrics: Metrics; overTime: Series } | undefined {
  const { prepared, window, outcomes } = played;
  const { log, order, arrivals } = prepared;
  const { cacheStatuses, sizes } = log;
  if (!cacheStatuses) return undefined;

  const series = new TimeSeries(window.start, window.end, COUNTERS);
  const { requests, bytes, missedRequests, missedBytes, agreed } = series.totals;
  for (let place = window.firstRow; place < arrivals.length; place++) {
    const row = order ? order[place] : place;
    if (cacheStatuses[row] === CacheStatus.unknown) continue;
    const at = series.windowAt(arrivals[place]);
    const wasHit = isLoggedHit(cacheStatuses[row]);
    requests[at]++;
    bytes[at] += sizes[row];
    if (wasHit === isHit(outcomes[row])) agreed[at]++;
    if (wasHit) continue;
    missedRequests[at]++;
    missedBytes[at] += sizes[row];
  }
  if (sum(requests) === 0) return undefined;

  // A sample's logged misses are scaled as the model's are, or the two could not be compared.
  const isMiss = (status: number): number => Number(status > CacheStatus.waited);
  const factors = log.sampleRate < 1 ? factorsOf(played, cacheStatuses.map(isMiss), 1) : undefined;
  const hitRatio = (counted: Counted, all: number, missed: number): number => {
    const [allFactor, missedFactor] = factors?.[counted] ?? [1, 1];
    return Math.max(0, (all * allFactor - missed * missedFactor) / (all * allFactor));
  };
  const byWindow = (counted: Counted, all: Float64Array, missed: Float64Array): (number | null)[] =>
    Array.from(all, (amount, at) => (amount > 0 ? hitRatio(counted, amount, missed[at]) : null));
  return {
    metrics: {
      loggedHitRatio: hitRatio('requests', sum(requests), sum(missedRequests)),
      loggedByteHitRatio: hitRatio('bytes', sum(bytes), sum(missedBytes)),
      agreement: sum(agreed) / sum(requests),
    },
    overTime: {
      loggedHitRatio: byWindow('requests', requests, missedRequests),
      loggedByteHitRatio: byWindow('bytes', bytes, missedBytes),
      agreement: series.ratio('agreed', 'requests'),
    },
  };
}
