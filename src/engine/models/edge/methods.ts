import { BITS_PER_BYTE } from '../../core/units.js';
import type { Random } from '../../core/random.js';
import { ArrayStore } from '../../disks/array-store.js';
import type { DiskArray } from '../../disks/disk-array.js';
import { ExplicitTracking, type ExplicitChoice } from '../../disks/explicit-tracking.js';
import { ReplicaStore, storageOfBytes } from '../../disks/replica-store.js';
import { ReplicatingCache } from '../../disks/replicating-cache.js';
import { GroupStore, pooled, type Keeper, type Store } from '../../disks/store.js';
import { SegmentMap } from '../../layouts/segment-map.js';
import { Cache } from '../../policies/cache.js';
import { Analysis } from '../../policies/layers/analysis.js';
import { place, type PlacementChoice } from '../../policies/layers/choices.js';
import { streamTableOf } from '../../policies/layers/stream-table.js';
import { PrefixKeeper } from '../../policies/prefixes/prefix-keeper.js';
import { ruleOf, type PrefixPolicy } from '../../policies/prefixes/rules.js';
import { fillStatically } from '../../policies/prefixes/static-fill.js';
import { createFilter } from '../../policies/registry.js';
import type { TwoDChoice } from '../../policies/segments/choices.js';
import { ClipRatings } from '../../policies/segments/clip-ratings.js';
import { Shelf } from '../../policies/segments/shelf.js';
import { TwoD, twoDRules } from '../../policies/segments/twod.js';
import type { Clock } from '../../simulation/scheduler.js';
import type { SizeDistribution } from '../../statistics/size-distribution.js';
import { requiredArrivalRate, type Demand } from '../../workload/demand.js';
import { timeSpan } from '../../workload/requests.js';
import type { Cutting, Plan } from './cutting.js';
import { familyOf, isPlanned, proxyCapacity, type EdgeParams } from './params.js';

/** The parts of a run that a method may plan from. */
export interface Setting {
  readonly params: EdgeParams;
  readonly demand: Demand;
  /** The mean bit/s of each video's path; Infinity where it has none. */
  readonly bandwidths: () => Float64Array;
  readonly clock: Clock;
}

/** How each proxy decides what to keep. */
export interface Method {
  createStore(disks: DiskArray | undefined, random: Random): Store;
  /** Hears of each viewer, for what the whole cluster knows. */
  noteViewer?(video: number, quality: number): void;
}

/** What the `policy`, or else the `prefix`, allows into the caches. */
export function planOf({ params, demand, bandwidths }: Setting): Plan {
  const { catalogue } = demand;
  const { policy, prefix, originLink = Infinity } = params;
  const cacheSize = proxyCapacity(params);
  const family = familyOf(params);
  if (family === 'layers') {
    const table = streamTableOf(demand, params);
    const analysis = (): Analysis =>
      new Analysis(table, requiredArrivalRate(demand), { ...params, originLink });
    return {
      cachedLayers: place(table, cacheSize, policy as PlacementChoice, analysis, 'params.policy'),
    };
  }
  if (family !== 'prefixes') {
    return {
      prefixes: prefix ? catalogue.rates.map((rate) => (prefix * rate) / BITS_PER_BYTE) : undefined,
    };
  }
  const name = policy.name as PrefixPolicy;
  if (!isPlanned(params)) {
    const { wantedBytes } = ruleOf(name, catalogue, params);
    return { prefixes: bandwidths().map((bandwidth, video) => wantedBytes(video, bandwidth)) };
  }
  const { prefixes } = fillStatically(name, { ...params, cacheSize }, catalogue, bandwidths());
  // The last video to get in takes what is left, which need not be whole segments.
  const { segmentSize } = params;
  const inWholeSegments = (bytes: number, video: number): number =>
    segmentSize && bytes < catalogue.sizes[video]
      ? Math.floor(bytes / segmentSize + 1e-9) * segmentSize
      : bytes;
  return { prefixes: prefixes.map(inWholeSegments) };
}

