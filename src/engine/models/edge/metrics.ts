import { headline, metric } from '../metric.js';

export const metrics = {
  hitRatio: headline(
    metric.ratio(
      'more',
      'Of all the objects or segments that viewers wanted, those that the cluster served in all their layers',
    ),
  ),
  byteHitRatio: headline(metric.ratio('more', 'Requested bytes that the cluster served')),
  blockingProbability: headline(
    metric.probability(
      'less',
      'Viewers who were turned away, at the start or later, or who gave up waiting',
    ),
  ),
  p95OriginRate: headline(
    metric.rate('less', 'The 95th percentile of origin traffic, by billing interval'),
  ),

  localHitRatio: metric.ratio(
    'more',
    "Of those objects or segments, those that the viewer's own proxy served",
  ),
  remoteHitRatio: metric.ratio('more', 'Those that needed another proxy'),
  originRatio: metric.ratio('less', 'Those that needed the origin, and got it'),
  busyMissRatio: metric.ratio(
    'less',
    'Requests that were cached, but went to the origin for lack of room',
  ),
  localByteHitRatio: metric.ratio('more', "Requested bytes from the viewer's own proxy"),
  remoteByteHitRatio: metric.ratio('more', 'Requested bytes from another proxy'),
  originByteRatio: metric.ratio('less', 'Requested bytes from the origin'),
  blockedByteRatio: metric.ratio('less', 'Requested bytes that blocked viewers did not get'),
  degradedByteRatio: metric.ratio('less', 'Requested bytes that were given up for a lower quality'),

  servedRatio: metric.ratio('more', 'Viewers who played as far as they wanted'),
  originLinkBlocking: metric.probability(
    'less',
    'Blocking: not cached, and the origin link was full',
  ),
  diskBlocking: metric.probability(
    'less',
    'Blocking: cached on busy disks, and the origin link was full',
  ),
  peerLinkBlocking: metric.probability(
    'less',
    'Blocking: cached behind a full peer link, with the origin full',
  ),
  accessLinkBlocking: metric.probability(
    'less',
    "Blocking: the proxy's link to its viewers was full",
  ),
  outageBlocking: metric.probability('less', 'Blocking: no proxy was up'),
  interruptionProbability: metric.probability(
    'less',
    'Viewers who were blocked after they had started',
  ),
  abandonmentProbability: metric.probability(
    'less',
    'Viewers who were blocked by leaving the queue',
  ),
  queuedRatio: metric.ratio('less', 'Viewers who joined the queue'),
  negotiatedRatio: metric.ratio('less', 'Viewers who were served, and settled for a lower quality'),

  immediateStartRatio: metric.ratio('more', 'Viewers who start with no wait but the latency'),
  meanStartupDelay: metric.seconds(
    'less',
    'From request to picture: the queue, latency, and a slow path',
  ),
  medianStartupDelay: metric.seconds('less', 'The median of that delay'),
  p95StartupDelay: metric.seconds('less', 'Its 95th percentile'),
  p99StartupDelay: metric.seconds('less', 'Its 99th percentile'),
  meanStallTime: metric.seconds(
    'less',
    'Time for each viewer in waits that ended with playback going on',
  ),
  meanQualityLevel: metric.number(
    'more',
    'Layers played, or the logged quality, averaged over time',
  ),

  requests: metric.count('more', 'Viewers after the warm-up'),
  segmentRequests: metric.count('more', 'The objects or segments that they asked for'),
  requestedBytes: metric.bytes('more', 'Bytes that they wanted to play'),
  originBytes: metric.bytes('less', 'Bytes fetched from the origin for them'),
  peerBytes: metric.bytes('less', 'Bytes sent between proxies for them'),
  writtenBytes: metric.bytes('less', 'Bytes admitted to the caches, which wear an SSD'),
  cachedBytes: metric.bytes('less', 'Bytes in all caches at the end'),
  meanServedRate: metric.rate(
    'more',
    'Traffic to viewers; like every rate, left out if no time passes',
  ),
  meanOriginRate: metric.rate('less', 'Traffic from the origin'),
  meanPeerRate: metric.rate('less', 'Traffic between proxies'),

  originLinkUtilisation: metric.ratio('less', 'Mean traffic on the origin link over its capacity'),
  peerLinkUtilisation: metric.ratio(
    'less',
    'The same for peer links, over the proxies that are not always down',
  ),
  accessLinkUtilisation: metric.ratio('less', 'The same for access links'),
  diskUtilisation: metric.ratio(
    'more',
    "The streams' mean rates over working disks' bandwidth after overheads",
  ),

  revenuePerHour: metric.moneyPerHour('more', 'What the viewers who are served pay'),
  immediateRevenuePerHour: metric.moneyPerHour(
    'more',
    'What those of them pay who start with no wait but the latency',
  ),
  costPerMonth: metric.money('less', 'Hardware and traffic at `prices`, for a month of 730 hours'),
  profitPerMonth: metric.money('more', 'Revenue less that cost'),
};

export type EdgeMetric = keyof typeof metrics;
export type Metrics = Partial<Record<EdgeMetric, number>>;
