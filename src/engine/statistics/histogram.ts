import { share } from './summary.js';

/** Neighbouring buckets lie 1% apart, from a nanosecond or the like up to about 1e17. */
const BUCKETS_PER_E = 100;
const SMALLEST = 1e-9;
const BUCKETS = 6000;

/** The mean and percentiles of any number of values of zero or more, in constant memory. */
export class Histogram {
  private readonly counts = new Float64Array(BUCKETS);
  private readonly largest = new Float64Array(BUCKETS);
  private count = 0;
  private total = 0;

  get mean(): number {
    return share(this.total, this.count);
  }

  add(value: number): void {
    const scaled = value > SMALLEST ? 1 + BUCKETS_PER_E * Math.log(value / SMALLEST) : 0;
    const bucket = Math.min(BUCKETS - 1, Math.floor(scaled));
    this.counts[bucket]++;
    if (value > this.largest[bucket]) this.largest[bucket] = value;
    this.count++;
    this.total += value;
  }

  /** A value that was added, at most 1% above the nearest-rank percentile; 0 if there are none. */
  percentile(rank: number): number {
    let ahead = Math.max(1, Math.ceil(rank * this.count));
    return this.largest.find((_, bucket) => (ahead -= this.counts[bucket]) <= 0) ?? 0;
  }
}
