import type { Random } from '../../../core/random.js';
import type { Range } from '../../../schema/range.js';
import { zipfPopularity } from '../../../workload/popularity.js';
import type { LayeredParams } from '../params.js';
import { byQuality, Catalogue } from './catalogue.js';
import type { LayerSource } from '../../../workload/layer-source.js';
import {
  PAPER_LAYERS,
  PAPER_MEAN_LENGTH,
  PAPER_RATES,
  PAPER_REVENUE,
  statedLayers,
  type CatalogueOptions,
} from './schema.js';

/** The catalogue of section III-B, from the most popular video down. */
export function syntheticCatalogue(
  params: LayeredParams,
  { objects, zipf }: { objects: number; zipf: number },
  source: LayerSource,
  random: Random,
): Catalogue {
  const { layerRates = PAPER_RATES, meanLength = PAPER_MEAN_LENGTH, qualityMix } = params;
  const stated = statedLayers(params);
  const layerCounts = drawLayerCounts(objects, stated, random.stream('layers'));
  const [rateDraws, lengthDraws, priceDraws] = ['rates', 'lengths', 'prices'].map((name) =>
    random.stream(name),
  );
  const makeLayer = source.shapedLike(params.layerShape, 'params.layerShape');
  const weights = zipfPopularity(objects, zipf);
  const prices = { revenue: params.revenue ?? PAPER_REVENUE, pricing: params.pricing };
  return new Catalogue(layerCounts, (video) => {
    const layers = layerCounts[video];
    return {
      length:
        params.lengthDistribution === 'equal' ? meanLength : lengthDraws.exponential(meanLength),
      layers: drawByLayer(layerRates, layers, rateDraws).map(makeLayer),
      popularity: byQuality(weights[video], layers, qualityMix),
      revenue: drawPrices(prices, layers, priceDraws),
    };
  });
}

export function drawLayerCounts(
  videos: number,
  range: Range | undefined,
  random: Random,
): Int32Array {
  const { min, max } = range ?? { min: PAPER_LAYERS, max: PAPER_LAYERS };
  return new Int32Array(videos).map(() => min + random.below(max - min + 1));
}

/** The price of each quality of one video; 1 where none is stated. */
export function drawPrices(
  { revenue = { min: 1, max: 1 }, pricing }: CatalogueOptions,
  layers: number,
  random: Random,
): number[] {
  const prices = drawByLayer(revenue, layers, random);
  if (pricing === 'summed') for (let i = 1; i < layers; i++) prices[i] += prices[i - 1];
  return prices;
}

function drawByLayer(values: number[] | Range, layers: number, random: Random): number[] {
  if (Array.isArray(values)) return values.slice(0, layers);
  const drawn: number[] = [];
  while (drawn.length < layers) drawn.push(random.between(values.min, values.max));
  return drawn;
}
