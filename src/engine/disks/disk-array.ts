import { BITS_PER_BYTE } from '../core/units.js';
import type { SizeDistribution } from '../statistics/size-distribution.js';
import { roundCapacity, type StripeGroup } from './disk.js';
import { videoLimit } from './stream-limit.js';
import { StreamMix } from './stream-mix.js';

export interface DiskArrayOptions extends StripeGroup {
  /** A multiple of the stripe width. */
  readonly disks: number;
  readonly maxLoss: number;
}

/**
 * The bandwidth of an array in use: which streams each stripe group serves, and whether it can take
 * another. A stream is known by its video's block distribution, so keep one object for each video.
 */
export class DiskArray {
  readonly groupCount: number;
  private readonly mixes: StreamMix[];
  private readonly failedDisks = new Set<number>();
  private readonly failuresIn: Int32Array;
  private readonly busyShares: Float64Array;
  /** Bytes a round; 0 for a failed group. */
  private readonly capacities: Float64Array;
  private readonly limits = new Map<SizeDistribution, number>();
  /** Bytes a round of a group with no streams. */
  private readonly idleCapacity: number;
  /** The last answer of `limitFor`, which is mostly the next too. */
  private lastBlocks?: SizeDistribution;
  private lastLimit = 0;
  private streamCount = 0;
  private load = 0;
  private capacity: number;

  constructor(private readonly options: DiskArrayOptions) {
    this.groupCount = options.disks / options.stripeWidth;
    this.mixes = Array.from({ length: this.groupCount }, () => new StreamMix(options.maxLoss));
    this.failuresIn = new Int32Array(this.groupCount);
    this.busyShares = new Float64Array(this.groupCount);
    this.idleCapacity = roundCapacity(options, 0);
    this.capacities = new Float64Array(this.groupCount).fill(this.idleCapacity);
    this.capacity = this.groupCount * this.idleCapacity;
  }

  get streams(): number {
    return this.streamCount;
  }

  /** The mean rates of all streams together, in bit/s. */
  get meanRate(): number {
    return this.streamCount === 0 ? 0 : (this.load * BITS_PER_BYTE) / this.options.round;
  }

  /** Eq. (1) summed over the working groups with their present streams, in bit/s. */
  get bandwidth(): number {
    return (this.capacity * BITS_PER_BYTE) / this.options.round;
  }

  /** The share of a round for which the group is busy on average. */
  busyShare(group: number): number {
    return this.busyShares[group];
  }

  /** The streams of this video alone that one group carries. */
  limitFor(blocks: SizeDistribution): number {
    if (blocks === this.lastBlocks) return this.lastLimit;
    let limit = this.limits.get(blocks);
    if (limit === undefined) {
      limit = videoLimit(this.options, this.options.maxLoss, blocks);
      this.limits.set(blocks, limit);
    }
    this.lastBlocks = blocks;
    return (this.lastLimit = limit);
  }

  streamsOn(group: number): number {
    return this.mixes[group].streams;
  }

  isWorking(group: number): boolean {
    return this.failuresIn[group] === 0;
  }

  admits(group: number, blocks: SizeDistribution): boolean {
    if (!this.isWorking(group)) return false;
    const mix = this.mixes[group];
    if (mix.streams > 0 && mix.isOnly(blocks)) return mix.streams < this.limitFor(blocks);
    return mix.admits(blocks, roundCapacity(this.options, mix.streams + 1));
  }

  /** Starts a stream that the group `admits`. */
  admit(group: number, blocks: SizeDistribution): void {
    this.mixes[group].add(blocks);
    this.refresh(group);
    this.streamCount++;
    this.load += blocks.mean;
  }

  release(group: number, blocks: SizeDistribution): void {
    this.mixes[group].remove(blocks);
    this.refresh(group);
    this.streamCount--;
    this.load -= blocks.mean;
  }

  /**
   * Takes a disk, and so its whole group, out of service or puts it back. Returns the group. The
   * caller knows whose streams were there, and releases them.
   */
  setFailed(disk: number, failed: boolean): number {
    const group = Math.floor(disk / this.options.stripeWidth);
    if (failed === this.failedDisks.has(disk)) return group;
    if (failed) this.failedDisks.add(disk);
    else this.failedDisks.delete(disk);
    this.failuresIn[group] += failed ? 1 : -1;
    this.refresh(group);
    return group;
  }

  private refresh(group: number): void {
    const { streams, meanLoad } = this.mixes[group];
    const capacity = this.failuresIn[group] > 0 ? 0 : roundCapacity(this.options, streams);
    this.capacity += capacity - this.capacities[group];
    this.capacities[group] = capacity;
    this.busyShares[group] = 1 - (capacity - meanLoad) / this.idleCapacity;
  }
}
