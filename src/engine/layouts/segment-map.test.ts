import { expect, it } from 'vitest';
import { Random } from '../core/random.js';
import { SegmentMap } from './segment-map.js';

it.each([1, 31, 32, 33, 64, 100, 200, 1100])(
  'a map of %i proxies agrees with plain sets',
  (proxies) => {
    const random = new Random(proxies);
    const all = Array.from({ length: proxies }, (_, proxy) => proxy);
    const map = new SegmentMap(3, proxies);
    const sets = [new Set<number>(), new Set(all), new Set<number>()];
    map.addEverywhere(1);
    for (let step = 0; step < 2 * proxies; step++) {
      const [segment, proxy] = [random.below(3), random.below(proxies)];
      expect(map.has(segment, proxy)).toBe(sets[segment].has(proxy));
      if (sets[segment].delete(proxy)) map.remove(segment, proxy);
      else {
        sets[segment].add(proxy);
        map.add(segment, proxy);
      }
    }
    const copy = map.clone();
    map.clearProxy(proxies - 1);
    const into = new Int32Array(proxies);
    sets.forEach((set, segment) => {
      const listed = into.subarray(0, copy.holders(segment, into));
      expect([...listed]).toEqual(all.filter((proxy) => set.has(proxy)));
      expect(map.has(segment, proxies - 1)).toBe(false);
    });
  },
);

it.each([130, 1024, 2500])(
  'among %i proxies, some holders are the next from the turn',
  (proxies) => {
    const random = new Random(proxies);
    const map = new SegmentMap(40, proxies);
    const into = new Int32Array(proxies);
    const held = Array.from({ length: 40 }, (_, segment) => {
      if (segment === 39) map.addEverywhere(segment);
      for (let copy = 0; copy < segment; copy++) map.add(segment, random.below(proxies));
      for (const proxy of into.slice(0, map.holders(segment, into)))
        if (random.chance(0.3)) map.remove(segment, proxy);
      return [...into.subarray(0, map.holders(segment, into))];
    });
    const copy = map.clone();
    held.forEach((all, segment) => {
      const turn = random.below(proxies);
      const isAhead = (proxy: number) => proxy >> 5 >= turn >> 5;
      const round = [...all.filter(isAhead), ...all.filter((proxy) => !isAhead(proxy))];
      const count = copy.someHolders(segment, into, 4, turn);
      expect([...into.subarray(0, count)]).toEqual(round.slice(0, count));
      expect(count).toBeGreaterThanOrEqual(Math.min(4, all.length));
      expect(count).toBeLessThan(4 + 32);
    });
  },
);
