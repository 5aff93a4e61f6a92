import { formatValue } from '../core/format.js';
import type { Warning } from '../core/warning.js';
import { share } from '../statistics/summary.js';
import { firstAtLeast } from '../structures/search.js';
import type { Arrivals } from './requests.js';

/** First requests limit a result if they are this share of the misses, and of all requests. */
const SHARE_OF_MISSES = 0.9;
const SHARE_OF_REQUESTS = 0.05;

/** A run of a cache that starts empty. A row may ask for several segments. */
export interface ColdRun {
  readonly hitRatio: number;
  readonly requests: number;
  readonly requestedBytes: number;
  bytesOf(row: number): number;
  requestsOf?(row: number): number;
  /** Runs on the same rows that give the same thing here measure them alike, and share the sums. */
  readonly measure?: object;
}

export interface ColdStart {
  readonly ceilings?: { readonly hitRatio: number; readonly byteHitRatio: number };
  readonly warnings: Warning[];
}

/** What the first request for each object, which must miss, leaves for any cache to reach. */
export function coldStart(arrivals: Arrivals, firstRow: number, run: ColdRun): ColdStart {
  const { requests, bytes } = sumsOf(firstRequests(arrivals), firstRow, run);
  const cold = Math.min(1, share(requests, run.requests));
  const byteHitRatio = Math.max(0, 1 - share(bytes, run.requestedBytes));
  const ceilings = { hitRatio: 1 - cold, byteHitRatio };
  if (cold < SHARE_OF_REQUESTS || cold < SHARE_OF_MISSES * (1 - run.hitRatio)) {
    return { ceilings, warnings: [] };
  }
  const message =
    'The cache starts empty, and nearly all misses are first requests: no cache could hit more ' +
    `than ${formatValue(1 - cold, 'ratio')} here. Use a longer workload, and leave its start out with warmup.`;
  return { ceilings, warnings: [{ code: 'cold-start', message }] };
}

/** The points of a sweep share their requests. */
const known = new WeakMap<Int32Array, Int32Array>();
const lastSums = new WeakMap<object, Sums>();

interface Sums {
  readonly rows: Int32Array;
  readonly firstRow: number;
  readonly requests: number;
  readonly bytes: number;
}

function sumsOf(rows: Int32Array, firstRow: number, run: ColdRun): Sums {
  const last = run.measure && lastSums.get(run.measure);
  if (last?.rows === rows && last.firstRow === firstRow) return last;
  let requests = 0;
  let bytes = 0;
  for (let at = firstAtLeast(rows, firstRow, 0, rows.length); at < rows.length; at++) {
    requests += run.requestsOf?.(rows[at]) ?? 1;
    bytes += run.bytesOf(rows[at]);
  }
  const sums = { rows, firstRow, requests, bytes };
  if (run.measure) lastSums.set(run.measure, sums);
  return sums;
}

function firstRequests({ objects, objectCount }: Arrivals): Int32Array {
  let rows = known.get(objects);
  if (!rows) {
    const isSeen = new Uint8Array(objectCount);
    rows = new Int32Array(Math.min(objectCount, objects.length) + 1);
    let count = 0;
    for (let row = 0; row < objects.length; row++) {
      // Every row is written and few are kept, in place of a branch that could not be predicted.
      rows[count] = row;
      count += 1 - isSeen[objects[row]];
      isSeen[objects[row]] = 1;
    }
    known.set(objects, (rows = rows.subarray(0, count)));
  }
  return rows;
}
