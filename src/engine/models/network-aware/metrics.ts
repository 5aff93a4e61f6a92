import { headline, metric } from '../metric.js';

export const metrics = {
  meanStartupDelay: headline(
    metric.seconds('less', 'Mean wait before a video can play to its end at full quality'),
  ),
  medianStartupDelay: metric.seconds('less', 'The wait that half of the requests stay within'),
  p95StartupDelay: metric.seconds('less', 'The wait that 95% of the requests stay within'),
  immediateStartRatio: headline(
    metric.ratio('more', 'Share of requests that play at full quality with no wait'),
  ),
  meanQualityShare: headline(
    metric.ratio(
      'more',
      'Mean share of the bit rate that plays at once, for viewers who will not wait',
    ),
  ),
  byteHitRatio: headline(
    metric.ratio('more', 'Share of the requested bytes that the cache serves'),
  ),
  hitRatio: metric.ratio(
    'more',
    'Share of requests that find a prefix of the video cached, however short',
  ),
  revenuePerHour: metric.moneyPerHour('more', 'Revenue of all the plays that start at once'),
  addedRevenuePerHour: metric.moneyPerHour(
    'more',
    'Revenue of the plays that start at once only because of the cache',
  ),
  totalRevenue: metric.money('more', 'Revenue over the measured requests of a simulation'),
  totalAddedRevenue: metric.money(
    'more',
    'Added revenue over the measured requests of a simulation',
  ),
  optimalityGap: metric.ratio(
    'less',
    'For optimal-value: how far it may be from the best plan; 0 when proven best',
  ),
  cacheUtilisation: metric.ratio('more', 'Share of the cache that is filled at the end'),
  requests: metric.count('more', 'Requests that a simulation measured'),
};

export type Metric = keyof typeof metrics;

/** What both methods work out. Its values are means over the requests. */
export type Service = Record<
  | 'meanStartupDelay'
  | 'medianStartupDelay'
  | 'p95StartupDelay'
  | 'immediateStartRatio'
  | 'meanQualityShare'
  | 'byteHitRatio'
  | 'hitRatio'
  | 'value'
  | 'addedValue',
  number
>;

/** A quality rounded down to whole layers, if the video has any. */
export function inLayers(quality: number, layers: number | undefined): number {
  return layers === undefined ? quality : Math.floor(quality * layers + 1e-9) / layers;
}
