import { TimeSeries } from '../../../statistics/time-series.js';
import type { Admission, Loss } from '../../../network/link-gate.js';
import type { Arrivals } from '../../../workload/requests.js';

const BATCHES = 20;

/** What became of the requests after the warm-up. Each is booked to its time of arrival. */
export class Tally {
  /** By stream. */
  readonly asked: Float64Array;
  readonly lost: Float64Array;
  /** Equal runs of requests, for the method of batch means. */
  readonly batches: TimeSeries<'requests' | 'lost' | 'wanted' | 'earned'>;
  readonly overTime: TimeSeries<'requests' | 'lost'>;
  /** Seconds, of the requests that were served from the queue. */
  readonly waits: number[] = [];
  negotiated = 0;
  abandoned = 0;
  private readonly start: number;
  private readonly end: number;
  private carriedBits = 0;

  constructor(
    private readonly arrivals: Arrivals,
    private readonly warmup: number,
  ) {
    const { objectCount, times } = arrivals;
    this.asked = new Float64Array(objectCount);
    this.lost = new Float64Array(objectCount);
    this.start = times[warmup];
    this.end = times[times.length - 1];
    const batches = Math.min(BATCHES, times.length - warmup);
    const counters = ['requests', 'lost', 'wanted', 'earned'] as const;
    // Starting half a request early keeps every request clear of the edge between two batches.
    this.batches = new TimeSeries(warmup - 0.5, times.length - 0.5, counters, batches);
    this.overTime = new TimeSeries(this.start, this.end, ['requests', 'lost']);
  }

  /** Bits a second on the link, over the measured time. */
  get meanTraffic(): number {
    return this.end > this.start ? this.carriedBits / (this.end - this.start) : 0;
  }

  ask(request: number, price: number): void {
    if (request < this.warmup) return;
    const { batches, overTime, arrivals } = this;
    const batch = batches.windowAt(request);
    batches.totals.requests[batch]++;
    batches.totals.wanted[batch] += price;
    overTime.totals.requests[overTime.windowAt(arrivals.times[request])]++;
    this.asked[arrivals.objects[request]]++;
  }

  serve(request: number, price: number, now: number, admission: Admission): void {
    if (request < this.warmup) return;
    this.batches.totals.earned[this.batches.windowAt(request)] += price;
    if (admission === 'negotiated') this.negotiated++;
    else if (admission === 'queued') this.waits.push(now - this.arrivals.times[request]);
  }

  lose(request: number, loss: Loss): void {
    if (request < this.warmup) return;
    const { batches, overTime, arrivals } = this;
    batches.totals.lost[batches.windowAt(request)]++;
    overTime.totals.lost[overTime.windowAt(arrivals.times[request])]++;
    this.lost[arrivals.objects[request]]++;
    if (loss === 'abandoned') this.abandoned++;
  }

  carry(rate: number, from: number, until: number): void {
    const seconds = Math.min(until, this.end) - Math.max(from, this.start);
    if (seconds > 0) this.carriedBits += rate * seconds;
  }
}
