import { CacheStatus, isLoggedHit } from '../../engine/core/cache-status.js';
import type { JsonObject } from '../../engine/core/json.js';
import type { RequestTrace } from '../../engine/core/trace.js';

/** What the real cache achieved, among the rows that were kept. */
export function profileLogged({ cacheStatuses, sizes }: RequestTrace): JsonObject {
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
  return {
    loggedHits: hits,
    loggedHitRatio: hits / sizes.length,
    loggedByteHitRatio: hitBytes / bytes,
    loggedStatuses: Object.fromEntries(
      kinds.filter(([, status]) => counts[status] > 0).map(([name, at]) => [name, counts[at]]),
    ),
  };
}
