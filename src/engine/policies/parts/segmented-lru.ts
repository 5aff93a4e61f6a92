import { z } from 'zod';
import { fraction } from '../../core/quantity.js';
import type { SizedQueue } from './sized-queue.js';

export const protectedShareSchema = (): z.ZodDefault<z.ZodNumber> =>
  fraction().default(0.8).describe('The share of the segmented LRU kept for objects that have hit');

/** Two LRU queues. An object starts on probation, and a hit protects it from a scan. */
export class SegmentedLru {
  constructor(
    private readonly probation: SizedQueue,
    private readonly proven: SizedQueue,
    private readonly protectedCapacity: number,
  ) {}

  get isEmpty(): boolean {
    return this.probation.isEmpty && this.proven.isEmpty;
  }

  /** The slot that `evict` would take. */
  get victim(): number {
    return this.probation.isEmpty ? this.proven.oldest : this.probation.oldest;
  }

  onHit(slot: number): void {
    const { probation, proven } = this;
    if (proven.has(slot)) return proven.renew(slot);
    probation.move(slot, proven);
    while (proven.exceeds(this.protectedCapacity)) proven.move(proven.oldest, probation);
  }

  remove(slot: number): void {
    (this.proven.has(slot) ? this.proven : this.probation).remove(slot);
  }

  evict(): number {
    return this.probation.isEmpty ? this.proven.shift() : this.probation.shift();
  }
}
