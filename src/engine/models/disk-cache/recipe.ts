import { InputError } from '../../core/input-error.js';
import type { Random } from '../../core/random.js';
import type { Inputs } from '../../core/trace-ref.js';
import type { DiskArray } from '../../disks/disk-array.js';
import { asRange } from '../../schema/range.js';
import { mean, sum } from '../../statistics/summary.js';
import {
  listedVideos,
  loggedVideos,
  type Catalogue,
  type Videos,
} from '../../workload/catalogue.js';
import type { Recipe } from '../../workload/demand.js';
import { FILM_NAMES } from '../../workload/films.js';
import type { SourcedLayer } from '../../workload/layer-source.js';
import { Encoding } from '../../workload/layers.js';
import { rescale, VideoLibrary, type Video } from '../../workload/video-library.js';
import { listedWeights } from '../../workload/video-list.js';
import type { VideoSource } from '../../workload/video-source.js';
import {
  DEFAULT_LOAD,
  DEFAULT_MEAN_LENGTH,
  DEFAULT_RATES,
  DEFAULT_WARMUP_SHARE,
  type CacheParams,
} from './params.js';

/** Objects from which the mean streams of a disk are taken. */
const SAMPLED_OBJECTS = 1000;

/** Section 5: exponential lengths, and the burstiness of one of a few films at a drawn rate. */
export function recipeOf(
  params: CacheParams,
  array: DiskArray,
  inputs: Inputs,
  random: Random,
): Recipe {
  const { videos, objectRate, meanLength = DEFAULT_MEAN_LENGTH, workload } = params;
  const library = new VideoLibrary(params.round, inputs, random);
  const draws = random.stream('catalogue');
  const range =
    objectRate === undefined ? (params.sources ? undefined : DEFAULT_RATES) : asRange(objectRate);
  const wanted: VideoSource[] = params.sources ?? FILM_NAMES.map((film) => ({ film }));
  const sources = videos
    ? []
    : wanted.map((source, i) => library.load(source, `params.sources.${i}`));
  const drawSources = (objects: number): ((object: number) => Video) => {
    const choices = draws.stream('sources');
    const chosen = new Uint8Array(objects).map(() => choices.below(sources.length));
    return (object) => sources[chosen[object]];
  };
  const shaped = (known: Videos, sourceOf: (object: number) => Video): Videos => ({
    ...known,
    encoding: (object) => new Encoding([asLayer(rescale(sourceOf(object), known.rates[object]))]),
  });

  return {
    describe(objects) {
      if (videos)
        return listedVideos(videos, (video, path) => [asLayer(library.load(video, path))]);
      const sourceOf = drawSources(objects);
      const [rateDraws, lengthDraws] = [draws.stream('rates'), draws.stream('lengths')];
      const rates = new Float64Array(objects).map((_, object) =>
        range ? rateDraws.between(range.min, range.max) : sourceOf(object).meanRate,
      );
      const isEqual =
        params.lengthDistribution === 'equal' || params.lengthDistribution === 'by-request';
      const lengths = rates.map(() => (isEqual ? meanLength : lengthDraws.exponential(meanLength)));
      return shaped({ rates, lengths }, sourceOf);
    },
    // A log gives sizes, and perhaps rates. It knows nothing of frames, so those come from `sources`.
    recognise(log) {
      const usualRate = mean(
        range ? [range.min, range.max] : sources.map((video) => video.meanRate),
      );
      return shaped(loggedVideos(log, usualRate), drawSources(log.objectCount));
    },
    weights: listedWeights(videos),
    arrivalRate: (catalogue) => rateForLoad(params, array, catalogue),
    warmupShare: workload.trace ? 0 : DEFAULT_WARMUP_SHARE,
    playback:
      params.lengthDistribution === 'by-request'
        ? { draw: (size, stops) => stops.exponential(size) }
        : undefined,
  };
}

const asLayer = ({ meanRate, blocks, length }: Video): SourcedLayer => ({
  rate: meanRate,
  meanRate,
  blocks,
  length,
});

/** The paper's 0.95 · D · b̄ / L. */
function rateForLoad(params: CacheParams, array: DiskArray, catalogue: Catalogue): number {
  const { videos, meanLength = DEFAULT_MEAN_LENGTH, load = DEFAULT_LOAD } = params;
  const { count, popularity, lengths } = catalogue;
  const sampled = Math.min(count, SAMPLED_OBJECTS);
  const limits = Array.from({ length: sampled }, (_, i) => {
    const [{ blocks }] = catalogue.encodingOf(Math.floor((i * count) / sampled)).layers;
    return array.limitFor(blocks);
  });
  const offeredStreams = load * array.groupCount * mean(limits);
  if (offeredStreams === 0) {
    throw InputError.at('params.disk', 'cannot carry even one stream of these videos');
  }
  const length = videos ? sum(lengths.map((each, video) => each * popularity[video])) : meanLength;
  if (offeredStreams / length <= 1e15) return offeredStreams / length;
  const field = videos ? 'params.videos' : 'params.meanLength';
  throw InputError.at(field, 'the videos are too short to derive an arrival rate from `load`');
}
