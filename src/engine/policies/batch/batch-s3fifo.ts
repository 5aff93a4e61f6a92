import { ObjectRing } from '../../structures/object-ring.js';
import { HIT, PASSED_OVER, WRITTEN } from './batch-cache.js';
import type { Batch, BatchCache, BatchContext } from './batch-cache.js';

export interface S3FifoRules {
  readonly smallCapacity: number;
  readonly mainCapacity: number;
  readonly ghostCapacity: number;
  readonly hitsToPromote: number;
  readonly maxHits: number;
}

/** The state of a held object that has not hit. Each hit takes one off. */
const HELD = -1;

export class BatchS3Fifo implements BatchCache {
  private readonly capacity: number;
  private readonly small = new ObjectRing();
  private readonly main = new ObjectRing();
  private readonly ghosts = new ObjectRing();
  /** From `HELD` down for a held object. Otherwise its place among the ghosts, if that is still theirs. */
  private readonly states: Int32Array;

  constructor(
    { capacity, objectCount }: BatchContext,
    private readonly rules: S3FifoRules,
  ) {
    this.capacity = capacity;
    this.states = new Int32Array(objectCount);
  }

  get used(): number {
    return this.small.used + this.main.used;
  }

  play({ objects, sizes, outcomes }: Batch): void {
    const { capacity, small, main, ghosts, states } = this;
    const { smallCapacity, mainCapacity, maxHits } = this.rules;
    ghosts.closeUpFor(objects.length, states);
    for (let row = 0; row < objects.length; row++) {
      const object = objects[row];
      const state = states[object];
      if (state <= HELD) {
        outcomes[row] = HIT;
        states[object] = state - Number(HELD - state < maxHits);
        continue;
      }
      const size = sizes[row];
      outcomes[row] = PASSED_OVER;
      if (size > capacity) continue;
      const wasGhost = state >= ghosts.first;
      if (wasGhost) {
        ghosts.empty(state);
        states[object] = 0;
      }
      if (size > smallCapacity) continue;
      outcomes[row] = WRITTEN;
      while (small.used + main.used + size > capacity) {
        if (main.used > mainCapacity || !this.evictFromSmall()) this.evictFromMain();
      }
      states[object] = HELD;
      (wasGhost ? main : small).push(object, size);
    }
  }

  /** False if all that it held were promoted. */
  private evictFromSmall(): boolean {
    const { small, main, ghosts, states, rules } = this;
    while (small.length > 0) {
      const object = small.oldest;
      const size = small.shift();
      if (HELD - states[object] < rules.hitsToPromote) {
        states[object] = ghosts.push(object, size);
        ghosts.trimTo(rules.ghostCapacity);
        return true;
      }
      states[object] = HELD;
      main.push(object, size);
    }
    return false;
  }

  private evictFromMain(): void {
    const { main, states } = this;
    for (;;) {
      const object = main.oldest;
      const size = main.shift();
      if (++states[object] > HELD) return;
      main.push(object, size);
    }
  }
}
