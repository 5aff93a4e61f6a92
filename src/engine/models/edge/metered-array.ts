import type { RateMeter } from '../../statistics/rate-meter.js';
import type { SizeDistribution } from '../../statistics/size-distribution.js';
import { DiskArray, type DiskArrayOptions } from '../../disks/disk-array.js';
import type { Clock } from './stream.js';

export interface DiskMeters {
  /** The mean rates of the streams, and the bandwidth that seeks and rotations leave for them. */
  readonly diskLoad: RateMeter;
  readonly diskBandwidth: RateMeter;
}

/** A disk array that reports its load up to the present before each change. */
export class MeteredArray extends DiskArray {
  private meteredTo = 0;

  constructor(
    options: DiskArrayOptions,
    private readonly clock: Clock,
    private readonly meters: DiskMeters,
  ) {
    super(options);
  }

  override admit(group: number, blocks: SizeDistribution): void {
    this.settle();
    super.admit(group, blocks);
  }

  override release(group: number, blocks: SizeDistribution): void {
    this.settle();
    super.release(group, blocks);
  }

  override setFailed(disk: number, failed: boolean): number {
    this.settle();
    return super.setFailed(disk, failed);
  }

  settle(): void {
    const { now } = this.clock;
    if (now === this.meteredTo) return;
    this.meters.diskLoad.add(this.meanRate, this.meteredTo, now);
    this.meters.diskBandwidth.add(this.bandwidth, this.meteredTo, now);
    this.meteredTo = now;
  }
}
