import { InputError } from '../../core/input-error.js';
import type { JsonObject } from '../../core/json.js';
import { BITS_PER_BYTE } from '../../core/quantity.js';
import type { Random } from '../../core/random.js';
import { mean, share, sum } from '../../statistics/summary.js';
import type { Inputs } from '../../core/trace-ref.js';
import { DiskArray } from '../../disks/disk-array.js';
import type { ReplicaStore } from '../../disks/replica-store.js';
import { drawArrivals } from '../../workload/requests.js';
import { loggedArrivalRate, loggedRequests } from '../../workload/requests.js';
import { VideoLibrary } from '../../workload/video-library.js';
import { measuredWindow, type Warmup } from '../../workload/warmup.js';
import type { RunOutput } from '../model.js';
import { buildCache } from './build-cache.js';
import {
  catalogueOfLog,
  listedCatalogue,
  syntheticCatalogue,
  type Catalogue,
} from './catalogue.js';
import type { CacheMetric } from './metrics.js';
import { DEFAULT_LOAD, DEFAULT_WARMUP_SHARE, type CacheParams } from './params.js';
import { simulate, type Counter, type Requests } from './simulate.js';

/** Objects from which the mean streams of a disk are taken. */
const SAMPLED_OBJECTS = 1000;
const LISTED_OBJECTS = 1000;

interface Traffic {
  readonly catalogue: Catalogue;
  readonly requests: Requests;
  readonly arrivalRate: number;
  readonly warmup: Warmup;
}

export function run(params: CacheParams, inputs: Inputs, random: Random): RunOutput<CacheMetric> {
  const array = new DiskArray(params);
  const { catalogue, requests, arrivalRate, warmup } = trafficOf(params, array, inputs, random);
  const { times } = requests;
  const { firstRow } = measuredWindow(warmup, requests);
  const cache = buildCache(params, array, catalogue, requests);
  const series = simulate(cache, catalogue, requests, firstRow);

  const total = (counter: Counter): number => sum(series.totals[counter]);
  const seconds = times[times.length - 1] - times[firstRow];
  const missedBytes = total('requestedBytes') - total('hitBytes');
  return {
    metrics: {
      hitRatio: total('hits') / total('requests'),
      byteHitRatio: share(total('hitBytes'), total('requestedBytes')),
      diskUtilisation: share(total('streamedBits'), total('availableBits')),
      busyMissRatio: total('busyMisses') / total('requests'),
      requests: total('requests'),
      arrivalRate,
      meanStreams: share(total('streamSeconds'), seconds),
      ...(seconds > 0 && { meanOriginRate: (missedBytes * BITS_PER_BYTE) / seconds }),
      writtenBytes: total('writtenBytes'),
      cacheUtilisation: cacheUtilisation(cache.store),
    },
    details: {
      videos: contents(cache.store, catalogue),
      overTime: {
        time: series.times(),
        hitRatio: series.ratio('hits', 'requests'),
        byteHitRatio: series.ratio('hitBytes', 'requestedBytes'),
        diskUtilisation: series.ratio('streamedBits', 'availableBits'),
      },
    },
  };
}

function trafficOf(params: CacheParams, array: DiskArray, inputs: Inputs, random: Random): Traffic {
  const { workload, videos } = params;
  const library = new VideoLibrary(params.round, inputs, random);
  const draws = random.stream('catalogue');
  if (workload.trace) {
    const log = loggedRequests(workload, inputs);
    const arrivalRate = loggedArrivalRate(log);
    const catalogue = catalogueOfLog(params, log, library, draws);
    return { catalogue, requests: log, arrivalRate, warmup: params.warmup ?? 0 };
  }
  const catalogue = videos
    ? listedCatalogue(videos, workload.zipf, library)
    : syntheticCatalogue(params, workload, library, draws);
  const arrivalRate = workload.arrivalRate ?? rateForLoad(params, array, catalogue);
  return {
    catalogue,
    requests: drawArrivals(catalogue.popularity, { ...workload, arrivalRate }, random),
    arrivalRate,
    warmup: params.warmup ?? Math.round(workload.requests * DEFAULT_WARMUP_SHARE),
  };
}

/** The paper's 0.95 · D · b̄ / L. */
function rateForLoad(params: CacheParams, array: DiskArray, catalogue: Catalogue): number {
  const objects = catalogue.sizes.length;
  const sampled = Math.min(objects, SAMPLED_OBJECTS);
  const limits = Array.from({ length: sampled }, (_, i) =>
    array.limitFor(catalogue.blocksOf(Math.floor((i * objects) / sampled))),
  );
  const offeredStreams = (params.load ?? DEFAULT_LOAD) * array.groupCount * mean(limits);
  if (offeredStreams === 0) {
    throw InputError.at('params.disk', 'cannot carry even one stream of these videos');
  }
  const rate = offeredStreams / catalogue.meanLength;
  if (rate <= 1e15) return rate;
  const field = params.videos ? 'params.videos' : 'params.meanLength';
  throw InputError.at(field, 'the videos are too short to derive an arrival rate from `load`');
}

function cacheUtilisation(store: ReplicaStore): number {
  const free = Array.from({ length: store.array.groupCount }, (_, group) => store.freeSpace(group));
  return 1 - mean(free) / store.storage.groupSpace;
}

/** The most popular of the objects that are cached at the end. */
function contents(store: ReplicaStore, { popularity, nameOf }: Catalogue): JsonObject {
  const cached: number[] = [];
  popularity.forEach((_, object) => store.copiesOf(object).length > 0 && cached.push(object));
  const listed = cached.sort((a, b) => popularity[b] - popularity[a]).slice(0, LISTED_OBJECTS);
  return {
    name: listed.map(nameOf),
    copies: listed.map((object) => store.copiesOf(object).length),
    popularity: listed.map((object) => popularity[object]),
  };
}
