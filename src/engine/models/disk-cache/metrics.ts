import { headline, metric } from '../metric.js';

export const metrics = {
  hitRatio: headline(
    metric.ratio(
      'more',
      'The share of requests for whole objects that are served without the origin',
    ),
  ),
  byteHitRatio: headline(
    metric.ratio('more', 'The share of requested bytes served without the origin'),
  ),
  diskUtilisation: headline(
    metric.ratio(
      'more',
      "The streams' mean rates over the disks' bandwidth after seeks and rotations",
    ),
  ),
  busyMissRatio: metric.ratio(
    'less',
    'The share of requests that missed although cached, because the disks were busy',
  ),
  requests: metric.count('more', 'Requests after the warm-up'),
  arrivalRate: metric.number('more', 'Requests a second, as given or derived from `load`'),
  meanStreams: metric.number('more', 'Streams on the disks, averaged over time'),
  meanOriginRate: metric.rate(
    'less',
    'Origin traffic over the measured time; left out if no time passes',
  ),
  writtenBytes: metric.bytes('less', 'Bytes of the copies made, which wear an SSD'),
  cacheUtilisation: metric.ratio('more', 'The share of the storage in use at the end'),
};

export type CacheMetric = keyof typeof metrics;
