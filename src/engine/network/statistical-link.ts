import { largeDeviationLoss } from '../statistics/large-deviation.js';
import { BITS_PER_BYTE } from '../core/units.js';
import type { SizeDistribution } from '../statistics/size-distribution.js';

interface Carried {
  readonly distribution: SizeDistribution;
  count: number;
  /** Where it stands in the mix. */
  slot: number;
}

export interface StatisticalLinkOptions {
  /** Bits a second. */
  readonly capacity: number;
  /** The last share of the capacity, which admits only privileged streams. */
  readonly reservedShare: number;
  /** Seconds over which a flow's sizes are measured. */
  readonly round: number;
  readonly maxLoss: number;
}

/**
 * A link without a buffer that admits VBR streams while the loss of all that it carries stays
 * within a limit. A stream is a list of independent flows, such as its layers.
 */
export class StatisticalLink {
  private readonly mix: Carried[] = [];
  private readonly carried = new Map<SizeDistribution, Carried>();

  constructor(private readonly options: StatisticalLinkOptions) {}

  fits(flows: readonly SizeDistribution[], privileged: boolean): boolean {
    if (flows.length === 0) return true;
    this.take(flows);
    const fits = this.withinLimit(this.mix, privileged);
    this.release(flows);
    return fits;
  }

  fitsWhenIdle(flows: readonly SizeDistribution[], privileged: boolean): boolean {
    const alone = flows.map((distribution, slot) => ({ distribution, count: 1, slot }));
    return this.withinLimit(alone, privileged);
  }

  take(flows: readonly SizeDistribution[]): void {
    for (const distribution of flows) {
      const entry = this.carried.get(distribution) ?? { distribution, count: 0, slot: 0 };
      if (entry.count++ > 0) continue;
      entry.slot = this.mix.push(entry) - 1;
      this.carried.set(distribution, entry);
    }
  }

  release(flows: readonly SizeDistribution[]): void {
    for (const distribution of flows) {
      const entry = this.carried.get(distribution) as Carried;
      if (--entry.count > 0) continue;
      const last = this.mix[this.mix.length - 1];
      last.slot = entry.slot;
      this.mix[entry.slot] = last;
      this.mix.pop();
    }
  }

  private withinLimit(mix: readonly Carried[], privileged: boolean): boolean {
    const { capacity, reservedShare, round, maxLoss } = this.options;
    const rate = privileged ? capacity : capacity * (1 - reservedShare);
    return largeDeviationLoss(mix, (rate * round) / BITS_PER_BYTE) <= maxLoss;
  }
}
