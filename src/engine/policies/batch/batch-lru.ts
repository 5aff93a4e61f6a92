import { ObjectRing } from '../../structures/object-ring.js';
import { prefetch } from '../../structures/prefetch.js';
import { HIT, PASSED_OVER, WRITTEN } from './batch-cache.js';
import type { Batch, BatchCache, BatchContext } from './batch-cache.js';

/** A hit leaves a hole and joins the queue anew. An object is held while its place is in the queue. */
export class BatchLru implements BatchCache {
  private readonly capacity: number;
  private readonly queue = new ObjectRing();
  private readonly placeOf: Int32Array;

  constructor({ capacity, objectCount }: BatchContext) {
    this.capacity = capacity;
    this.placeOf = new Int32Array(objectCount);
  }

  get used(): number {
    return this.queue.used;
  }

  play({ objects, sizes, outcomes }: Batch): void {
    const { capacity, queue, placeOf } = this;
    queue.closeUpFor(objects.length, placeOf);
    prefetch(placeOf, objects);
    for (let row = 0; row < objects.length; row++) {
      const object = objects[row];
      const place = placeOf[object];
      if (place >= queue.first) {
        outcomes[row] = HIT;
        placeOf[object] = queue.renew(place, object);
      } else if (sizes[row] > capacity) outcomes[row] = PASSED_OVER;
      else {
        outcomes[row] = WRITTEN;
        placeOf[object] = queue.push(object, sizes[row]);
        queue.trimTo(capacity);
      }
    }
  }
}
