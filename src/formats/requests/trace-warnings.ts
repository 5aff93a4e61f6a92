import { CacheStatus } from '../../engine/core/cache-status.js';
import { formatValue } from '../../engine/core/format.js';
import { objectName, type RequestTrace } from '../../engine/core/trace.js';
import type { FoundTokens } from '../../engine/workload/find-tokens.js';
import type { Report } from '../report.js';

/** A few rows with no status are errors and the like, and hardly move a ratio. */
const TOLERATED_UNKNOWN = 0.05;
const SPOTS = 100;

export function warnOfTokens(trace: RequestTrace, tokens: FoundTokens, report: Report): void {
  const { dropParams, dropPath } = tokens;
  const effect = 'so one file counts as many objects; if your cache ignores it, give';
  if (dropParams.length > 0) {
    const names = dropParams.join(', ');
    report.warn(`the query has a token in ${names}, ${effect} dropParams ${dropParams.join()}`);
  }
  if (dropPath.length > 0) {
    const parts = dropPath.join(' and ');
    report.warn(`the path has a token in part ${parts}, ${effect} dropPath ${dropPath.join()}`);
  }
  const { objectCount, objects } = trace;
  const isUnique = objectCount >= SPOTS && objectCount > 0.9 * objects.length;
  if (dropParams.length + dropPath.length === 0 && isUnique && mostHaveQueries(trace)) {
    report.warn(
      'nearly every URL is unique and has a query string; if they are signed, give dropQuery',
    );
  }
}

function mostHaveQueries(trace: RequestTrace): boolean {
  const spots = Array.from({ length: SPOTS }, (_, at) => (at * trace.objectCount) / SPOTS);
  return 2 * spots.filter((at) => objectName(trace, Math.floor(at)).includes('?')).length > SPOTS;
}

export function warnOfUnknownStatuses({ cacheStatuses }: RequestTrace, report: Report): void {
  if (!cacheStatuses) return;
  const { length } = cacheStatuses;
  let unknown = 0;
  for (let row = 0; row < length; row++) if (cacheStatuses[row] === CacheStatus.unknown) unknown++;
  if (unknown <= TOLERATED_UNKNOWN * length) return;
  const share = `${formatValue(unknown)} of ${formatValue(length)} requests`;
  report.warn(`${share} have no cache status, and are not among the logged hits`);
}
