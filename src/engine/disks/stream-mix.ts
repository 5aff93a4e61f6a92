import { fits, lossAt, meanLoad, peakLoad, saddlePoint } from '../statistics/large-deviation.js';
import type { TiltedLoad } from '../statistics/large-deviation.js';
import type { SizeDistribution } from '../statistics/size-distribution.js';

interface Entry {
  readonly distribution: SizeDistribution;
  count: number;
}

/** Up to this loss, Chernoff's bound lies above eq. (7), so it admits nothing that (7) would not. */
const CHERNOFF_RANGE = 1e-4;

/** Scratch space. All mixes share it, so that it stays in the processor's cache. */
const trial: TiltedLoad = { tilt: 0, value: 0, slope: 0, curvature: 0 };

/**
 * The streams now on one resource, and the test of eq. (7) for one more. The cumulants at the last
 * saddle point are kept up to date, and they settle most tests without a pass over the streams.
 */
export class StreamMix {
  private readonly entries: Entry[] = [];
  private readonly slotOf = new Map<SizeDistribution, number>();
  private anchor?: TiltedLoad;
  private count = 0;
  private mean = 0;
  private peak = 0;
  private largestBlock = 0;

  constructor(private readonly maxLoss: number) {}

  get streams(): number {
    return this.count;
  }

  get meanLoad(): number {
    return this.mean;
  }

  /** Whether every stream is of this video. An empty mix is of any. */
  isOnly(distribution: SizeDistribution): boolean {
    const { entries } = this;
    return (
      entries.length === 0 || (entries.length === 1 && entries[0].distribution === distribution)
    );
  }

  add(distribution: SizeDistribution): void {
    const slot = this.find(distribution);
    if (slot === undefined) {
      this.slotOf.set(distribution, this.entries.length);
      this.entries.push({ distribution, count: 1 });
    } else this.entries[slot].count++;
    this.largestBlock = Math.max(this.largestBlock, distribution.peak);
    this.tally(distribution, 1);
  }

  /** Ends a stream that was added. */
  remove(distribution: SizeDistribution): void {
    const { entries, slotOf } = this;
    const slot = this.find(distribution) as number;
    if (--entries[slot].count === 0) {
      entries[slot] = entries[entries.length - 1];
      slotOf.set(entries[slot].distribution, slot);
      slotOf.delete(distribution);
      entries.pop();
    }
    this.tally(distribution, -1);
    if (this.count > 0) return;
    this.mean = this.peak = this.largestBlock = 0;
    this.anchor = undefined;
  }

  /** Whether the loss would stay within the limit with one more stream and this capacity. */
  admits(distribution: SizeDistribution, capacity: number): boolean {
    if (fits(this.peak + distribution.peak, capacity)) return true;
    if (this.mean + distribution.mean > capacity * (1 + 1e-9)) return false;
    return this.judgeFromAnchor(distribution, capacity) ?? this.judgeAfresh(distribution, capacity);
  }

  /** Where all streams are alike, as they often are, this spares a look in the map. */
  private find(distribution: SizeDistribution): number | undefined {
    const { entries } = this;
    return entries.length > 0 && entries[0].distribution === distribution
      ? 0
      : this.slotOf.get(distribution);
  }

  private tally(distribution: SizeDistribution, change: number): void {
    this.count += change;
    this.mean += change * distribution.mean;
    this.peak += change * distribution.peak;
    if (this.anchor) distribution.addCumulants(this.anchor.tilt, change, this.anchor);
  }

  /** Undefined where the answer is too close to call. */
  private judgeFromAnchor(distribution: SizeDistribution, capacity: number): boolean | undefined {
    const { anchor, maxLoss } = this;
    if (!anchor) return undefined;
    const mean = this.mean + distribution.mean;
    const excess = this.peak + distribution.peak - capacity;
    trial.value = anchor.value;
    trial.slope = anchor.slope;
    trial.curvature = anchor.curvature;
    distribution.addCumulants(anchor.tilt, 1, trial);
    const chernoff = Math.exp(trial.value + anchor.tilt * excess - 1) / (anchor.tilt * mean);
    if (chernoff <= Math.min(maxLoss, CHERNOFF_RANGE)) return true;

    // One Newton step. As |μ‴| ≤ largest block × μ″, `drift` bounds how far μ″ changes on the way.
    const step = -(trial.slope + excess) / trial.curvature;
    const drift = Math.abs(step) * Math.max(this.largestBlock, distribution.peak);
    if (!(drift < 0.5 && Math.abs(step) < anchor.tilt / 4)) return undefined;
    trial.tilt = anchor.tilt + step;
    trial.value += step * (trial.slope + (step * trial.curvature) / 2);
    const margin = Math.log(lossAt(trial, mean, excess) / maxLoss);
    const doubt = 1e-4 + drift * (1.5 + (trial.curvature * step * step) / 2);
    return Math.abs(margin) > doubt ? margin < 0 : undefined;
  }

  private judgeAfresh(distribution: SizeDistribution, capacity: number): boolean {
    // Summing again also clears the rounding error that the running totals have gathered.
    this.mean = meanLoad(this.entries);
    this.peak = peakLoad(this.entries);
    const mean = this.mean + distribution.mean;
    const peak = this.peak + distribution.peak;
    if (fits(peak, capacity)) return true;
    if (mean >= capacity) return false;
    this.anchor = saddlePoint([...this.entries, { distribution, count: 1 }], capacity);
    const loss = lossAt(this.anchor, mean, peak - capacity);
    distribution.addCumulants(this.anchor.tilt, -1, this.anchor);
    return loss <= this.maxLoss;
  }
}
