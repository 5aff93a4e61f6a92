import { SizedQueue } from './sized-queue.js';
import type { EvictionPolicy, PolicyContext } from '../policy.js';

/**
 * Keeps some objects before all others. They wait in an LRU of their own, which gives one up only
 * when the policy has none left, and an ordinary object never takes their room.
 */
export function favouring(
  policy: EvictionPolicy,
  isFavoured: (object: number) => boolean,
  { slots, capacity }: PolicyContext,
): EvictionPolicy {
  const [favourites] = SizedQueue.family(slots, 1);
  const isKept = new Uint8Array(slots.limit);
  let ordinary = 0;
  return {
    onHit: (slot) => (isKept[slot] ? favourites.renew(slot) : policy.onHit(slot)),
    onMiss: policy.onMiss,
    accept: (object, size) =>
      isFavoured(object) ||
      (favourites.used + size <= capacity && (policy.accept?.(object, size) ?? true)),
    evict() {
      if (ordinary === 0) return favourites.shift();
      ordinary--;
      return policy.evict();
    },
    remove(slot) {
      if (isKept[slot]) return favourites.remove(slot);
      ordinary--;
      policy.remove(slot);
    },
    add(slot) {
      isKept[slot] = Number(isFavoured(slots.objectIn(slot)));
      if (isKept[slot]) return favourites.push(slot);
      ordinary++;
      policy.add(slot);
    },
  };
}
