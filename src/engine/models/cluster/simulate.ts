import { FailureSchedule } from '../../core/failures.js';
import { formatValue } from '../../core/format.js';
import { InputError } from '../../core/input-error.js';
import type { JsonObject } from '../../core/json.js';
import { BITS_PER_BYTE } from '../../core/quantity.js';
import type { Random } from '../../core/random.js';
import { largest, mean, sum } from '../../statistics/summary.js';
import { measuredWindow } from '../../workload/warmup.js';
import type { Audience, Viewers } from './audience.js';
import type { DeliveryFactory } from './create-delivery.js';
import { servingMetrics, type Metrics } from './metrics.js';
import type { ClusterParams } from './params.js';
import { Playout } from './playout.js';
import { ProxyLoad } from '../../network/proxy-load.js';
import { Tally } from './tally.js';

export function simulate(
  params: ClusterParams,
  audience: Audience,
  createDelivery: DeliveryFactory,
  random: Random,
): { metrics: Metrics; details: JsonObject } {
  const { proxies, failures, failedProxies } = params;
  const { site } = audience;
  const viewers = audience.drawViewers();
  const warmup = measuredWindow(params.warmup, viewers).firstRow;
  const tally = new Tally(site.segments, proxies, warmup, horizonOf(params, audience, viewers));
  const fleet = { size: proxies, alwaysDown: failedProxies };
  const newSchedule = (): FailureSchedule =>
    new FailureSchedule(failures, fleet, random.stream('failures'));
  const schedule = newSchedule();
  const load = new ProxyLoad(proxies);
  const delivery = createDelivery({ site, viewers: viewers.times.length, schedule, load, random });

  const playout = new Playout({ audience, viewers, delivery, schedule, load, tally }, random);
  playout.admit(warmup);
  const warmupEvictions = delivery.evictions ?? 0;
  playout.finish();

  const { totals, servedBytes } = tally;
  const { bytesByProxy, uncached } = delivery.holdings();
  const served = sum(servedBytes);
  const replayed = newSchedule();
  return {
    metrics: {
      ...servingMetrics(totals, params.latency, audience.arrivalRate),
      storageEfficiency: mean(bytesByProxy) / sum(site.clipSizes),
      meanProxyStorage: mean(bytesByProxy),
      maxProxyStorage: largest(bytesByProxy),
      loadImbalance: served === 0 ? 1 : (largest(servedBytes) * (proxies - failedProxies)) / served,
      uncachedShare: uncached / site.demand.length,
      ...(delivery.evictions !== undefined && { evictions: delivery.evictions - warmupEvictions }),
      requests: totals.viewers,
      segmentRequests: totals.segmentRequests,
    },
    details: {
      proxies: { cachedBytes: Array.from(bytesByProxy), servedBytes: Array.from(servedBytes) },
      overTime: tally.overTime((time) => {
        replayed.advance(time);
        return replayed.live.length;
      }),
    },
  };
}

/**
 * Where the time series ends: at the last arrival, since after it only the ends of clips are asked
 * for, unless a failure comes later still. A failure that no viewer can meet is refused.
 */
function horizonOf(
  { failures }: ClusterParams,
  { site: { clipSizes }, rates }: Audience,
  { times }: Viewers,
): number {
  const lastArrival = times[times.length - 1];
  const lengths = clipSizes.map((size, clip) => (size * BITS_PER_BYTE) / rates[clip]);
  const end = lastArrival + largest(lengths);
  const late = failures.findIndex(({ at }) => at > end);
  if (late >= 0) {
    throw InputError.at(
      `params.failures.${late}.at`,
      `is after the run ends, by ${formatValue(end, 'seconds')}; use more requests`,
    );
  }
  return lastArrival > 0 && failures.every(({ at }) => at < lastArrival) ? lastArrival : end;
}
