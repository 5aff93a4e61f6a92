import { BITS_PER_BYTE } from '../../core/units.js';
import { share, sum } from '../../statistics/summary.js';
import { headline, metric } from '../metric.js';
import type { ClusterParams } from './params.js';

export const metrics = {
  hitRatio: headline(metric.ratio('more', 'Segment requests served from within the cluster')),
  localHitRatio: headline(
    metric.ratio('more', "Segment requests served by the viewer's own proxy"),
  ),
  remoteHitRatio: metric.ratio('more', 'Segment requests served by another proxy'),
  originRatio: metric.ratio('less', 'Segment requests served by the origin'),
  byteHitRatio: metric.ratio('more', 'Bytes served from within the cluster'),
  switchOverRatio: headline(metric.ratio('less', 'Segment boundaries at which the source changes')),
  toLocalSwitchOverRatio: metric.ratio(
    'less',
    "Segment boundaries with a change to the viewer's own proxy",
  ),
  toRemoteSwitchOverRatio: metric.ratio(
    'less',
    'Segment boundaries with a change to another proxy or the origin',
  ),
  firstSegmentMissRatio: metric.ratio('less', 'Viewers whose own proxy lacks the first segment'),
  meanStartupDelay: metric.seconds('less', 'Mean wait for the first segment'),
  p95StartupDelay: metric.seconds('less', '95th percentile of that wait'),
  storageEfficiency: headline(
    metric.ratio(
      'less',
      'Storage in use at the end, over what every clip on every proxy would take',
    ),
  ),
  meanProxyStorage: metric.bytes('less', 'Storage in use at the end, for each proxy'),
  maxProxyStorage: metric.bytes('less', 'The same at the fullest proxy (simulation)'),
  meanPeerRate: metric.rate('less', 'Mean traffic between proxies, all together'),
  meanOriginRate: metric.rate('less', 'Mean traffic from the origin'),
  loadImbalance: metric.number(
    'less',
    'Bytes served by the busiest proxy over the mean; 1 is even (simulation)',
  ),
  uncachedShare: metric.ratio('less', 'Segments that no live proxy holds at the end'),
  coverageProbability: metric.probability(
    'more',
    'Exact chance that the layout puts a whole clip on live proxies; mean over clips',
  ),
  coverageBound: metric.probability('more', 'The lower bound on that chance of equation 4'),
  asymptoticCoverageBound: metric.probability(
    'more',
    'The looser bound of equation 5, which holds for any number of proxies',
  ),
  evictions: metric.count(
    'less',
    'Segments evicted after the warm-up, or clips if standalone (with finite storage)',
  ),
  requests: metric.count('more', 'Viewers measured (simulation)'),
  segmentRequests: metric.count('more', 'Segments that they asked for (simulation)'),
};

export type Metrics = Partial<Record<keyof typeof metrics, number>>;

/** Each is in the order of `LOCAL`, `REMOTE` and `ORIGIN`. */
export const SEGMENTS = ['localSegments', 'remoteSegments', 'originSegments'] as const;
export const STARTS = ['localStarts', 'remoteStarts', 'originStarts'] as const;

export const COUNTERS = [
  ...SEGMENTS,
  ...STARTS,
  'bytes',
  'hitBytes',
  'peerBytes',
  'originBytes',
  'toLocalSwitches',
  'toRemoteSwitches',
] as const;

export type Counter = (typeof COUNTERS)[number];
/** What viewers were served: counted by the simulation, or expected by the closed forms. */
export type Totals = Record<Counter, number>;

export const totalOf = (totals: Totals, counters: readonly Counter[]): number =>
  sum(counters.map((counter) => totals[counter]));

export function servingMetrics(
  totals: Totals,
  latency: ClusterParams['latency'],
  arrivalRate: number | undefined,
): Metrics {
  const { localSegments, remoteSegments, toLocalSwitches, toRemoteSwitches } = totals;
  const [viewers, segmentRequests] = [totalOf(totals, STARTS), totalOf(totals, SEGMENTS)];
  const boundaries = segmentRequests - viewers;
  const traffic = (bytes: number, rate: number): number => (bytes / viewers) * rate * BITS_PER_BYTE;
  return {
    hitRatio: share(localSegments + remoteSegments, segmentRequests),
    localHitRatio: localSegments / segmentRequests,
    remoteHitRatio: remoteSegments / segmentRequests,
    originRatio: totals.originSegments / segmentRequests,
    byteHitRatio: share(totals.hitBytes, totals.bytes),
    switchOverRatio: share(toLocalSwitches + toRemoteSwitches, boundaries),
    toLocalSwitchOverRatio: share(toLocalSwitches, boundaries),
    toRemoteSwitchOverRatio: share(toRemoteSwitches, boundaries),
    firstSegmentMissRatio: (totals.remoteStarts + totals.originStarts) / viewers,
    ...latencyMetrics(totals, latency),
    ...(arrivalRate !== undefined && {
      meanPeerRate: traffic(totals.peerBytes, arrivalRate),
      meanOriginRate: traffic(totals.originBytes, arrivalRate),
    }),
  };
}

function latencyMetrics(
  totals: Totals,
  { local, remote, origin }: ClusterParams['latency'],
): Metrics {
  const viewers = totalOf(totals, STARTS);
  const waits = [local, remote, origin]
    .map((wait, source) => ({ wait, count: totals[STARTS[source]] }))
    .sort((a, b) => a.wait - b.wait);
  let quicker = 0;
  return {
    meanStartupDelay: waits.reduce((mean, { wait, count }) => mean + wait * (count / viewers), 0),
    p95StartupDelay: waits.find(({ count }) => (quicker += count) >= 0.95 * viewers)?.wait,
  };
}
