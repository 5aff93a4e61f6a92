import type { JsonObject } from '../../core/json.js';
import { SECONDS_PER_HOUR } from '../../core/units.js';
import { HOURS_PER_MONTH, monthlyCosts } from '../../costs/prices.js';
import { share, sum } from '../../statistics/summary.js';
import type { RunOutput } from '../model.js';
import type { Cluster } from './cluster.js';
import type { EdgeMetric, Metrics } from './metrics.js';
import { proxyCapacity, type EdgeParams } from './params.js';
import type { Recorder, Totals } from './recorder.js';

export function report(
  params: EdgeParams,
  recorder: Recorder,
  cluster: Cluster,
): RunOutput<EdgeMetric> {
  const { levels, window } = recorder.meter;
  const totals = recorder.meter.totals();
  const cachedByProxy = cluster.proxies.map(({ store }) => store.usedBytes);
  const cachedBytes = sum(cachedByProxy);
  const metrics = { ...sourceMetrics(totals), ...viewerMetrics(totals, recorder), cachedBytes };
  const details = {
    proxies: { servedBytes: Array.from(recorder.servedByProxy), cachedBytes: cachedByProxy },
  };
  if (window.seconds === 0) return { metrics, details };

  const rates = {
    meanServedRate: levels.served.mean,
    meanOriginRate: levels.origin.mean,
    p95OriginRate: recorder.billedRate.p95,
    meanPeerRate: levels.peer.mean,
  };
  const revenuePerHour = levels.revenue.mean * SECONDS_PER_HOUR;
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
      ...utilisations(params, recorder),
      revenuePerHour,
      immediateRevenuePerHour: levels.immediateRevenue.mean * SECONDS_PER_HOUR,
      ...(costs && { costPerMonth, profitPerMonth }),
    },
    details: { ...details, ...(costs && { costs }), overTime: overTime(params, recorder) },
  };
}

function sourceMetrics(totals: Totals): Metrics {
  const {
    localSegments,
    remoteSegments,
    segmentRequests,
    localPlayed,
    remotePlayed,
    requestedBytes,
  } = totals;
  return {
    hitRatio: (localSegments + remoteSegments) / segmentRequests,
    localHitRatio: localSegments / segmentRequests,
    remoteHitRatio: remoteSegments / segmentRequests,
    originRatio: totals.originSegments / segmentRequests,
    busyMissRatio: totals.busyMisses / segmentRequests,
    byteHitRatio: share(localPlayed + remotePlayed, requestedBytes),
    localByteHitRatio: share(localPlayed, requestedBytes),
    remoteByteHitRatio: share(remotePlayed, requestedBytes),
    originByteRatio: share(totals.originPlayed, requestedBytes),
    blockedByteRatio: share(totals.blockedBytes, requestedBytes),
    degradedByteRatio: share(totals.degradedBytes, requestedBytes),
    segmentRequests,
    requestedBytes,
    originBytes: totals.originBytes,
    peerBytes: totals.peerBytes,
    writtenBytes: totals.writtenBytes,
  };
}

function viewerMetrics(totals: Totals, { startupDelays }: Recorder): Metrics {
  const { requests } = totals;
  return {
    requests,
    servedRatio: totals.served / requests,
    blockingProbability: totals.blocked / requests,
    originLinkBlocking: totals.originLink / requests,
    diskBlocking: totals.disk / requests,
    peerLinkBlocking: totals.peerLink / requests,
    accessLinkBlocking: totals.accessLink / requests,
    outageBlocking: totals.outage / requests,
    interruptionProbability: totals.interrupted / requests,
    abandonmentProbability: totals.abandoned / requests,
    queuedRatio: totals.queued / requests,
    negotiatedRatio: totals.negotiated / requests,
    immediateStartRatio: totals.immediate / requests,
    meanStartupDelay: startupDelays.mean,
    medianStartupDelay: startupDelays.percentile(0.5),
    p95StartupDelay: startupDelays.percentile(0.95),
    p99StartupDelay: startupDelays.percentile(0.99),
    meanStallTime: totals.stalledSeconds / requests,
    meanQualityLevel: share(totals.qualitySeconds, totals.playedSeconds),
  };
}

/** Only of what has a capacity. */
function utilisations(params: EdgeParams, { meter: { levels } }: Recorder): Metrics {
  const { originLink, peerLink, accessLink, disks } = params;
  const working = params.proxies - params.failedProxies;
  const metrics: Metrics = {};
  if (originLink !== undefined) {
    metrics.originLinkUtilisation = share(levels.origin.mean, originLink);
  }
  if (peerLink !== undefined) {
    metrics.peerLinkUtilisation = share(levels.peer.mean, working * peerLink);
  }
  if (accessLink !== undefined) {
    metrics.accessLinkUtilisation = share(levels.served.mean, working * accessLink);
  }
  if (disks) metrics.diskUtilisation = share(levels.diskLoad.mean, levels.diskBandwidth.mean);
  return metrics;
}

function overTime({ disks }: EdgeParams, { meter }: Recorder): JsonObject {
  const { levels } = meter;
  const series = meter.series();
  return {
    time: series.times(),
    arrivalRate: Array.from(series.totals.requests, (count) => count / series.windowLength),
    hitRatio: series.ratio('hits', 'segmentsDue'),
    blockingProbability: series.ratio('blocked', 'requests'),
    meanStartupDelay: series.ratio('delay', 'started'),
    meanServedRate: Array.from(levels.served.byWindow()),
    meanOriginRate: Array.from(levels.origin.byWindow()),
    meanPeerRate: Array.from(levels.peer.byWindow()),
    ...(disks && { diskUtilisation: levels.diskLoad.over(levels.diskBandwidth) }),
  };
}
