import { headline, metric } from '../../metric.js';

/** Reported with an audience. Means and percentiles are over the viewings after the warm-up. */
export const viewerMetrics = {
  stalledViewerRatio: headline(metric.ratio('less', 'Viewings with at least one stall')),
  stallRatio: headline(metric.ratio('less', 'The share of all viewing time that is spent stalled')),
  meanBitRate: headline(
    metric.rate('more', "The renditions' nominal rates over a viewing's time, its waits included"),
  ),
  meanStartupDelay: headline(
    metric.seconds('less', 'From arrival until the first segment has come'),
  ),
  medianStartupDelay: metric.seconds('less', 'The median of that delay'),
  p95StartupDelay: metric.seconds('less', 'Its 95th percentile'),
  p99StartupDelay: metric.seconds('less', 'Its 99th percentile'),
  meanStalls: metric.number('less', 'Stalls in a viewing; the wait at the start is none'),
  p95Stalls: metric.number('less', 'Their 95th percentile'),
  meanStallTime: metric.seconds('less', 'Time that a viewing is stalled'),
  p95StallTime: metric.seconds('less', 'Its 95th percentile'),
  p99StallTime: metric.seconds('less', 'Its 99th percentile'),
  medianBitRate: metric.rate('more', 'The bit rate that half of the viewings reach'),
  p5BitRate: metric.rate('more', 'The bit rate that 95% of them reach'),
  meanSwitches: metric.number('less', 'Changes of rendition in a viewing'),
  p95Switches: metric.number('less', 'Their 95th percentile'),
  meanBitRateChange: metric.rate('less', 'The sum of those steps in rate, up or down'),
  meanQoE: metric.number(
    'more',
    'Linear QoE for each segment, in Mbit/s: rate, less steps and stalls',
  ),
  medianQoE: metric.number('more', 'The QoE that half of the viewings reach'),
  p5QoE: metric.number('more', 'The QoE that 95% of them reach'),
  meanScore: metric.number(
    'more',
    "BOLA's score: log rate over the lowest, less 5 × stalls, by time",
  ),
  meanLiveDelay: metric.seconds('less', 'How far behind the event a live viewing plays'),
  p95LiveDelay: metric.seconds('less', 'Its 95th percentile'),
  viewings: metric.count('more', 'Viewings after the warm-up'),
  peakViewers: metric.count(
    'more',
    'The most that watch at once after the warm-up, whenever they came',
  ),
  meanViewingTime: metric.seconds('more', 'From arrival to leaving: start-up, play and stalls'),
  playedBytes: metric.bytes('more', 'Bytes that viewers watched'),
  unplayedBytes: metric.bytes('less', 'Bytes that had come when a viewer left early'),
  abandonedBytes: metric.bytes('less', 'Bytes of downloads that a player gave up'),
  playlistBytes: metric.bytes('less', 'Bytes of playlists. These four add up to `requestedBytes`'),
};
