import { InputError } from '../../../core/input-error.js';
import type { Random } from '../../../core/random.js';
import type { Inputs } from '../../../core/trace-ref.js';
import { checkStreamCount } from '../../../policies/layers/stream-table.js';
import { mean, sum } from '../../../statistics/summary.js';
import { encodedVideos, listedVideos, type Videos } from '../../../workload/catalogue.js';
import type { Recipe } from '../../../workload/demand.js';
import { LayerSource, type SourcedLayer } from '../../../workload/layer-source.js';
import { Encoding } from '../../../workload/layers.js';
import { vbrOptions, type LayeredParams } from '../params.js';
import { drawByLayer, drawLayerCounts, drawPrices } from './draws.js';
import { layeredVideosOf } from './logged-videos.js';
import {
  PAPER_MEAN_LENGTH,
  PAPER_RATES,
  PAPER_REVENUE,
  statedLayers,
  unequalLists,
  type ListedVideo,
} from './schema.js';

export function recipeOf(params: LayeredParams, inputs: Inputs, random: Random): Recipe {
  const { videos, meanLength = PAPER_MEAN_LENGTH } = params;
  const source = new LayerSource(vbrOptions(params), inputs, random.stream('frames'));
  const draws = random.stream('catalogue');
  const layersOf = (video: ListedVideo, path: string): SourcedLayer[] => {
    const layers = source.listedLayers(video, path);
    const [unequal] = unequalLists(video, layers.length);
    if (unequal) throw InputError.at(`${path}.${unequal[0]}`, unequal[1]);
    return layers;
  };
  return {
    describe: (objects) =>
      videos ? listedVideos(videos, layersOf) : syntheticVideos(objects, params, source, draws),
    recognise: (log) => layeredVideosOf(log, params, source, draws),
    weights: videos?.map(({ popularity = 1 }) => sum([popularity].flat())),
    // λ = M / 3T, which is one request in 10.8 s. The paper prints it as 10.8 a second.
    arrivalRate: ({ count, lengths }) => count / (3 * (videos ? mean(lengths) : meanLength)),
    warmupShare: 0.1,
    qualityWeightsOf: (video) => {
      const popularity = videos?.[video].popularity;
      return Array.isArray(popularity) ? popularity : undefined;
    },
  };
}

/** The catalogue of section III-B, from the most popular video down. */
function syntheticVideos(
  objects: number,
  params: LayeredParams,
  source: LayerSource,
  random: Random,
): Videos {
  const {
    layerRates = PAPER_RATES,
    meanLength = PAPER_MEAN_LENGTH,
    revenue = PAPER_REVENUE,
  } = params;
  const layerCounts = drawLayerCounts(objects, statedLayers(params), random.stream('layers'));
  checkStreamCount(layerCounts);
  const [rates, lengths, prices] = ['rates', 'lengths', 'prices'].map((name) =>
    random.stream(name),
  );
  const makeLayer = source.shapedLike(params.layerShape, 'params.layerShape');
  const tariff = { revenue, pricing: params.pricing };
  const encodings: Encoding[] = [];
  for (const layers of layerCounts) {
    encodings.push(
      new Encoding(
        drawByLayer(layerRates, layers, rates).map(makeLayer),
        drawPrices(tariff, layers, prices),
      ),
    );
  }
  const isEqual = params.lengthDistribution === 'equal';
  return encodedVideos(
    encodings,
    encodings.map(() => (isEqual ? meanLength : lengths.exponential(meanLength))),
  );
}
