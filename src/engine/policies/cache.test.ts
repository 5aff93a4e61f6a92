import { describe, expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { sum } from '../statistics/summary.js';
import { parseInput } from '../schema/validation.js';
import { cacheFor, hitsOf, POLICY_NAMES, randomRequests, serve } from './cache.testing.js';
import { policySchema } from './registry.js';

const requestsOf = (...rows: [number, number][]) =>
  rows.map(([object, size]) => ({ object, size }));

describe('a cache', () => {
  it('allows an exact fit', () => {
    expect(hitsOf('lru', 10, requestsOf([0, 4], [1, 6], [0, 4]))).toEqual([false, false, true]);
  });

  it('evicts nothing for an object that is larger than itself', () => {
    const requests = requestsOf([0, 4], [1, 11], [1, 11], [0, 4]);
    expect(hitsOf('lru', 10, requests)).toEqual([false, false, false, true]);
  });

  it('keeps the stored size of an object that is requested with another', () => {
    const cache = cacheFor('lru', 10, requestsOf([0, 4]));
    const hits = requestsOf([0, 4], [0, 50]).map((request) => serve(cache, request));
    expect([...hits, cache.used]).toEqual([false, true, 4]);
  });

  it('counts objects in place of bytes, while its filter still sees bytes', () => {
    const requests = requestsOf([0, 500], [1, 900], [2, 2000], [0, 500], [1, 900], [2, 2000]);
    const admits = (_object: number, bytes: number) => bytes < 1000;
    const hits = hitsOf('lru', 2, requests, { countsObjects: true, admits });
    expect(hits.slice(3)).toEqual([true, true, false]);
  });

  it('offers Belady only to a caller that knows the future', () => {
    expect(() => parseInput(policySchema(), 'belady')).toThrow(/expected one of arc, clock/);
  });
});

describe.each(POLICY_NAMES)('under %s, a cache', (policy) => {
  const requests = randomRequests(new Random(policy), 600, 20);

  it('holds nothing when its capacity is zero', () => {
    expect(hitsOf(policy, 0, requests)).not.toContain(true);
  });

  it('is not changed by being asked what it holds', () => {
    const cache = cacheFor(policy, 100, requests);
    const hits = requests.map(({ object, size }, row) => {
      cache.has(requests[row >> 1].object);
      const held = cache.has(object);
      serve(cache, { object, size });
      return held;
    });
    expect(hits).toEqual(hitsOf(policy, 100, requests));
  });

  it('accounts for every object and byte when sizes are fractions and insertions come late', () => {
    const random = new Random(1);
    for (const capacity of [0.7, 3.3, 12.1]) {
      const held = new Map<number, number>();
      const onEvict = (object: number, size: number) => {
        expect(held.get(object)).toBe(size);
        held.delete(object);
      };
      const cache = cacheFor(policy, capacity, requests, { onEvict });
      const fetching: typeof requests = [];
      for (const request of requests) {
        const hit = cache.lookup(request.object);
        expect(hit).toBe(held.has(request.object));
        if (!hit) fetching.push(request);
        while (fetching.length > 0 && random.chance(0.5)) {
          const [{ object, size }] = fetching.splice(random.below(fetching.length), 1);
          if (cache.insert(object, size / 10)) held.set(object, size / 10);
        }
        expect(cache.used).toBeCloseTo(sum([...held.values()]), 9);
        expect(cache.used).toBeLessThanOrEqual(capacity);
      }
    }
  });
});

describe.each(POLICY_NAMES)('%s, with removals and late eviction', (policy) => {
  it('evicts each held object once, and never one that was removed', () => {
    const random = new Random(policy);
    const requests = randomRequests(random, 3000, 10);
    const held = new Set<number>();
    const onEvict = (object: number) => expect(held.delete(object)).toBe(true);
    const cache = cacheFor(policy, 100, requests, { onEvict, evictsLater: true });
    for (const { object, size } of requests) {
      expect(cache.lookup(object)).toBe(held.has(object));
      if (cache.insert(object, size)) held.add(object);
      if (random.chance(0.2) && held.delete(object)) cache.remove(object);
      if (random.chance(0.1)) while (cache.used > 100) cache.evict();
    }
    while (cache.used > 0) cache.evict();
    expect(held.size).toBe(0);
  });
});