export function methodOf(setting: Setting, cutting: Cutting): Method {
  const { params } = setting;
  if (isPlanned(params)) {
    // All that may be cached fits, so nothing is ever evicted.
    const options = {
      policy: { name: 'fifo' },
      capacity: Infinity,
      objectCount: cutting.pieceCount,
    };
    return { createStore: (disks) => new GroupStore(() => new Cache(options), false, disks) };
  }
  return { eviction, explicit, twod, prefixes, layers: eviction }[familyOf(params)](
    setting,
    cutting,
  );
}

function eviction({ params, demand }: Setting, { pieceCount: objectCount }: Cutting): Method {
  const { policy, admission, replicate } = params;
  return {
    createStore(disks, random) {
      const capacity = proxyCapacity(params) / (disks?.groupCount ?? 1);
      const admits = createFilter(admission, { objectCount, random });
      const options = { policy, capacity, objectCount, admits, future: demand.viewers().objects };
      return new GroupStore(() => new Cache(options), replicate, disks);
    },
  };
}

function explicit({ params, demand, clock }: Setting, cutting: Cutting): Method {
  const { catalogue } = demand;
  const { disks = 1, stripeWidth, replicate } = params;
  const { sizes, clipOf } = cutting.pieces();
  const groups = disks / stripeWidth;
  const storage = storageOfBytes(sizes, proxyCapacity(params) / groups);
  const tracking = {
    ...(params.policy as ExplicitChoice),
    ...{ storage, groups, disks, maxCopies: replicate ? groups : 1 },
    ...{ bytes: sizes, seconds: timeSpan(demand.viewers()) },
  };
  const blocksOf = (piece: number): SizeDistribution => {
    const { layers } = catalogue.encodingOf(Math.floor(clipOf[piece] / catalogue.maxLayers));
    return layers[clipOf[piece] % catalogue.maxLayers].blocks;
  };
  const cacheOn = (array: DiskArray): ReplicatingCache =>
    new ReplicatingCache(
      new ReplicaStore(array, storage, blocksOf),
      new ExplicitTracking(tracking),
    );
  return { createStore: (array) => new ArrayStore(() => cacheOn(array as DiskArray), clock) };
}

/** Each layer of a video is rated and trimmed as a clip of its own. */
function twod({ params, clock }: Setting, cutting: Cutting): Method {
  const choice = params.policy as TwoDChoice;
  const pieces = cutting.pieces();
  const ratings = new ClipRatings(pieces.clipSizes.length, choice.ratingWindow);
  const createKeeper = (): Keeper => {
    const shelf = new Shelf(
      new SegmentMap(cutting.pieceCount, 1),
      0,
      pieces.sizes,
      proxyCapacity(params),
    );
    const replacement = new TwoD(shelf, pieces, twoDRules(choice, ratings));
    return {
      get used() {
        return shelf.used;
      },
      has: (piece) => shelf.has(piece),
      lookup: (piece) => shelf.has(piece),
      insert(piece, bytes) {
        if (shelf.has(piece) || bytes > shelf.capacity) return false;
        replacement.offer(piece, clock.now);
        return shelf.has(piece);
      },
    };
  };
  return {
    createStore: pooledStore(createKeeper, cutting),
    noteViewer(video, quality) {
      for (let layer = 0; layer < quality; layer++)
        ratings.record(video * cutting.catalogue.maxLayers + layer, clock.now);
    },
  };
}

function prefixes({ params, bandwidths }: Setting, cutting: Cutting): Method {
  const { catalogue } = cutting;
  const rule = ruleOf(params.policy.name as PrefixPolicy, catalogue, params);
  const [pieces, means] = [cutting.pieces(), bandwidths()];
  const createKeeper = (): Keeper =>
    new PrefixKeeper(rule, proxyCapacity(params), means, pieces, catalogue.maxLayers);
  return { createStore: pooledStore(createKeeper, cutting) };
}

function pooledStore(createKeeper: () => Keeper, { pieceCount }: Cutting): Method['createStore'] {
  return (disks) =>
    new GroupStore(pooled(createKeeper, disks?.groupCount ?? 1, pieceCount), false, disks);
}
