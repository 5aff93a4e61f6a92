import type { BandwidthTrace } from '../core/trace.js';
import { BucketIndex } from '../structures/bucket-index.js';
import { HullTree } from './hull-tree.js';

/** A transfer is followed row by row for so many, and beyond that its end is looked up. */
const MAX_WALK = 16;

/** Some bits on their way over a path. */
export interface Passage {
  readonly firstBitAt: number;
  readonly size: number;
  /** When the last will have come, and a rate under which the path does not fall until then. */
  carriedAt: number;
  leastRate: number;
}

/** One who follows a curve, whose clock is `shift` ahead of its own. */
export interface Follower {
  readonly shift: number;
  /** What the curve had carried when the latest passage began. */
  bitsBefore: number;
}

/** What a path has carried by each moment, as its trace repeats for ever from time 0. */
export class BandwidthCurve {
  /** Seconds. */
  readonly period: number;
  /** Bits a second. Nothing else may be asked of a curve whose mean is 0. */
  readonly meanRate: number;
  private readonly bitsPerPeriod: number;
  private readonly rates: Float64Array;
  /** When each row of the trace begins, and the bits carried by then; then the same of its end. */
  private readonly times: Float64Array;
  private readonly bits: Float64Array;
  private readonly latencies?: Float64Array;
  private readonly byTime: BucketIndex;
  private readonly byBits: BucketIndex;
  private hulls?: HullTree;

  constructor({ durations, rates, latencies }: BandwidthTrace) {
    this.latencies = latencies;
    this.rates = rates;
    this.times = new Float64Array(rates.length + 1);
    this.bits = new Float64Array(rates.length + 1);
    for (let row = 0; row < rates.length; row++) {
      this.times[row + 1] = this.times[row] + durations[row];
      this.bits[row + 1] = this.bits[row] + durations[row] * rates[row];
    }
    this.period = this.times[rates.length];
    this.bitsPerPeriod = this.bits[rates.length];
    this.meanRate = this.bitsPerPeriod / this.period;
    this.byTime = new BucketIndex(this.times);
    this.byBits = new BucketIndex(this.bits);
  }

  rateAt(time: number): number {
    return this.rates[this.rowAt(remainder(time, this.period))];
  }

  /** The seconds for which that rate still holds. */
  restOfRow(time: number): number {
    const phase = remainder(time, this.period);
    return this.times[this.rowAt(phase) + 1] - phase;
  }

  /**
   * What a request at this time waits; undefined if the trace does not say. The share of the wait
   * that is left at the end of a row goes on at the next row's latency.
   */
  latencyAt(time: number): number | undefined {
    const { latencies, times } = this;
    if (!latencies) return undefined;
    const phase = remainder(time, this.period);
    let row = this.rowAt(phase);
    let left = 1;
    let waited = 0;
    let room = times[row + 1] - phase;
    // A wait that outlasts the whole trace ends at the latency that it has then.
    for (let rows = 0; left * latencies[row] > room && rows < latencies.length; rows++) {
      left -= room / latencies[row];
      waited += room;
      row = (row + 1) % latencies.length;
      room = times[row + 1] - times[row];
    }
    return waited + left * latencies[row];
  }

  bitsBy(time: number): number {
    const phase = remainder(time, this.period);
    const row = this.rowAt(phase);
    const laps = time === phase ? 0 : Math.round((time - phase) / this.period);
    return laps * this.bitsPerPeriod + this.bits[row] + (phase - this.times[row]) * this.rates[row];
  }

  /** The first moment by which this many bits, more than none, have been carried. */
  timeOf(bits: number): number {
    const rest = remainder(bits, this.bitsPerPeriod) || this.bitsPerPeriod;
    const laps = bits === rest ? 0 : Math.round((bits - rest) / this.bitsPerPeriod);
    const row = this.byBits.lastBelow(rest);
    return laps * this.period + this.times[row] + (rest - this.bits[row]) / this.rates[row];
  }

  /** Fills in both. It does in one go, and on fields, what a player would ask for every segment. */
  carry(passage: Passage, follower: Follower): void {
    const { times, bits, rates } = this;
    const start = passage.firstBitAt + follower.shift;
    if (start < this.period) {
      let row = this.rowAt(start);
      follower.bitsBefore = bits[row] + (start - times[row]) * rates[row];
      const goal = follower.bitsBefore + passage.size;
      let least = Infinity;
      for (const end = Math.min(rates.length, row + MAX_WALK); row < end; row++) {
        least = Math.min(least, rates[row]);
        if (bits[row + 1] < goal || rates[row] === 0) continue;
        passage.carriedAt = times[row] + (goal - bits[row]) / rates[row] - follower.shift;
        passage.leastRate = least;
        return;
      }
    }
    follower.bitsBefore = this.bitsBy(start);
    passage.carriedAt = this.timeOf(follower.bitsBefore + passage.size) - follower.shift;
    passage.leastRate = 0;
  }

  /** The moment from `from` to `to` at which the path lags most behind a steady `rate`. */
  furthestBehind(from: number, to: number, rate: number): number {
    // Every lap moves the lag by the same amount, so the worst is in the first or in the last.
    if (rate > this.meanRate) from = Math.max(from, to - this.period);
    else to = Math.min(to, from + this.period);

    let worst = this.laggier(from, to, rate);
    const [fromPhase, toPhase] = [from % this.period, to % this.period];
    const [fromLap, toLap] = [from - fromPhase, to - toPhase];
    const wraps = toLap - fromLap > this.period / 2;
    const first = this.rowAt(fromPhase) + 1;
    const last = wraps ? this.rates.length : this.rowAt(toPhase);
    if (first <= last) worst = this.laggier(worst, fromLap + this.trough(first, last, rate), rate);
    if (wraps) worst = this.laggier(worst, toLap + this.trough(0, this.rowAt(toPhase), rate), rate);
    return worst;
  }

  private trough(firstRow: number, lastRow: number, rate: number): number {
    this.hulls ??= new HullTree(this.times, this.bits);
    return this.times[this.hulls.lowest(firstRow, lastRow, rate)];
  }

  private laggier(a: number, b: number, rate: number): number {
    return this.bitsBy(b) - this.bitsBy(a) < rate * (b - a) ? b : a;
  }

  private rowAt(phase: number): number {
    const row = this.byTime.lastBelow(phase);
    return this.times[row + 1] === phase ? row + 1 : row;
  }
}

/** `%` of fractions is slow, and most values are in the first lap. */
function remainder(value: number, lap: number): number {
  return value >= 0 && value < lap ? value : value % lap;
}
