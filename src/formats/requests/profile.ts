import type { JsonObject } from '../../engine/core/json.js';
import { BITS_PER_BYTE } from '../../engine/core/units.js';
import { percentile, sum } from '../../engine/statistics/summary.js';
import { objectName, type RequestTrace } from '../../engine/core/trace.js';
import type { FoundTokens } from '../../engine/workload/find-tokens.js';
import { profileLogged } from './logged-profile.js';

const TOP_OBJECTS = 5;
/** A longer log is stepped through evenly for its percentiles. */
const MAX_PERCENTILE_VALUES = 1_000_000;
const MAX_RATE_STEPS = 100_000;
/** Below this many requests, an object's rank is mostly luck. */
const MIN_FITTED_COUNT = 5;
const MIN_FITTED_RANKS = 10;
const LAST_DATE = 253_402_300_799;

interface Source {
  readonly leftOut: number;
  readonly vendor?: string;
  readonly tokens: FoundTokens;
}

export function profileRequests(
  trace: RequestTrace,
  source: Source,
  audience?: JsonObject,
): JsonObject {
  const { times, sizes, objectCount, sampleRate } = trace;
  const { counts, largest, firstBytes } = byObject(trace);
  const [requests, bytes, duration] = [times.length, sum(sizes), times[times.length - 1]];
  const { dropParams, dropPath } = source.tokens;
  const ascending = counts.toSorted();
  const oneHitShare = (ascending.lastIndexOf(1) + 1) / objectCount;
  const dateAt = (time: number): string | undefined => {
    const seconds = (trace.startTime ?? NaN) + time;
    if (!(Math.abs(seconds) < LAST_DATE)) return undefined;
    return new Date(Math.round(seconds * 1000)).toISOString();
  };
  return {
    vendor: source.vendor,
    server: trace.server,
    requests,
    objects: objectCount,
    bytes,
    start: dateAt(0),
    end: dateAt(duration),
    duration,
    ...profileLogged(trace),
    workingSetBytes: sum(largest),
    oneHitShare,
    zipfExponent: fitZipf(ascending),
    bestHitRatio: 1 - objectCount / requests,
    bestByteHitRatio: 1 - firstBytes / bytes,
    requestSize: { mean: bytes / requests, ...spread(sizes) },
    objectSize: { mean: sum(largest) / objectCount, ...spread(largest) },
    ...(duration > 0 ? rates(trace, bytes) : {}),
    audience,
    topObjects: topObjects(trace, counts, ascending.at(-TOP_OBJECTS) ?? 0),
    ...(dropParams.length + dropPath.length > 0 && { tokens: { dropParams, dropPath } }),
    ...(sampleRate < 1 ? { sampleRate, leftOutOfSample: source.leftOut } : {}),
  };
}

function byObject({ objects, sizes, objectCount }: RequestTrace): {
  counts: Uint32Array;
  largest: Float64Array;
  /** The bytes of each object's first request, which no cache can serve. */
  firstBytes: number;
} {
  const counts = new Uint32Array(objectCount);
  const largest = new Float64Array(objectCount);
  let firstBytes = 0;
  for (let row = 0; row < objects.length; row++) {
    const object = objects[row];
    if (counts[object]++ === 0) firstBytes += sizes[row];
    if (sizes[row] > largest[object]) largest[object] = sizes[row];
  }
  return { counts, largest, firstBytes };
}

function spread(values: ArrayLike<number>): JsonObject {
  const count = Math.min(values.length, MAX_PERCENTILE_VALUES);
  const step = values.length / count;
  const sorted = new Float64Array(count).map((_, at) => values[Math.floor(at * step)]).sort();
  let max = 0;
  for (let at = 0; at < values.length; at++) if (values[at] > max) max = values[at];
  const [p50, p95, p99] = [0.5, 0.95, 0.99].map((rank) => percentile(sorted, rank));
  return { p50, p95, p99, max };
}

/** Requests and bits a second, over each second of the log, or wider steps past a day or so. */
function rates({ times, sizes }: RequestTrace, bytes: number): JsonObject {
  const duration = times[times.length - 1];
  const step = Math.ceil(duration / MAX_RATE_STEPS);
  const requests = new Float64Array(Math.floor(duration / step) + 1);
  const bits = new Float64Array(requests.length);
  for (let row = 0; row < times.length; row++) {
    const bin = Math.floor(times[row] / step);
    requests[bin] += 1 / step;
    bits[bin] += (sizes[row] * BITS_PER_BYTE) / step;
  }
  return {
    requestRate: { mean: times.length / duration, ...spread(requests) },
    trafficRate: { mean: (bytes * BITS_PER_BYTE) / duration, ...spread(bits) },
  };
}

/**
 * The slope of log count on log rank. The ranks are spaced evenly in their logarithm, or the long
 * tail would outvote the head. Null where too few objects are popular enough to tell.
 */
function fitZipf(ascending: Uint32Array): number | null {
  const points: [x: number, y: number][] = [];
  for (let rank = 1; rank <= ascending.length; rank = Math.ceil(rank * 1.1)) {
    const count = ascending[ascending.length - rank];
    if (count < MIN_FITTED_COUNT) break;
    points.push([Math.log(rank), Math.log(count)]);
  }
  if (points.length < MIN_FITTED_RANKS) return null;
  const meanX = sum(points.map(([x]) => x)) / points.length;
  const covariance = sum(points.map(([x, y]) => (x - meanX) * y));
  const slope = covariance / sum(points.map(([x]) => (x - meanX) ** 2));
  return Math.abs(Number(slope.toFixed(3)));
}

function topObjects(trace: RequestTrace, counts: Uint32Array, least: number): JsonObject[] {
  const top: number[] = [];
  for (let object = 0; object < counts.length; object++) {
    if (counts[object] > least || (counts[object] === least && top.length < TOP_OBJECTS)) {
      top.push(object);
    }
  }
  return top
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, TOP_OBJECTS)
    .map((object) => ({ name: objectName(trace, object), requests: counts[object] }));
}
