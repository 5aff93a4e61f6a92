import { describe, expect, it } from 'vitest';
import { EventQueue } from '../structures/event-queue.js';
import { largeDeviationLoss } from '../statistics/large-deviation.js';
import { Random } from '../core/random.js';
import { SizeDistribution } from '../statistics/size-distribution.js';
import { sum } from '../statistics/summary.js';
import { zipfPopularity } from '../workload/popularity.js';
import { drawArrivals } from '../workload/requests.js';
import { DiskArray } from './disk-array.js';
import { PAPER_DISK, roundCapacity } from './disk.js';
import { ExplicitTracking } from './explicit-tracking.js';
import { implicitTracking } from './implicit-tracking.js';
import { ReplicaStore, type Storage } from './replica-store.js';
import { ReplicatingCache, type Outcome } from './replicating-cache.js';
import { videoLimit } from './stream-limit.js';

const OBJECTS = 30;
const DISKS = 8;
const SLOT = 20;
const options = { disk: PAPER_DISK, round: 0.25, maxLoss: 1e-6, disks: DISKS, stripeWidth: 1 };
const random = new Random(1);
const ids = Array.from({ length: OBJECTS }, (_, object) => object);
const blocks = ids.map(() => SizeDistribution.of([1, 1, 2, 4]).scaled(random.between(5e4, 2e5)));
const lengths = ids.map(() => random.exponential(60));
const ageingTimes = ids.map((object) => (object % 3 === 0 ? 70 : 900));
const arrivals = drawArrivals(
  zipfPopularity(OBJECTS, 1),
  { requests: 1200, arrivalRate: 0.3 },
  random,
);
const oneObjectEach: Storage = { sizes: ids.map(() => 1), groupSpace: 1, isExclusive: true };

interface Strategy {
  policy: 'lru' | 'lfu' | 'explicit';
  maxCopies: number;
  duplicatesFirst?: boolean;
}

const strategies: Strategy[] = [
  ...(['lru', 'lfu', 'explicit'] as const).flatMap((policy) =>
    [1, DISKS].map((maxCopies) => ({ policy, maxCopies })),
  ),
  { policy: 'explicit', maxCopies: DISKS, duplicatesFirst: true },
];

function build({ policy, maxCopies, duplicatesFirst = false }: Strategy, storage: Storage) {
  const store = new ReplicaStore(new DiskArray(options), storage, (object) => blocks[object]);
  const ageingTimeOf = (object: number) => ageingTimes[object];
  const tracking = { slot: SLOT, ageingTimeOf, duplicatesFirst, storage, maxCopies };
  return new ReplicatingCache(
    store,
    policy === 'explicit'
      ? new ExplicitTracking({ ...tracking, groups: DISKS, disks: DISKS })
      : implicitTracking(policy, OBJECTS, maxCopies),
  );
}

function play(
  cache: Pick<ReplicatingCache, 'request' | 'endStream'>,
  check?: (playing: number) => void,
) {
  const endings = new EventQueue();
  return Array.from(arrivals.objects, (object, row) => {
    const time = arrivals.times[row];
    while (endings.nextTime <= time) cache.endStream(endings.pop());
    const outcome = cache.request(object, time);
    if (outcome !== 'busy' && outcome !== 'bypassed') endings.push(time + lengths[object], object);
    check?.(endings.size);
    return outcome;
  });
}

/** Section 5 step by step as it is printed, with counts of copies and no index of any kind. */
function literalCache({ policy, maxCopies, duplicatesFirst }: Strategy) {
  const limits = blocks.map((video) => videoLimit(options, options.maxLoss, video));
  const [copies, streams, last, frequency, rates, counts] = [1, 2, 3, 4, 5, 6].map(() =>
    ids.map(() => 0),
  );
  let slot = 0;
  const algorithm2 = () => {
    const ranked = ids.filter((m) => rates[m] > 0).sort((a, b) => rates[b] - rates[a]);
    const targets = rates.map((rate) =>
      Math.min(maxCopies, Math.floor((rate / sum(rates)) * DISKS + 1e-9) || 0),
    );
    for (const m of ranked) if (sum(targets) < DISKS && targets[m] < maxCopies) targets[m]++;
    return targets;
  };
  const makeRoom = (object: number) => {
    const targets = policy === 'explicit' ? algorithm2() : undefined;
    if (copies[object] >= (targets?.[object] ?? maxCopies)) return false;
    if (sum(copies) < DISKS) return true;
    const first = (m: number) =>
      policy === 'lfu' ? frequency[m] : Number(!!duplicatesFirst && copies[m] === 1);
    const victim = ids
      .filter((m) => m !== object && copies[m] > (targets?.[m] ?? 0))
      .sort((a, b) => first(a) - first(b) || last[a] - last[b])
      .find((m) => streams[m] <= (copies[m] - 1) * limits[m]);
    if (victim !== undefined) copies[victim]--;
    return victim !== undefined;
  };
  const request = (object: number, time: number): Outcome => {
    for (; (slot + 1) * SLOT <= time; slot++, counts.fill(0)) {
      for (const m of ids)
        rates[m] += (1 - Math.exp(-SLOT / ageingTimes[m])) * (counts[m] - rates[m]);
    }
    const cached = copies[object] > 0;
    counts[object]++;
    last[object] = time;
    frequency[object] = cached ? frequency[object] + 1 : 1;
    const isHit = streams[object] < copies[object] * limits[object];
    if (!isHit && !makeRoom(object)) return cached ? 'busy' : 'bypassed';
    streams[object]++;
    if (isHit) return 'hit';
    copies[object]++;
    return cached ? 'replicated' : 'filled';
  };
  return { request, endStream: (object: number) => void streams[object]-- };
}

describe('ReplicatingCache', () => {
  it.each(strategies)('answers every request as the printed algorithm does: %j', (strategy) => {
    const outcomes = play(build(strategy, oneObjectEach));
    expect(outcomes).toEqual(play(literalCache(strategy)));
    expect(new Set(outcomes).size).toBe(strategy.maxCopies > 1 ? 5 : 4);
  });

  it.each(strategies)('cuts no stream and overfills no shared disk: %j', (strategy) => {
    const sizes = lengths.map((length) => Math.ceil(length));
    const cache = build(strategy, { sizes, groupSpace: 150, isExclusive: false });
    let mostObjects = 0;
    play(cache, (playing) => {
      const copies = ids.flatMap((object) => cache.store.copiesOf(object));
      const faults = [];
      if (sum(copies.map((copy) => copy.streams)) !== playing) faults.push('a stream was cut');
      for (let disk = 0; disk < DISKS; disk++) {
        const held = copies.filter((copy) => copy.group === disk);
        const mix = held.map(({ object, streams }) => ({
          distribution: blocks[object],
          count: streams,
        }));
        const capacity = roundCapacity(options, sum(mix.map(({ count }) => count)));
        if (largeDeviationLoss(mix, capacity) > 1e-6) faults.push('too many streams');
        if (sum(held.map(({ object }) => sizes[object])) > 150) faults.push('too many bytes');
        if (new Set(held.map(({ object }) => object)).size < held.length) faults.push('a twin');
        mostObjects = Math.max(mostObjects, held.length);
      }
      expect(faults).toEqual([]);
    });
    expect(mostObjects).toBeGreaterThan(2);
  });
});
