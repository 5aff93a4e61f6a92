import { BilledRate } from '../../costs/billing.js';
import { Histogram } from '../../statistics/histogram.js';
import { NONE } from '../../structures/index-list.js';
import { RateMeter } from '../../statistics/rate-meter.js';
import { TimeSeries } from '../../statistics/time-series.js';
import { ORIGIN } from '../../network/latency.js';
import type { Loss } from '../../network/link-gate.js';
import { measuredWindow, type Window } from '../../workload/warmup.js';
import type { Demand } from './demand.js';
import type { EdgeParams } from './params.js';
import { furthestSource, type Obstacle, type Stream } from './stream.js';

const WINDOWS = 100;
const COUNTERS = ['requests', 'blocked', 'segmentRequests', 'hits', 'started', 'delay'] as const;

/** What became of the viewers who arrived after the warm-up. Lists are indexed by source. */
class Totals {
  requests = 0;
  served = 0;
  readonly blocked: Record<Obstacle, number> = {
    originLink: 0,
    disk: 0,
    peerLink: 0,
    accessLink: 0,
    outage: 0,
  };
  interrupted = 0;
  abandoned = 0;
  queued = 0;
  negotiated = 0;
  segmentRequests = 0;
  readonly segments = new Float64Array(3);
  busyMisses = 0;
  requestedBytes = 0;
  readonly bytes = new Float64Array(3);
  /** Lost to blocking, and to lower qualities. */
  blockedBytes = 0;
  degradedBytes = 0;
  /** These three include what was fetched only to complete a cached piece. */
  originBytes = 0;
  peerBytes = 0;
  writtenBytes = 0;
  playedSeconds = 0;
  qualitySeconds = 0;
  stalledSeconds = 0;
  readonly startupDelays = new Histogram();
}

/**
 * Hears of all that happens. Counts are of measured viewers, to their ends. Rates are of all
 * viewers, from the first measured arrival to the last.
 */
export class Meter {
  readonly totals = new Totals();
  readonly series: TimeSeries<(typeof COUNTERS)[number]>;
  readonly servedRate: RateMeter;
  readonly originRate: RateMeter;
  readonly billedRate: BilledRate;
  readonly peerRate: RateMeter;
  readonly revenueRate: RateMeter;
  readonly diskLoad: RateMeter;
  readonly diskBandwidth: RateMeter;
  /** Bytes that each proxy gave its own viewers. */
  readonly servedByProxy: Float64Array;
  readonly window: Window;
  readonly seconds: number;
  private readonly end: number;
  private readonly warmup: number;
  private readonly paidShare: number;

  constructor(
    private readonly demand: Demand,
    { warmup, proxies, billingInterval, negotiation }: EdgeParams,
  ) {
    const { firstRow, start, end } = (this.window = measuredWindow(warmup, demand));
    const rateMeter = (): RateMeter => new RateMeter(start, end, WINDOWS);
    this.series = new TimeSeries(start, end, COUNTERS, WINDOWS);
    this.servedRate = rateMeter();
    this.originRate = rateMeter();
    this.billedRate = new BilledRate(start, end, billingInterval);
    this.peerRate = rateMeter();
    this.revenueRate = rateMeter();
    this.diskLoad = rateMeter();
    this.diskBandwidth = rateMeter();
    this.servedByProxy = new Float64Array(proxies);
    this.seconds = end - start;
    this.end = end;
    this.warmup = firstRow;
    this.paidShare = 1 - (negotiation?.discount ?? 0);
  }

  arrive({ row, extent, encoding, askedQuality, lastPosition }: Stream, now: number): void {
    if (row < this.warmup) return;
    this.totals.requests++;
    this.totals.segmentRequests += lastPosition + 1;
    this.totals.requestedBytes += extent * encoding.shareAt(askedQuality);
    this.series.totals.requests[this.series.windowAt(now)]++;
  }

  /** The viewer asks for its next segment. */
  ask({ row }: Stream, now: number): void {
    if (row < this.warmup) return;
    if (now <= this.end) this.series.totals.segmentRequests[this.series.windowAt(now)]++;
  }

