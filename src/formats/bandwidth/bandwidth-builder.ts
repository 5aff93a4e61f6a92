import { InputError } from '../../engine/core/input-error.js';
import type { JsonObject } from '../../engine/core/json.js';
import { BITS_PER_BYTE } from '../../engine/core/units.js';
import { sum } from '../../engine/statistics/summary.js';
import type { BandwidthTrace } from '../../engine/core/trace.js';
import { ColumnBuilder } from '../columns/column-builder.js';
import type { Reading } from '../format.js';
import { pastLimit } from '../limits.js';
import type { TraceInput } from '../trace-input.js';

const MAX_VALUE = 1e15;

/** Whether a number can be a rate or a duration. */
export function isAmount(value: number): boolean {
  return value >= 0 && value <= MAX_VALUE;
}

export function rateOf(bytes: number, seconds: number): number {
  return (bytes * BITS_PER_BYTE) / seconds;
}

/** Gathers stretches of constant rate, whatever their format, into a trace. */
export class BandwidthBuilder {
  private readonly durations = new ColumnBuilder();
  private readonly rates = new ColumnBuilder();
  private readonly latencies = new ColumnBuilder();
  private latency?: number;

  constructor(private readonly input: TraceInput) {}

  /** A rate that holds for no time leaves no mark. A stretch with no latency keeps the last. */
  add(seconds: number, rate: number, latency = NaN): void {
    if (isAmount(latency)) this.latency = latency;
    if (seconds === 0) return;
    if (this.rates.length >= this.input.limits.rows) throw pastLimit(this.input.limits, 'rows');
    this.durations.push(seconds);
    this.rates.push(rate);
    if (this.latency === undefined) return;
    // The first latency stands for the stretches before it too.
    while (this.latencies.length < this.rates.length) this.latencies.push(this.latency);
  }

  finish(): Reading {
    this.input.report.checkKept(this.rates.length, 'rate that holds for some time');
    const durations = this.durations.finishWide();
    const rates = this.rates.finishWide();
    if (sum(rates) === 0) throw InputError.at('', 'every rate is zero');
    const latencies = this.latencies.length > 0 && { latencies: this.latencies.finishWide() };
    const trace: BandwidthTrace = { kind: 'bandwidth', durations, rates, ...latencies };
    return { trace, profile: () => profileBandwidth(trace) };
  }
}

/** Every figure is weighted by time. */
function profileBandwidth({ durations, rates, latencies }: BandwidthTrace): JsonObject {
  const duration = sum(durations);
  const meanOf = (value: (rate: number) => number): number =>
    rates.reduce((total, rate, row) => total + value(rate) * durations[row], 0) / duration;
  const meanRate = meanOf((rate) => rate);
  const sorted = rates.toSorted();
  /** The least rate that the link is at or below for this share of the time. */
  const percentile = (share: number): number => {
    let [low, high] = [0, sorted.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (meanOf((rate) => Number(rate <= sorted[middle])) >= share) high = middle;
      else low = middle + 1;
    }
    return sorted[low];
  };
  const [p5, p50, p95] = [0.05, 0.5, 0.95].map(percentile);
  return {
    meanRate,
    duration,
    stretches: rates.length,
    rate: { min: sorted[0], p5, p50, p95, max: sorted[sorted.length - 1] },
    rateVariation: Math.sqrt(meanOf((rate) => (rate / meanRate - 1) ** 2)),
    outageShare: meanOf((rate) => Number(rate === 0)),
    meanLatency:
      latencies && sum(latencies.map((seconds, row) => seconds * durations[row])) / duration,
  };
}
