import type { JsonObject } from '../../core/json.js';
import { BITS_PER_BYTE } from '../../core/units.js';
import type { Random } from '../../core/random.js';
import type { Inputs } from '../../core/trace-ref.js';
import type { DiskArray } from '../../disks/disk-array.js';
import { ExplicitTracking } from '../../disks/explicit-tracking.js';
import { implicitTracking } from '../../disks/implicit-tracking.js';
import { DISK_LEVELS, MeteredArray } from '../../disks/metered-array.js';
import { ReplicaStore, storageOfBytes } from '../../disks/replica-store.js';
import { ReplicatingCache } from '../../disks/replicating-cache.js';
import { caveats } from '../../simulation/caveats.js';
import { Meter } from '../../simulation/meter.js';
import { Scheduler } from '../../simulation/scheduler.js';
import type { SizeDistribution } from '../../statistics/size-distribution.js';
import { share } from '../../statistics/summary.js';
import type { Catalogue } from '../../workload/catalogue.js';
import { demandOf, requiredArrivalRate } from '../../workload/demand.js';
import { timeSpan } from '../../workload/requests.js';
import type { Viewers } from '../../workload/viewers.js';
import type { RunOutput } from '../model.js';
import type { CacheMetric } from './metrics.js';
import type { CacheParams } from './params.js';
import { recipeOf } from './recipe.js';

const COUNTERS = [
  'requests',
  'hits',
  'busyMisses',
  'requestedBytes',
  'hitBytes',
  'writtenBytes',
] as const;
const LISTED_OBJECTS = 1000;

export function run(params: CacheParams, inputs: Inputs, random: Random): RunOutput<CacheMetric> {
  const scheduler = new Scheduler();
  const array = new MeteredArray(params, scheduler);
  const demand = demandOf(params, recipeOf(params, array, inputs, random), inputs, random);
  const arrivalRate = requiredArrivalRate(demand);
  const { catalogue } = demand;
  const viewers = demand.viewers();
  const meter = new Meter(viewers.window, COUNTERS, DISK_LEVELS);
  const cache = buildCache(params, array.reportTo(meter.levels), catalogue, viewers);

  const { counts, levels } = meter;
  scheduler.run(viewers.times, {
    arrive(row, now) {
      const object = viewers.objects[row];
      const bytes = viewers.extentOf(row);
      const outcome = cache.request(object, now);
      const isHit = outcome === 'hit' || outcome === 'replicated';
      if (isHit || outcome === 'filled') scheduler.at(now + viewers.secondsOf(row), object);
      const slot = meter.slotOf(row, now);
      counts.requests[slot]++;
      counts.requestedBytes[slot] += bytes;
      if (isHit) {
        counts.hits[slot]++;
        counts.hitBytes[slot] += bytes;
      }
      if (outcome === 'busy') counts.busyMisses[slot]++;
      if (outcome === 'filled' || outcome === 'replicated')
        counts.writtenBytes[slot] += catalogue.sizes[object];
    },
    wake: (object) => cache.endStream(object),
  });
  array.settle();

  const { requests, hits, busyMisses, requestedBytes, hitBytes, writtenBytes } = meter.totals();
  const { seconds } = viewers.window;
  const hitRatio = hits / requests;
  const series = meter.series();
  return {
    metrics: {
      hitRatio,
      byteHitRatio: share(hitBytes, requestedBytes),
      diskUtilisation: share(levels.diskLoad.mean, levels.diskBandwidth.mean),
      busyMissRatio: busyMisses / requests,
      requests,
      arrivalRate,
      meanStreams: levels.diskStreams.mean,
      ...(seconds > 0 && {
        meanOriginRate: ((requestedBytes - hitBytes) * BITS_PER_BYTE) / seconds,
      }),
      writtenBytes,
      cacheUtilisation: cache.store.usedSpace / (array.groupCount * cache.store.storage.groupSpace),
    },
    details: {
      videos: contents(cache.store, catalogue),
      overTime: {
        time: series.times(),
        hitRatio: series.ratio('hits', 'requests'),
        byteHitRatio: series.ratio('hitBytes', 'requestedBytes'),
        diskUtilisation: levels.diskLoad.over(levels.diskBandwidth),
      },
    },
    ...caveats(demand, { hasLoad: true, cold: { hitRatio, requests, requestedBytes } }),
  };
}

function buildCache(
  params: CacheParams,
  array: DiskArray,
  catalogue: Catalogue,
  viewers: Viewers,
): ReplicatingCache {
  const { policy, videos, disks, disk, stripeWidth } = params;
  const storage =
    disk.size === undefined
      ? {
          sizes: new Uint8Array(catalogue.count).fill(1),
          groupSpace: stripeWidth,
          isExclusive: stripeWidth === 1,
        }
      : storageOfBytes(catalogue.sizes, disk.size * stripeWidth);
  const maxCopies = params.replicate ? array.groupCount : 1;
  const tracking =
    policy.name === 'explicit'
      ? new ExplicitTracking({
          ...{ ...policy, storage, disks, maxCopies, groups: array.groupCount },
          ...{ bytes: catalogue.sizes, seconds: timeSpan(viewers) },
          ageingTimeOf: (object) => videos?.[object].ageingTime,
        })
      : implicitTracking(policy.name, catalogue.count, maxCopies);
  const blocks = new Array<SizeDistribution | undefined>(catalogue.count);
  const blocksOf = (object: number): SizeDistribution =>
    (blocks[object] ??= catalogue.encodingOf(object).layers[0].blocks);
  return new ReplicatingCache(new ReplicaStore(array, storage, blocksOf), tracking);
}

/** The most popular of the objects that are cached at the end. */
function contents(store: ReplicaStore, { popularity, nameOf }: Catalogue): JsonObject {
  const cached: number[] = [];
  popularity.forEach((_, object) => store.copiesOf(object).length > 0 && cached.push(object));
  const listed = cached.sort((a, b) => popularity[b] - popularity[a]).slice(0, LISTED_OBJECTS);
  return {
    name: listed.map((object) => nameOf?.(object) ?? `#${object}`),
    copies: listed.map((object) => store.copiesOf(object).length),
    popularity: listed.map((object) => popularity[object]),
  };
}