  /** The first segment is about to play, `delay` after any wait in the queue. */
  start({ row, since }: Stream, delay: number, now: number): void {
    if (row < this.warmup) return;
    const { series } = this;
    const waited = now - since + delay;
    const window = series.windowAt(since);
    this.totals.startupDelays.add(waited);
    series.totals.started[window]++;
    series.totals.delay[window] += waited;
  }

  /** A segment that the viewer asked for at `stream.since` begins to play. */
  play(stream: Stream, writtenBytes: number, now: number): void {
    if (stream.row < this.warmup) return;
    const { totals, series } = this;
    const { since, legs } = stream;
    totals.writtenBytes += writtenBytes;
    if (stream.hasStarted) totals.stalledSeconds += now - since;
    if (stream.isResumed) return;
    const source = furthestSource(stream);
    // A segment that lacks some of its layers is no hit, wherever the others come from.
    if (source !== ORIGIN && stream.quality < stream.askedQuality) return;
    totals.segments[source]++;
    if (source !== ORIGIN) {
      if (since <= this.end) series.totals.hits[series.windowAt(since)]++;
      return;
    }
    for (let i = 0; i < stream.legCount; i++) {
      if (legs[i].source === ORIGIN && legs[i].obstacle === 'originLink') return;
    }
    totals.busyMisses++;
  }

  /** The stream's legs have carried it from `stream.from` to `stream.to`, since `stream.since`. */
  carry(stream: Stream, now: number): void {
    const { totals } = this;
    const { row, since, encoding, quality } = stream;
    const isMeasured = row >= this.warmup;
    const isWatched = stream.state === 'playing';
    const stretch = stream.to - stream.from;
    for (let i = 0; i < stream.legCount; i++) {
      const { layer, source, peer } = stream.legs[i];
      const bytes = isMeasured ? stretch * layer.share : 0;
      if (source === ORIGIN) {
        this.originRate.add(layer.meanRate, since, now);
        this.billedRate.add(layer.meanRate, since, now);
        totals.originBytes += bytes;
      }
      if (peer !== NONE) {
        this.peerRate.add(layer.meanRate, since, now);
        totals.peerBytes += bytes;
      }
      if (isWatched) totals.bytes[source] += bytes;
    }
    if (!isWatched) return;
    const share = encoding.shareAt(quality);
    this.servedRate.add(encoding.rate * share, since, now);
    if (!isMeasured) return;
    this.servedByProxy[stream.home] += stretch * share;
    totals.degradedBytes += stretch * (encoding.shareAt(stream.askedQuality) - share);
    totals.playedSeconds += now - since;
    totals.qualitySeconds += (now - since) * this.qualityOf(stream);
  }

  /** The viewer has had all that it wanted. Its price is earned over its viewing, as traffic is. */
  finish(stream: Stream, now: number): void {
    const { totals } = this;
    const isNegotiated = stream.quality < stream.askedQuality;
    const price = stream.encoding.priceAt(this.qualityOf(stream));
    this.revenueRate.spread(isNegotiated ? price * this.paidShare : price, stream.startedAt, now);
    if (stream.row < this.warmup) return;
    totals.served++;
    if (isNegotiated) totals.negotiated++;
    if (stream.hasQueued) totals.queued++;
  }

  lose(stream: Stream, loss: Loss, now: number): void {
    if (stream.row < this.warmup) return;
    const { totals, series } = this;
    const { row, encoding, askedQuality } = stream;
    totals.blocked[stream.obstacle]++;
    totals.blockedBytes += (stream.extent - stream.from) * encoding.shareAt(askedQuality);
    if (now <= this.end) {
      series.totals.segmentRequests[series.windowAt(now)] += stream.lastPosition - stream.position;
    }
    if (stream.hasStarted) totals.interrupted++;
    if (loss === 'abandoned') totals.abandoned++;
    if (loss === 'abandoned' || stream.hasQueued) totals.queued++;
    series.totals.blocked[series.windowAt(this.demand.times[row])]++;
  }

  private qualityOf({ row, quality }: Stream): number {
    return this.demand.labels?.[row] || quality;
  }
}
