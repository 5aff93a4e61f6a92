import { ObjectRing } from '../../structures/object-ring.js';
import { HIT, PASSED_OVER, WRITTEN } from './batch-cache.js';
import type { Batch, BatchCache, BatchContext } from './batch-cache.js';

const [ABSENT, HELD, VISITED] = [0, 1, 2];

/** The hand stands between two queues, and moves survivors from the one to the other. */
export class BatchSieve implements BatchCache {
  private readonly capacity: number;
  private readonly states: Uint8Array;
  private passed = new ObjectRing();
  private ahead = new ObjectRing();

  constructor({ capacity, objectCount }: BatchContext) {
    this.capacity = capacity;
    this.states = new Uint8Array(objectCount);
  }

  get used(): number {
    return this.passed.used + this.ahead.used;
  }

  play({ objects, sizes, outcomes }: Batch): void {
    const { capacity, states } = this;
    for (let row = 0; row < objects.length; row++) {
      const object = objects[row];
      if (states[object] !== ABSENT) {
        outcomes[row] = HIT;
        states[object] = VISITED;
      } else if (sizes[row] > capacity) outcomes[row] = PASSED_OVER;
      else {
        outcomes[row] = WRITTEN;
        while (this.used + sizes[row] > capacity) this.moveHand();
        states[object] = HELD;
        this.ahead.push(object, sizes[row]);
      }
    }
  }

  private moveHand(): void {
    const { passed, ahead, states } = this;
    const object = ahead.oldest;
    const size = ahead.shift();
    if (--states[object] === HELD) passed.push(object, size);
    if (ahead.length > 0) return;
    this.ahead = passed;
    this.passed = ahead;
  }
}
