import type { Random } from '../../../core/random.js';
import {
  LinkGate,
  type Admission,
  type GatedStreams,
  type Loss,
} from '../../../network/link-gate.js';
import { sumUncached } from '../../../policies/layers/placement.js';
import type { StreamTable } from '../../../policies/layers/stream-table.js';
import { Meter } from '../../../simulation/meter.js';
import { Scheduler, type Process } from '../../../simulation/scheduler.js';
import type { Viewers } from '../../../workload/viewers.js';
import type { Offering } from '../outcome.js';
import type { LayeredParams } from '../params.js';
import { originLink, type OriginLink } from './origin-link.js';

const COUNTERS = ['requests', 'lost', 'wanted', 'earned', 'negotiated', 'abandoned'] as const;

export type CallCounter = (typeof COUNTERS)[number];

/**
 * Follows streams from request to end, and not their frames. A request is its row of viewers, and
 * what becomes of it is booked to its time of arrival.
 */
export class CallSimulation implements Process, GatedStreams {
  readonly meter: Meter<CallCounter, 'traffic'>;
  /** By stream: the measured requests, and those of them that got nothing. */
  readonly asked: Float64Array;
  readonly lost: Float64Array;
  /** Seconds, of the measured requests that were served from the queue. */
  readonly waits: number[] = [];
  private readonly table: StreamTable;
  private readonly link: OriginLink;
  private readonly gate: LinkGate;
  private readonly scheduler = new Scheduler();
  /** By stream: what it reserves on the link, and what it sends on average. */
  private readonly linkRates: Float64Array;
  private readonly meanRates: Float64Array;
  private readonly paidShare: number;

  constructor(
    { table, placement }: Offering,
    private readonly viewers: Viewers,
    params: LayeredParams,
    random: Random,
  ) {
    this.meter = new Meter(viewers.window, COUNTERS, ['traffic']);
    this.asked = new Float64Array(table.streamCount);
    this.lost = new Float64Array(table.streamCount);
    this.table = table;
    this.link = originLink(table, placement, params, viewers.times.length);
    this.gate = new LinkGate(this, params, random);
    this.linkRates = sumUncached(table, placement, table.rates);
    this.meanRates = sumUncached(table, placement, table.meanRates);
    this.paidShare = 1 - (params.negotiation?.discount ?? 0);
  }

  run(): this {
    this.scheduler.run(this.viewers.times, this, [this.gate]);
    return this;
  }

  arrive(request: number, now: number): void {
    const { meter } = this;
    const quality = this.viewers.qualityOf(request);
    const stream = this.streamOf(request, quality);
    const slot = meter.slotOf(request, now);
    meter.counts.requests[slot]++;
    meter.counts.wanted[slot] += this.table.revenue[stream];
    if (meter.isMeasured(request)) this.asked[stream]++;
    this.gate.arrive(request, quality, now);
  }

  /** A stream on the link ends. */
  wake(stream: number, now: number): void {
    this.link.release(stream);
    this.gate.serveWaiting(now);
  }

  fits(request: number, quality: number): boolean {
    return this.link.fits(this.streamOf(request, quality));
  }

  fitsWhenIdle(request: number, quality: number): boolean {
    return this.link.fitsWhenIdle(this.streamOf(request, quality));
  }

  linkRate(request: number, quality: number): number {
    return this.linkRates[this.streamOf(request, quality)];
  }

  price(request: number, quality: number): number {
    return this.table.revenue[this.streamOf(request, quality)];
  }

  start(request: number, quality: number, now: number, admission: Admission): void {
    const { meter, table } = this;
    const stream = this.streamOf(request, quality);
    const arrival = this.viewers.times[request];
    const slot = meter.slotOf(request, arrival);
    meter.counts.earned[slot] +=
      table.revenue[stream] * (admission === 'negotiated' ? this.paidShare : 1);
    if (admission === 'negotiated') meter.counts.negotiated[slot]++;
    if (admission === 'queued' && meter.isMeasured(request)) this.waits.push(now - arrival);
    if (this.linkRates[stream] === 0) return;
    const end = now + table.lengths[table.videoOf[stream]];
    this.link.take(stream);
    this.scheduler.at(end, stream);
    meter.levels.traffic.add(this.meanRates[stream], now, end);
  }

  lose(request: number, loss: Loss): void {
    const { meter, viewers } = this;
    const slot = meter.slotOf(request, viewers.times[request]);
    meter.counts.lost[slot]++;
    if (loss === 'abandoned') meter.counts.abandoned[slot]++;
    if (meter.isMeasured(request)) this.lost[this.streamOf(request, viewers.qualityOf(request))]++;
  }

  private streamOf(request: number, quality: number): number {
    return this.table.first[this.viewers.objects[request]] + quality - 1;
  }
}
