import type { JsonObject } from '../../core/json.js';
import type { Connect } from '../../network/paths.js';
import { Meter } from '../../simulation/meter.js';
import { selectPercentile } from '../../statistics/summary.js';
import type { Catalogue } from '../../workload/catalogue.js';
import type { Viewers } from '../../workload/viewers.js';
import { inLayers, type Service } from './metrics.js';
import type { EdgeCache } from './online-cache.js';

const COUNTERS = [
  'requests',
  'hits',
  'requestedBytes',
  'hitBytes',
  'delay',
  'quality',
  'value',
  'addedValue',
] as const;

interface Simulation {
  readonly catalogue: Catalogue;
  readonly viewers: Viewers;
  readonly cache: EdgeCache;
  readonly connect: Connect;
  readonly layers?: number;
}

interface Simulated {
  readonly service: Service;
  readonly totals: Record<(typeof COUNTERS)[number], number>;
  readonly overTime: JsonObject;
}

/** Serves each request jointly from the cache and the origin, then lets the cache change. */
export function simulate({ catalogue, viewers, cache, connect, layers }: Simulation): Simulated {
  const { sizes, rates, prices } = catalogue;
  const meter = new Meter(viewers.window, COUNTERS);
  const { counts } = meter;
  // Those who start at once are the zeros that are left.
  const delays = new Float64Array(viewers.window.rows);
  let waits = 0;

  // Nothing here takes time, so there are no events to schedule.
  const { objects, times } = viewers;
  for (let row = 0; row < objects.length; row++) {
    const video = objects[row];
    const now = times[row];
    const size = sizes[video];
    const rate = rates[video];
    const prefix = cache.prefixes[video];
    const bytes = viewers.extentOf(row);
    const hitBytes = Math.min(prefix, bytes);
    const connection = connect(video, now);
    cache.update?.(video, connection, bytes - hitBytes);
    if (!meter.isMeasured(row)) continue;

    const delay = connection.startupDelay(size, rate, prefix);
    const slot = meter.slotOf(row, now);
    counts.requests[slot]++;
    counts.requestedBytes[slot] += bytes;
    counts.hitBytes[slot] += hitBytes;
    if (prefix > 0) counts.hits[slot]++;
    if (delay > 0) {
      counts.delay[slot] += delays[waits++] = delay;
      counts.quality[slot] += inLayers(connection.quality(size, rate, prefix), layers);
    } else {
      counts.quality[slot]++;
      counts.value[slot] += prices[video];
      if (prefix > 0 && connection.startupDelay(size, rate, 0) > 0)
        counts.addedValue[slot] += prices[video];
    }
  }

  const totals = meter.totals();
  const { requests } = totals;
  const service = {
    meanStartupDelay: totals.delay / requests,
    medianStartupDelay: selectPercentile(delays, 0.5),
    p95StartupDelay: selectPercentile(delays, 0.95),
    immediateStartRatio: (requests - waits) / requests,
    meanQualityShare: totals.quality / requests,
    byteHitRatio: totals.hitBytes / totals.requestedBytes,
    hitRatio: totals.hits / requests,
    value: totals.value / requests,
    addedValue: totals.addedValue / requests,
  };
  const series = meter.series();
  const overTime = {
    time: series.times(),
    meanStartupDelay: series.ratio('delay', 'requests'),
    meanQualityShare: series.ratio('quality', 'requests'),
    byteHitRatio: series.ratio('hitBytes', 'requestedBytes'),
    hitRatio: series.ratio('hits', 'requests'),
  };
  return { service, totals, overTime };
}
