import type { FailureSchedule } from '../../core/failures.js';
import { formatValue } from '../../core/format.js';
import { InputError } from '../../core/input-error.js';
import type { JsonObject } from '../../core/json.js';
import { BITS_PER_BYTE } from '../../core/units.js';
import type { Random } from '../../core/random.js';
import { Peers } from '../../network/peers.js';
import { caveats } from '../../simulation/caveats.js';
import { Meter } from '../../simulation/meter.js';
import { largest, mean, sum } from '../../statistics/summary.js';
import type { TimeSeries } from '../../statistics/time-series.js';
import { segmentCount } from '../../workload/segments.js';
import type { RunOutput } from '../model.js';
import { checkWork, type Audience } from './audience.js';
import type { DeliveryFactory } from './create-delivery.js';
import {
  COUNTERS,
  SEGMENTS,
  servingMetrics,
  totalOf,
  type Counter,
  type Metrics,
} from './metrics.js';
import { startsEmpty, type ClusterParams } from './params.js';
import { Playout } from './playout.js';
import { isStandalone } from './standalone.js';

export function simulate(
  params: ClusterParams,
  audience: Audience,
  createDelivery: DeliveryFactory,
  random: Random,
): RunOutput<keyof Metrics> {
  const { proxies, failedProxies } = params;
  const { site } = audience;
  checkWork(audience);
  const viewers = audience.viewers();
  const meter = new Meter(viewers.window, COUNTERS, [], {
    start: 0,
    end: horizonOf(params, audience),
  });
  const peers = new Peers(params, random);
  const delivery = createDelivery({ site, viewers: audience.requests, peers, random });
  const { servedBytes, warmupEvictions } = new Playout(
    { audience, delivery, peers, meter },
    random,
  ).run();

  const totals = meter.totals();
  const serving = servingMetrics(totals, params.latency, audience.arrivalRate);
  const segmentRequests = totalOf(totals, SEGMENTS);
  const { bytesByProxy, uncached } = delivery.holdings();
  const served = sum(servedBytes);
  const segmentsOf = (row: number): number => segmentCount(viewers.extentOf(row), site.segmentSize);
  const isCold = isStandalone(params.layout) || startsEmpty(params);
  return {
    metrics: {
      ...serving,
      storageEfficiency: mean(bytesByProxy) / sum(site.clipSizes),
      meanProxyStorage: mean(bytesByProxy),
      maxProxyStorage: largest(bytesByProxy),
      loadImbalance: served === 0 ? 1 : (largest(servedBytes) * (proxies - failedProxies)) / served,
      uncachedShare: uncached / site.demand.length,
      ...(delivery.evictions !== undefined && { evictions: delivery.evictions - warmupEvictions }),
      requests: viewers.window.rows,
      segmentRequests,
    },
    details: {
      proxies: { cachedBytes: Array.from(bytesByProxy), servedBytes: Array.from(servedBytes) },
      overTime: overTime(meter.series(), new Peers(params, random).schedule),
    },
    // No metric depends on how many watch at once: traffic is that of a viewer times their rate.
    ...caveats(audience, {
      hasLoad: false,
      cold: isCold
        ? {
            hitRatio: serving.hitRatio ?? 0,
            requests: segmentRequests,
            requestedBytes: totals.bytes,
            requestsOf: segmentsOf,
          }
        : undefined,
    }),
  };
}

/** From the very start. `schedule` is a fresh one, to go through the failures again. */
function overTime(series: TimeSeries<Counter>, schedule: FailureSchedule): JsonObject {
  const { localSegments, remoteSegments, originSegments, originBytes, peerBytes } = series.totals;
  const shareOf = (part: (window: number) => number): (number | null)[] =>
    Array.from(localSegments, (local, window) => {
      const all = local + remoteSegments[window] + originSegments[window];
      return all > 0 ? part(window) / all : null;
    });
  const rate = (bytes: Float64Array): number[] =>
    Array.from(bytes, (total) => (total * BITS_PER_BYTE) / series.windowLength);
  return {
    time: series.times(),
    hitRatio: shareOf((window) => localSegments[window] + remoteSegments[window]),
    localHitRatio: shareOf((window) => localSegments[window]),
    meanOriginRate: rate(originBytes),
    meanPeerRate: rate(peerBytes),
    liveProxies: series.times().map((time) => (schedule.advance(time), schedule.live.length)),
  };
}

/**
 * Where the time series ends: at the last arrival, since after it only the ends of clips are asked
 * for, unless a failure comes later still. A failure that no viewer can meet is refused.
 */
function horizonOf({ failures }: ClusterParams, audience: Audience): number {
  const lastArrival = audience.viewers().window.end;
  const end = lastArrival + largest(audience.catalogue.lengths);
  const late = failures.findIndex(({ at }) => at > end);
  if (late >= 0) {
    throw InputError.at(
      `params.failures.${late}.at`,
      `is after the run ends, by ${formatValue(end, 'seconds')}; use more requests`,
    );
  }
  return lastArrival > 0 && failures.every(({ at }) => at < lastArrival) ? lastArrival : end;
}
