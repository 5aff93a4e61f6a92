import type { NumberColumn } from '../../core/trace.js';
import { BilledRate } from '../../costs/billing.js';
import { DISK_LEVELS } from '../../disks/metered-array.js';
import { ORIGIN } from '../../network/latency.js';
import type { Loss } from '../../network/link-gate.js';
import { Meter } from '../../simulation/meter.js';
import { Histogram } from '../../statistics/histogram.js';
import { NONE } from '../../structures/index-list.js';
import type { Demand } from '../../workload/demand.js';
import type { EdgeParams } from './params.js';
import { furthestSource, OBSTACLES, type Stream } from './stream.js';

/** Each is in the order of `LOCAL`, `REMOTE` and `ORIGIN`. */
const SEGMENTS = ['localSegments', 'remoteSegments', 'originSegments'] as const;
const PLAYED = ['localPlayed', 'remotePlayed', 'originPlayed'] as const;

const COUNTERS = [
  ...(['requests', 'started', 'immediate', 'served', 'queued', 'negotiated'] as const),
  ...(['blocked', 'interrupted', 'abandoned', ...OBSTACLES] as const),
  ...(['segmentRequests', 'busyMisses', ...SEGMENTS] as const),
  // The series over time counts a segment when it is due, which is after its viewer's arrival.
  ...(['segmentsDue', 'hits'] as const),
  ...(['requestedBytes', 'blockedBytes', 'degradedBytes', ...PLAYED] as const),
  // These include what was fetched only to complete a cached piece.
  ...(['originBytes', 'peerBytes', 'writtenBytes'] as const),
  ...(['delay', 'playedSeconds', 'qualitySeconds', 'stalledSeconds'] as const),
];
const LEVELS = ['served', 'origin', 'peer', 'revenue', 'immediateRevenue', ...DISK_LEVELS] as const;

export type Totals = Record<(typeof COUNTERS)[number], number>;

/** Tells the meter of all that happens to a stream. */
export class Recorder {
  readonly meter: Meter<(typeof COUNTERS)[number], (typeof LEVELS)[number]>;
  readonly billedRate: BilledRate;
  /** Of the measured viewers: their delays, and the bytes that each proxy gave them. */
  readonly startupDelays = new Histogram();
  readonly servedByProxy: Float64Array;
  private readonly segments: Float64Array[];
  private readonly played: Float64Array[];
  /** The quality that a log states for a video without layers; 0 where it does not. */
  private readonly labels?: NumberColumn;
  private readonly paidShare: number;

  constructor(demand: Demand, { proxies, billingInterval, negotiation }: EdgeParams) {
    const { window } = demand.viewers();
    this.meter = new Meter(window, COUNTERS, LEVELS);
    this.billedRate = new BilledRate(window.start, window.end, billingInterval);
    this.servedByProxy = new Float64Array(proxies);
    this.segments = SEGMENTS.map((counter) => this.meter.counts[counter]);
    this.played = PLAYED.map((counter) => this.meter.counts[counter]);
    this.labels = demand.catalogue.maxLayers === 1 ? demand.log?.qualities : undefined;
    this.paidShare = 1 - (negotiation?.discount ?? 0);
  }

  arrive(stream: Stream, now: number): void {
    const { counts } = this.meter;
    const slot = (stream.slot = this.meter.slotOf(stream.row, now));
    counts.requests[slot]++;
    counts.segmentRequests[slot] += stream.lastPosition + 1;
    counts.requestedBytes[slot] += stream.extent * stream.encoding.shareAt(stream.askedQuality);
  }

  /** The viewer asks for its next segment. */
  ask(stream: Stream, now: number): void {
    stream.segmentSlot = stream.position === 0 ? stream.slot : this.meter.slotOf(stream.row, now);
    this.meter.counts.segmentsDue[stream.segmentSlot]++;
  }

