import type { JsonObject } from '../../core/json.js';
import { SECONDS_PER_HOUR } from '../../core/quantity.js';
import { HOURS_PER_MONTH, monthlyCosts } from '../../costs/prices.js';
import { share, sum } from '../../statistics/summary.js';
import { LOCAL, ORIGIN, REMOTE } from '../../network/latency.js';
import type { RunOutput } from '../model.js';
import type { Cluster } from './cluster.js';
import type { Meter } from './meter.js';
import type { EdgeMetric, Metrics } from './metrics.js';
import { proxyCapacity, type EdgeParams } from './params.js';

export function report(params: EdgeParams, meter: Meter, cluster: Cluster): RunOutput<EdgeMetric> {
  const cachedByProxy = cluster.proxies.map(({ store }) => store.usedBytes);
  const cachedBytes = sum(cachedByProxy);
  const metrics = { ...sourceMetrics(meter), ...viewerMetrics(meter), cachedBytes };
  const details = {
    proxies: { servedBytes: Array.from(meter.servedByProxy), cachedBytes: cachedByProxy },
  };
  if (meter.seconds === 0) return { metrics, details };

  const rates = {
    meanServedRate: meter.servedRate.mean,
    meanOriginRate: meter.originRate.mean,
    p95OriginRate: meter.billedRate.p95,
    meanPeerRate: meter.peerRate.mean,
  };
  const revenuePerHour = meter.revenueRate.mean * SECONDS_PER_HOUR;
  const { proxies, disks = 0, prices } = params;
  const capacity = proxies * proxyCapacity(params);
  const storedBytes = capacity < Infinity ? capacity : cachedBytes;
  const costs =
    prices && monthlyCosts(prices, { ...rates, proxies, disks: proxies * disks, storedBytes });
  const costPerMonth = sum(Object.values(costs ?? {}));
  const profitPerMonth = revenuePerHour * HOURS_PER_MONTH - costPerMonth;
  return {
    metrics: {
      ...metrics,
      ...rates,
      ...utilisations(params, meter),
      revenuePerHour,
      ...(costs && { costPerMonth, profitPerMonth }),
    },
    details: { ...details, ...(costs && { costs }), overTime: overTime(params, meter) },
  };
}

function sourceMetrics({ totals }: Meter): Metrics {
  const { segments, segmentRequests, bytes, requestedBytes } = totals;
  return {
    hitRatio: (segments[LOCAL] + segments[REMOTE]) / segmentRequests,
    localHitRatio: segments[LOCAL] / segmentRequests,
    remoteHitRatio: segments[REMOTE] / segmentRequests,
    originRatio: segments[ORIGIN] / segmentRequests,
    busyMissRatio: totals.busyMisses / segmentRequests,
    byteHitRatio: share(bytes[LOCAL] + bytes[REMOTE], requestedBytes),
    localByteHitRatio: share(bytes[LOCAL], requestedBytes),
    remoteByteHitRatio: share(bytes[REMOTE], requestedBytes),
    originByteRatio: share(bytes[ORIGIN], requestedBytes),
    blockedByteRatio: share(totals.blockedBytes, requestedBytes),
    degradedByteRatio: share(totals.degradedBytes, requestedBytes),
    segmentRequests,
    requestedBytes,
    originBytes: totals.originBytes,
    peerBytes: totals.peerBytes,
    writtenBytes: totals.writtenBytes,
  };
}

function viewerMetrics({ totals }: Meter): Metrics {
  const { requests, blocked, startupDelays } = totals;
  return {
    requests,
    servedRatio: totals.served / requests,
    blockingProbability: sum(Object.values(blocked)) / requests,
    originLinkBlocking: blocked.originLink / requests,
    diskBlocking: blocked.disk / requests,
    peerLinkBlocking: blocked.peerLink / requests,
    accessLinkBlocking: blocked.accessLink / requests,
    outageBlocking: blocked.outage / requests,
    interruptionProbability: totals.interrupted / requests,
    abandonmentProbability: totals.abandoned / requests,
    queuedRatio: totals.queued / requests,
    negotiatedRatio: totals.negotiated / requests,
    meanStartupDelay: startupDelays.mean,
    medianStartupDelay: startupDelays.percentile(0.5),
    p95StartupDelay: startupDelays.percentile(0.95),
    p99StartupDelay: startupDelays.percentile(0.99),
    meanStallTime: totals.stalledSeconds / requests,
    meanQualityLevel: share(totals.qualitySeconds, totals.playedSeconds),
  };
}

/** Only of what has a capacity. */
function utilisations(params: EdgeParams, meter: Meter): Metrics {
  const { originLink, peerLink, accessLink, disks } = params;
  const working = params.proxies - params.failedProxies;
  const metrics: Metrics = {};
  if (originLink !== undefined) {
    metrics.originLinkUtilisation = share(meter.originRate.mean, originLink);
  }
  if (peerLink !== undefined) {
    metrics.peerLinkUtilisation = share(meter.peerRate.mean, working * peerLink);
  }
  if (accessLink !== undefined) {
    metrics.accessLinkUtilisation = share(meter.servedRate.mean, working * accessLink);
  }
  if (disks) metrics.diskUtilisation = share(meter.diskLoad.mean, meter.diskBandwidth.mean);
  return metrics;
}

function overTime({ disks }: EdgeParams, meter: Meter): JsonObject {
  const { series } = meter;
  const bandwidths = meter.diskBandwidth.byWindow();
  const diskUtilisation = meter.diskLoad.byWindow().map((load, i) => share(load, bandwidths[i]));
  return {
    time: series.times(),
    arrivalRate: Array.from(series.totals.requests, (count) => count / series.windowLength),
    hitRatio: series.ratio('hits', 'segmentRequests'),
    blockingProbability: series.ratio('blocked', 'requests'),
    meanStartupDelay: series.ratio('delay', 'started'),
    meanServedRate: Array.from(meter.servedRate.byWindow()),
    meanOriginRate: Array.from(meter.originRate.byWindow()),
    meanPeerRate: Array.from(meter.peerRate.byWindow()),
    ...(disks && { diskUtilisation: Array.from(diskUtilisation) }),
  };
}
