import type { JsonObject } from '../../core/json.js';
import { BITS_PER_BYTE } from '../../core/quantity.js';
import { TimeSeries } from '../../statistics/time-series.js';
import { LOCAL, ORIGIN, REMOTE } from '../../network/latency.js';
import type { Segments } from '../../workload/segments.js';
import type { SegmentRequest } from './delivery.js';
import { Totals } from './metrics.js';

const COUNTERS = ['requests', 'hits', 'localHits', 'originBytes', 'peerBytes'] as const;

/** Counts what is served: the totals after the warm-up, and a time series from the very start. */
export class Tally {
  readonly totals = new Totals();
  /** What each proxy sent as a source. */
  readonly servedBytes: Float64Array;
  private readonly series: TimeSeries<(typeof COUNTERS)[number]>;

  constructor(
    private readonly segments: Segments,
    proxies: number,
    private readonly warmup: number,
    /** Where the time series ends. */
    private readonly horizon: number,
  ) {
    this.servedBytes = new Float64Array(proxies);
    this.series = new TimeSeries(0, horizon, COUNTERS);
  }

  record(request: SegmentRequest, isFirst: boolean, switched: boolean): void {
    const { source, home, hit, originBytes, time } = request;
    const bytes = this.segments.sizes[request.segment];
    const peerBytes = source >= 0 && source !== home ? bytes : 0;
    const found = hit ? (source === home ? LOCAL : REMOTE) : ORIGIN;

    if (time <= this.horizon) {
      const window = this.series.windowAt(time);
      const { totals } = this.series;
      totals.requests[window]++;
      if (hit) totals.hits[window]++;
      if (found === LOCAL) totals.localHits[window]++;
      totals.originBytes[window] += originBytes;
      totals.peerBytes[window] += peerBytes;
    }

    if (request.viewer < this.warmup) return;
    const { totals } = this;
    totals.segments[found]++;
    totals.bytes[found] += bytes;
    totals.peerBytes += peerBytes;
    totals.originBytes += originBytes;
    if (source >= 0) this.servedBytes[source] += bytes;
    if (isFirst) totals.firstSegments[found]++;
    else if (switched && found === LOCAL) totals.toLocalSwitches++;
    else if (switched) totals.toRemoteSwitches++;
  }

  /** `liveAt` is asked about each window's start, in order. */
  overTime(liveAt: (time: number) => number): JsonObject {
    const { series } = this;
    const rate = (bytes: Float64Array): number[] =>
      Array.from(bytes, (total) => (total * BITS_PER_BYTE) / series.windowLength);
    return {
      time: series.times(),
      hitRatio: series.ratio('hits', 'requests'),
      localHitRatio: series.ratio('localHits', 'requests'),
      meanOriginRate: rate(series.totals.originBytes),
      meanPeerRate: rate(series.totals.peerBytes),
      liveProxies: series.times().map(liveAt),
    };
  }
}
