import { failureSize } from '../../core/failures.js';
import { formatValue } from '../../core/format.js';
import { LimitError } from '../../core/input-error.js';
import { sum } from '../../statistics/summary.js';
import type { Viewers } from '../../workload/viewers.js';
import type { Cutting } from './cutting.js';
import { familyOf, isPlanned, type EdgeParams } from './params.js';

/** Every cache has an index of every piece, and up to about 60 bytes for each that it holds. */
const MAX_INDEX_ENTRIES = 100_000_000;
/** A paper's method keeps about this many times as much of every piece, once in each proxy. */
const ENTRIES_TO_LEARN = 10;
/** A cache that loses its data is built anew. */
const MAX_ENTRIES_REBUILT = 2e9;
/** Some minutes of work. */
const MAX_PIECE_REQUESTS = 500_000_000;
/** Looking into this many caches takes about as long as the rest of a request. */
const CACHES_PER_REQUEST = 40;

/** Refuses a run that would take too much memory or time. */
export function checkLimits(params: EdgeParams, viewers: Viewers, cutting: Cutting): void {
  const { proxies, disks = 1, stripeWidth, layout } = params;
  const groups = disks / stripeWidth;
  const learns = familyOf(params) !== 'eviction' && !isPlanned(params);
  const entries = cutting.pieceCount * (learns ? ENTRIES_TO_LEARN : groups);
  limit(
    'params.proxies',
    `proxies times ${learns ? ENTRIES_TO_LEARN : 'their stripe groups'} times the objects, segments or layers to cache`,
    entries * proxies,
    MAX_INDEX_ENTRIES,
  );

  const wipes = (failures: EdgeParams['failures']): number =>
    sum(failures.filter(({ losesData }) => losesData).map(failureSize));
  const rebuilt =
    wipes(params.failures) * entries + wipes(params.diskFailures) * cutting.pieceCount;
  const what = 'losses of data times the objects, segments or layers to cache';
  limit('params.failures', what, rebuilt, MAX_ENTRIES_REBUILT);

  const searched = layout.name === 'standalone' ? groups + proxies : groups * proxies;
  const most = Math.floor(MAX_PIECE_REQUESTS / Math.max(1, searched / CACHES_PER_REQUEST));
  const requests = pieceRequests(params, viewers, cutting);
  limit('params.workload.requests', 'the segments and layers asked for', requests, most);
}

function pieceRequests(params: EdgeParams, viewers: Viewers, cutting: Cutting): number {
  const { objects } = viewers;
  // The start-up delay on a path looks at the whole video, however little is played.
  const looksAhead = [params, ...(params.videos ?? [])].some(({ bandwidth }) => bandwidth);
  let total = 0;
  for (let row = 0; row < objects.length; row++) {
    const extent = looksAhead ? cutting.catalogue.sizes[objects[row]] : viewers.extentOf(row);
    total += cutting.segmentsUpTo(objects[row], extent) * viewers.qualityOf(row);
  }
  return total;
}

function limit(path: string, what: string, count: number, most: number): void {
  if (count <= most) return;
  throw LimitError.at(path, `${what} come to ${formatValue(count)}; at most ${formatValue(most)}`);
}
