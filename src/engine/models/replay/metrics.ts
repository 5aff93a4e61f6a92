import { headline, metric } from '../metric.js';

export const metrics = {
  hitRatio: headline(metric.ratio('more', 'The share of requests for whole objects that hit')),
  byteHitRatio: headline(
    metric.ratio('more', 'The share of requested bytes that came from the cache'),
  ),
  requests: metric.count('more', 'Requests after the warm-up'),
  hits: metric.count('more', 'Requests that the cache served'),
  misses: metric.count('less', 'Requests that went to the origin'),
  requestedBytes: metric.bytes('more', 'Bytes of all requests'),
  originBytes: metric.bytes('less', 'Bytes fetched from the origin'),
  writtenBytes: metric.bytes('less', 'Bytes admitted to the cache, which wear an SSD'),
  meanOriginRate: metric.rate(
    'less',
    'Origin traffic over the measured time; left out if no time passes',
  ),
};

export type ReplayMetric = keyof typeof metrics;
