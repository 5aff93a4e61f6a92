import type { Clock } from '../simulation/scheduler.js';
import type { RateMeter } from '../statistics/rate-meter.js';
import type { SizeDistribution } from '../statistics/size-distribution.js';
import { DiskArray, type DiskArrayOptions } from './disk-array.js';

/** The streams, their mean rates, and the bandwidth that seeks and rotations leave for them. */
export const DISK_LEVELS = ['diskStreams', 'diskLoad', 'diskBandwidth'] as const;

export type DiskMeters = Record<(typeof DISK_LEVELS)[number], RateMeter>;

/** A disk array that reports its load up to the present before each change. */
export class MeteredArray extends DiskArray {
  private meteredTo = 0;
  private meters?: DiskMeters;

  constructor(
    options: DiskArrayOptions,
    private readonly clock: Clock,
  ) {
    super(options);
  }

  /** Several arrays may report to the same meters, which then give their sum. */
  reportTo(meters: DiskMeters): this {
    this.meters = meters;
    return this;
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
    if (now === this.meteredTo || !this.meters) return;
    this.meters.diskStreams.add(this.streams, this.meteredTo, now);
    this.meters.diskLoad.add(this.meanRate, this.meteredTo, now);
    this.meters.diskBandwidth.add(this.bandwidth, this.meteredTo, now);
    this.meteredTo = now;
  }
}
