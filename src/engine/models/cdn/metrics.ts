import { headline, metric } from '../metric.js';
import { viewerMetrics } from './audience/metrics.js';

const misses = (why: string): ReturnType<typeof metric.count> =>
  metric.count('less', `Misses at the edge: ${why}`);

export const metrics = {
  hitRatio: headline(metric.ratio('more', "HTTP requests that the edge's log would show as hits")),
  byteHitRatio: headline(metric.ratio('more', 'The bytes of those requests, as a share of all')),
  byteOffload: headline(metric.ratio('more', '1 − origin bytes over bytes served')),
  p95OriginRate: headline(
    metric.rate('less', 'The 95th percentile of origin traffic, by billing interval'),
  ),
  regionalHitRatio: metric.ratio('more', "Hits among the regional tier's own requests"),
  shieldHitRatio: metric.ratio('more', "Hits among the shield's own requests"),

  loggedHitRatio: headline(metric.ratio('more', 'Hits among the rows with a logged cache status')),
  loggedByteHitRatio: metric.ratio('more', 'The same by bytes'),
  agreement: headline(
    metric.ratio('more', 'Those rows on which the model and the real cache both hit, or both miss'),
  ),

  ...viewerMetrics,

  requests: metric.count('more', 'HTTP requests from viewers after the warm-up'),
  hits: metric.count('more', 'Those that hit at the edge: fresh, stale or collapsed'),
  staleHits: metric.count('less', 'Hits on an expired copy'),
  collapsedRequests: metric.count('more', "Hits that waited for another request's fetch"),
  misses: metric.count('less', 'Requests that missed at the edge; the six causes add up to this'),
  coldMisses: misses('the cache had not been asked for the object since it started'),
  capacityMisses: misses('evicted for lack of room, and would still have been fresh'),
  expiryMisses: misses('its lifetime was over'),
  idleMisses: misses('it had not been asked for within `inactive`'),
  admissionMisses: misses('asked for before, but kept out by `minUses`, a filter or `copy`'),
  concurrentMisses: misses('a fetch was under way, and the request did not wait for it'),
  bypassedRequests: metric.count('less', 'Cold misses that found no edge cache up'),

  requestedBytes: metric.bytes('more', 'Bytes served to viewers'),
  originRequests: metric.count('less', 'Requests to the origin, for files, slices or revalidation'),
  originRevalidations: metric.count('less', 'Those that were answered without a body'),
  originBytes: metric.bytes('less', 'Bytes fetched from the origin'),
  meanServedRate: metric.rate(
    'more',
    'Traffic to viewers; like every rate, left out if no time passes',
  ),
  meanOriginRate: metric.rate('less', 'Traffic from the origin'),
  peakOriginRate: metric.rate('less', 'Origin traffic in the busiest billing interval'),
  worstHourOriginRate: metric.rate('less', 'Origin traffic in the busiest hour'),

  meanResponseTime: metric.seconds('less', "From a viewer's request to the edge's whole response"),
  medianResponseTime: metric.seconds('less', 'The median of that time'),
  p95ResponseTime: metric.seconds('less', 'Its 95th percentile'),
  p99ResponseTime: metric.seconds('less', 'Its 99th percentile'),

  diskReadBytes: metric.bytes('less', 'Bytes of hits that were read from disk, in all tiers'),
  ramReadBytes: metric.bytes('more', 'Bytes of hits that `ramSize` saved the disks'),
  writtenBytes: metric.bytes('less', 'Bytes written to disk in all tiers, which wear an SSD'),
  cachedBytes: metric.bytes('less', 'Bytes in all caches at the end, with their overheads'),
  costPerMonth: metric.money('less', 'Hardware and traffic at `prices`, for a month of 730 hours'),
};

export type CdnMetric = keyof typeof metrics;
export type Metrics = Partial<Record<CdnMetric, number>>;
