import { BITS_PER_BYTE } from '../../core/quantity.js';
import type { Random } from '../../core/random.js';
import { asRange, type Range } from '../../schema/range.js';
import type { SizeDistribution } from '../../statistics/size-distribution.js';
import { mean, sum } from '../../statistics/summary.js';
import { objectName, type RequestTrace } from '../../core/trace.js';
import { FILM_NAMES } from '../../workload/films.js';
import { loggedCatalogue } from '../../workload/logged-catalogue.js';
import { zipfPopularity } from '../../workload/popularity.js';
import { rescale, type Video, type VideoLibrary } from '../../workload/video-library.js';
import { listedPopularity, videoName } from '../../workload/video-list.js';
import type { VideoSource } from '../../workload/video-source.js';
import { DEFAULT_MEAN_LENGTH, DEFAULT_RATES, type CacheParams } from './params.js';

export interface Catalogue {
  readonly popularity: Float64Array;
  /** Seconds. */
  readonly lengths: Float64Array;
  /** Bits a second. */
  readonly rates: Float64Array;
  /** Bytes. */
  readonly sizes: Float64Array;
  /** The paper's L, in seconds. */
  readonly meanLength: number;
  /** The same distribution each time for an object. */
  blocksOf(object: number): SizeDistribution;
  nameOf(object: number): string;
}

export function syntheticCatalogue(
  params: CacheParams,
  { objects, zipf }: { objects: number; zipf: number },
  library: VideoLibrary,
  random: Random,
): Catalogue {
  const { meanLength = DEFAULT_MEAN_LENGTH } = params;
  const sourceOf = drawSources(loadSources(params, library), objects, random);
  const range = rateRange(params);
  const rateDraws = random.stream('rates');
  const lengthDraws = random.stream('lengths');
  const rates = new Float64Array(objects).map((_, object) =>
    range ? rateDraws.between(range.min, range.max) : sourceOf(object).meanRate,
  );
  const lengths = rates.map(() => lengthDraws.exponential(meanLength));
  return {
    popularity: zipfPopularity(objects, zipf),
    lengths,
    rates,
    sizes: sizesOf(lengths, rates),
    meanLength,
    blocksOf: rescaledBlocks(sourceOf, rates),
    nameOf: (object) => `#${object}`,
  };
}

export function listedCatalogue(
  entries: NonNullable<CacheParams['videos']>,
  zipf: number,
  library: VideoLibrary,
): Catalogue {
  const videos = entries.map((entry, i) => library.load(entry, `params.videos.${i}`));
  const lengths = Float64Array.from(entries, (entry, i) => entry.length ?? videos[i].length ?? 0);
  const rates = Float64Array.from(videos, (video) => video.meanRate);
  const popularity = listedPopularity(entries, zipf);
  return {
    popularity,
    lengths,
    rates,
    sizes: sizesOf(lengths, rates),
    meanLength: sum(lengths.map((length, i) => length * popularity[i])),
    blocksOf: (object) => videos[object].blocks,
    nameOf: (object) => videoName(entries[object], object),
  };
}

/** A log gives sizes, and perhaps rates. It knows nothing of frames, so those come from `sources`. */
export function catalogueOfLog(
  params: CacheParams,
  log: RequestTrace,
  library: VideoLibrary,
  random: Random,
): Catalogue {
  const sources = loadSources(params, library);
  const range = rateRange(params);
  const usualRate = mean(range ? [range.min, range.max] : sources.map((video) => video.meanRate));
  const logged = loggedCatalogue(log, usualRate);
  return {
    ...logged,
    meanLength: mean(logged.lengths),
    blocksOf: rescaledBlocks(drawSources(sources, log.objectCount, random), logged.rates),
    nameOf: (object) => objectName(log, object),
  };
}

function loadSources({ sources }: CacheParams, library: VideoLibrary): Video[] {
  const wanted: VideoSource[] = sources ?? FILM_NAMES.map((film) => ({ film }));
  return wanted.map((source, i) => library.load(source, `params.sources.${i}`));
}

function rateRange({ clipRate, sources }: CacheParams): Range | undefined {
  if (clipRate !== undefined) return asRange(clipRate);
  return sources ? undefined : DEFAULT_RATES;
}

function drawSources(sources: Video[], objects: number, random: Random): (object: number) => Video {
  const draws = random.stream('sources');
  const chosen = new Uint8Array(objects).map(() => draws.below(sources.length));
  return (object) => sources[chosen[object]];
}

/** Made when first asked for, since most of a large catalogue never reaches a disk. */
function rescaledBlocks(
  sourceOf: (object: number) => Video,
  rates: Float64Array,
): Catalogue['blocksOf'] {
  const made = new Array<SizeDistribution | undefined>(rates.length);
  return (object) => (made[object] ??= rescale(sourceOf(object), rates[object]).blocks);
}

function sizesOf(lengths: Float64Array, rates: Float64Array): Float64Array {
  return lengths.map((length, object) => (length * rates[object]) / BITS_PER_BYTE);
}
