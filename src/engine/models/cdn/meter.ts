import { BITS_PER_BYTE, SECONDS_PER_HOUR } from '../../core/units.js';
import { BilledRate } from '../../costs/billing.js';
import type { Exchange } from '../../http/exchange.js';
import type { OriginListener } from '../../http/origin.js';
import { OUTCOME_COUNT } from '../../http/outcome.js';
import { Histogram } from '../../statistics/histogram.js';
import { TimeSeries } from '../../statistics/time-series.js';
import type { Agenda } from '../../structures/agenda.js';

/** The worst hour is looked for in steps of this length. */
const HOUR_STEP = 60;

/** What the edge answered and what the origin was asked, for the requests after the warm-up. */
export class CdnMeter implements OriginListener {
  readonly series: TimeSeries<'originRequests' | 'originBytes'>;
  /** The requests with outcome o that arrived in window w, at `w * OUTCOME_COUNT + o`. */
  readonly requests: Float64Array;
  readonly bytes: Float64Array;
  readonly responseTimes = new Histogram();
  readonly billedRate: BilledRate;
  readonly seconds: number;
  revalidations = 0;
  private readonly fineRate: BilledRate;

  constructor(
    private readonly agenda: Agenda,
    protected readonly span: { readonly start: number; readonly end: number },
    billingInterval: number,
    /** Gets 1 at the tag of each request that reaches the origin, in the warm-up too. */
    readonly reachedOrigin?: Uint8Array,
  ) {
    const { start, end } = span;
    this.series = new TimeSeries(start, end, ['originRequests', 'originBytes']);
    this.requests = new Float64Array(this.series.totals.originBytes.length * OUTCOME_COUNT);
    this.bytes = new Float64Array(this.requests.length);
    this.billedRate = new BilledRate(start, end, billingInterval);
    this.fineRate = new BilledRate(start, end, HOUR_STEP);
    this.seconds = end - start;
  }

  /** The origin's mean rate in its busiest hour, or in all of a shorter run. */
  get worstHourRate(): number {
    const rates = this.fineRate.byWindow();
    const steps = Math.round((SECONDS_PER_HOUR * rates.length) / this.seconds);
    const length = Math.max(1, Math.min(rates.length, steps));
    let [total, worst] = [0, 0];
    rates.forEach((rate, step) => {
      total += rate - (step < length ? 0 : rates[step - length]);
      worst = Math.max(worst, total);
    });
    return worst / length;
  }

  /** A viewer's request has been answered now, with this many bytes so far. */
  onAnswer(request: Exchange, bytes: number): void {
    if (!this.counts(request)) return;
    const cell = this.cellOf(request);
    this.requests[cell]++;
    this.bytes[cell] += bytes;
    this.responseTimes.add(this.agenda.now - request.sentAt);
  }

  onSent(request: Exchange, bytes: number): void {
    if (this.counts(request)) this.bytes[this.cellOf(request)] += bytes;
  }

  onOriginRequest(request: Exchange): void {
    const { bodyBytes, sentAt, tag } = request;
    if (this.reachedOrigin) this.reachedOrigin[tag] = 1;
    if (!this.counts(request)) return;
    const { series } = this;
    const window = series.windowAt(sentAt);
    series.totals.originRequests[window]++;
    series.totals.originBytes[window] += bodyBytes;
    if (bodyBytes === 0) this.revalidations++;
    this.billedRate.addAt(bodyBytes * BITS_PER_BYTE, sentAt);
    this.fineRate.addAt(bodyBytes * BITS_PER_BYTE, sentAt);
  }

  protected counts(request: Exchange): boolean {
    return request.isMeasured;
  }

  private cellOf({ sentAt, outcome }: Exchange): number {
    return this.series.windowAt(sentAt) * OUTCOME_COUNT + outcome;
  }
}

/** Counts all that is sent during its span, for whichever viewer. */
export class TrafficMeter extends CdnMeter {
  protected override counts({ sentAt }: Exchange): boolean {
    return sentAt >= this.span.start && sentAt <= this.span.end;
  }
}
