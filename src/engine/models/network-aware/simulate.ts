import type { JsonObject } from '../../core/json.js';
import { percentile, sum } from '../../statistics/summary.js';
import { TimeSeries } from '../../statistics/time-series.js';
import type { NumberColumn } from '../../core/trace.js';
import type { Connect } from '../../network/paths.js';
import type { Arrivals } from '../../workload/requests.js';
import type { Catalogue } from './catalogue.js';
import { inLayers, type Service } from './metrics.js';
import type { EdgeCache } from './online-cache.js';

const COUNTERS = ['requests', 'hits', 'bytes', 'cachedBytes', 'delay', 'quality'] as const;

export interface Simulation {
  readonly catalogue: Catalogue;
  /** A log also has the bytes of each response, which are fewer when a viewer stops early. */
  readonly arrivals: Arrivals & { readonly sizes?: NumberColumn };
  readonly cache: EdgeCache;
  readonly connect: Connect;
  readonly warmup: number;
  readonly layers?: number;
}

/** Serves each request jointly from the cache and the origin, then lets the cache change. */
export function simulate(simulation: Simulation): { service: Service; overTime: JsonObject } {
  const { catalogue, arrivals, cache, connect, warmup, layers } = simulation;
  const { sizes, rates, values } = catalogue;
  const { objects, times } = arrivals;
  const series = new TimeSeries(times[warmup], times[times.length - 1], COUNTERS);
  const { totals } = series;
  const delays = new Float64Array(objects.length - warmup);
  let [waits, value, addedValue] = [0, 0, 0];

  for (let row = 0; row < objects.length; row++) {
    const video = objects[row];
    const size = sizes[video];
    const rate = rates[video];
    const prefix = cache.prefixes[video];
    const bytes = arrivals.sizes ? arrivals.sizes[row] : size;
    const cachedBytes = Math.min(prefix, bytes);
    const connection = connect(video, times[row]);
    cache.update?.(video, connection, bytes - cachedBytes);
    if (row < warmup) continue;

    const delay = connection.startupDelay(size, rate, prefix);
    const window = series.windowAt(times[row]);
    totals.requests[window]++;
    totals.bytes[window] += bytes;
    totals.cachedBytes[window] += cachedBytes;
    if (prefix > 0) totals.hits[window]++;
    if (delay > 0) {
      delays[waits++] = delay;
      totals.delay[window] += delay;
      totals.quality[window] += inLayers(connection.quality(size, rate, prefix), layers);
    } else {
      totals.quality[window]++;
      value += values[video];
      if (prefix > 0 && connection.startupDelay(size, rate, 0) > 0) addedValue += values[video];
    }
  }

  const requests = delays.length;
  // Only the waits need sorting: the immediate starts go in front of them as zeros.
  delays.subarray(0, waits).sort();
  delays.copyWithin(requests - waits, 0, waits).fill(0, 0, requests - waits);
  const service = {
    meanStartupDelay: sum(totals.delay) / requests,
    medianStartupDelay: percentile(delays, 0.5),
    p95StartupDelay: percentile(delays, 0.95),
    immediateStartRatio: (requests - waits) / requests,
    meanQualityShare: sum(totals.quality) / requests,
    byteHitRatio: sum(totals.cachedBytes) / sum(totals.bytes),
    hitRatio: sum(totals.hits) / requests,
    value: value / requests,
    addedValue: addedValue / requests,
  };
  return { service, overTime: describe(series) };
}

function describe(series: TimeSeries<(typeof COUNTERS)[number]>): JsonObject {
  return {
    time: series.times(),
    meanStartupDelay: series.ratio('delay', 'requests'),
    meanQualityShare: series.ratio('quality', 'requests'),
    byteHitRatio: series.ratio('cachedBytes', 'bytes'),
    hitRatio: series.ratio('hits', 'requests'),
  };
}