  /** The picture comes `delay` after the viewer's arrival. */
  start({ row, slot, isImmediate }: Stream, delay: number): void {
    const { meter } = this;
    meter.counts.started[slot]++;
    meter.counts.delay[slot] += delay;
    if (isImmediate) meter.counts.immediate[slot]++;
    if (meter.isMeasured(row)) this.startupDelays.add(delay);
  }

  /** A segment that the viewer asked for at `stream.since` begins to play. */
  play(stream: Stream, writtenBytes: number, now: number): void {
    const { counts } = this.meter;
    const { slot, legs } = stream;
    counts.writtenBytes[slot] += writtenBytes;
    if (stream.hasStarted) counts.stalledSeconds[slot] += now - stream.since;
    if (stream.isResumed) return;
    const source = furthestSource(stream);
    // A segment that lacks some of its layers is no hit, wherever the others come from.
    if (source !== ORIGIN && stream.quality < stream.askedQuality) return;
    this.segments[source][slot]++;
    if (source !== ORIGIN) return void counts.hits[stream.segmentSlot]++;
    for (let i = 0; i < stream.legCount; i++) {
      if (legs[i].source === ORIGIN && legs[i].obstacle === 'originLink') return;
    }
    counts.busyMisses[slot]++;
  }

  /** The stream's legs have carried it from `stream.from` to `stream.to`, since `stream.since`. */
  carry(stream: Stream, now: number): void {
    const { counts, levels } = this.meter;
    const { slot, since, encoding } = stream;
    const isWatched = stream.state === 'playing';
    const stretch = stream.to - stream.from;
    for (let i = 0; i < stream.legCount; i++) {
      const { layer, share, source, peer } = stream.legs[i];
      if (source === ORIGIN) {
        levels.origin.add(layer.meanRate, since, now);
        this.billedRate.add(layer.meanRate, since, now);
        counts.originBytes[slot] += stretch * share;
      }
      if (peer !== NONE) {
        levels.peer.add(layer.meanRate, since, now);
        counts.peerBytes[slot] += stretch * share;
      }
      if (isWatched) this.played[source][slot] += stretch * share;
    }
    if (!isWatched) return;
    const share = encoding.shareAt(stream.quality);
    levels.served.add(encoding.rate * share, since, now);
    if (this.meter.isMeasured(stream.row)) this.servedByProxy[stream.home] += stretch * share;
    counts.degradedBytes[slot] += stretch * (encoding.shareAt(stream.askedQuality) - share);
    counts.playedSeconds[slot] += now - since;
    counts.qualitySeconds[slot] += (now - since) * this.qualityOf(stream);
  }

  /** The viewer has had all that it wanted. Its price is earned over its viewing, as traffic is. */
  finish(stream: Stream, now: number): void {
    const { counts, levels } = this.meter;
    const { slot, startedAt } = stream;
    const isNegotiated = stream.quality < stream.askedQuality;
    const price =
      stream.encoding.priceAt(this.qualityOf(stream)) * (isNegotiated ? this.paidShare : 1);
    levels.revenue.spread(price, startedAt, now);
    if (stream.isImmediate) levels.immediateRevenue.spread(price, startedAt, now);
    counts.served[slot]++;
    if (isNegotiated) counts.negotiated[slot]++;
    if (stream.hasQueued) counts.queued[slot]++;
  }

  lose(stream: Stream, loss: Loss): void {
    const { counts } = this.meter;
    const { slot } = stream;
    counts.blocked[slot]++;
    counts[stream.obstacle][slot]++;
    counts.segmentsDue[stream.segmentSlot] += stream.lastPosition - stream.position;
    counts.blockedBytes[slot] +=
      (stream.extent - stream.from) * stream.encoding.shareAt(stream.askedQuality);
    if (stream.hasStarted) counts.interrupted[slot]++;
    if (loss === 'abandoned') counts.abandoned[slot]++;
    if (loss === 'abandoned' || stream.hasQueued) counts.queued[slot]++;
  }

  private qualityOf({ row, quality }: Stream): number {
    return this.labels?.[row] || quality;
  }
}
