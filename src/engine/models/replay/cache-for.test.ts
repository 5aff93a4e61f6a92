import { describe, expect, it } from 'vitest';
import { Random } from '../../core/random.js';
import { Cache } from '../../policies/cache.js';
import * as policies from '../../policies/eviction/index.js';
import { policySchema } from '../../policies/registry.js';
import { requestLog } from '../run-model.testing.js';
import { cacheFor } from './cache-for.js';
import { cachePlayer } from './replay.js';

const VARIANTS = [
  ...Object.values(policies)
    .filter((policy) => policy.createBatch)
    .map(({ options }) => ({ name: options.shape.name.value })),
  { name: 's3fifo', smallShare: 0.4, ghostShare: 10, hitsToPromote: 1 },
  { name: 's3fifo', smallShare: 0.9, ghostShare: 0, hitsToPromote: 3 },
].map((policy) => policySchema().parse(policy));

/** Long enough for the queues to wrap round, grow and be closed up. Some objects change size. */
function anyLog(random: Random, objects: number, maxSize: number) {
  const drawSize = () => Math.ceil(maxSize ** random.uniform());
  const sizes = Array.from({ length: objects }, drawSize);
  const skew = 1 + 3 * random.uniform();
  return requestLog(
    Array.from({ length: 20_000 }, (_, row) => {
      const object = (Math.floor(objects * random.uniform() ** skew) + (row >> 10)) % objects;
      return [row, object, random.chance(0.05) ? drawSize() : sizes[object]];
    }),
  );
}

function outcomeOf(log, cache) {
  const missed = new Uint8Array(log.objects.length);
  const play = cachePlayer(log, cache, missed);
  const tallies = [play(0, 777), play(777, missed.length)];
  return { tallies, used: cache.used, missed: missed.join('') };
}

describe.each(VARIANTS)('%j', (policy) => {
  it.each([
    [3, 1, 2],
    [40, 40, 0],
    [40, 40, 35],
    [300, 1, 100],
    [300, 1000, 2000],
    [5000, 1, 1024],
    [5000, 50, 25_000],
    [5000, 50, 1e9],
    [2000, 2 ** 34, 2 ** 38],
  ])('plays as a Cache does: %i objects up to %i bytes, in %i', (objects, maxSize, capacity) => {
    for (const countsObjects of [false, true]) {
      const log = anyLog(new Random(`${objects} ${countsObjects}`), objects, maxSize);
      const options = { policy, capacity, countsObjects };
      const cache = cacheFor(log, options);
      expect(cache).not.toBeInstanceOf(Cache);
      expect(outcomeOf(log, cache)).toEqual(
        outcomeOf(log, new Cache({ ...options, objectCount: log.objectCount })),
      );
    }
  });
});

it.each([
  ['a fraction of a byte', 0.5, {}],
  ['sums that may be rounded', 1, { capacity: 2 ** 52 }],
  ['an admission filter', 1, { admits: () => true }],
  ['another policy', 1, { policy: { name: 'fifo' } }],
])('takes a Cache for %s', (_, size, options) => {
  const log = requestLog([[0, 0, size]]);
  expect(cacheFor(log, { policy: { name: 'lru' }, capacity: 9, ...options })).toBeInstanceOf(Cache);
});
