import { CacheStatus, isLoggedHit } from '../../engine/core/cache-status.js';
import { formatValue } from '../../engine/core/format.js';
import type { JsonObject } from '../../engine/core/json.js';
import type { RequestTrace } from '../../engine/core/trace.js';
import type { Report } from '../report.js';

/** A few rows with no status are errors and the like, and hardly move a ratio. */
const TOLERATED_UNKNOWN = 0.05;

/** What the real cache achieved, among the rows that were kept. */
export function profileLogged({ cacheStatuses, sizes }: RequestTrace, report: Report): JsonObject {
  if (!cacheStatuses) return {};
  const kinds = Object.entries(CacheStatus);
  const counts = new Float64Array(kinds.length);
  let [hits, hitBytes, bytes] = [0, 0, 0];
  for (let row = 0; row < sizes.length; row++) {
    counts[cacheStatuses[row]]++;
    bytes += sizes[row];
    if (!isLoggedHit(cacheStatuses[row])) continue;
    hits++;
    hitBytes += sizes[row];
  }
  const unknown = counts[CacheStatus.unknown];
  if (unknown > TOLERATED_UNKNOWN * sizes.length) {
    const share = `${formatValue(unknown)} of ${formatValue(sizes.length)} requests`;
    report.warn(`${share} have no cache status, and are not among the logged hits`);
  }
  return {
    loggedHits: hits,
    loggedHitRatio: hits / sizes.length,
    loggedByteHitRatio: hitBytes / bytes,
    loggedStatuses: Object.fromEntries(
      kinds.filter(([, status]) => counts[status] > 0).map(([name, at]) => [name, counts[at]]),
    ),
  };
}
