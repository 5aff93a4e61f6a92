import type { Random } from '../../../core/random.js';
import type { Range } from '../../../schema/range.js';
import { PAPER_LAYERS, type CatalogueOptions } from './schema.js';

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

export function drawByLayer(values: number[] | Range, layers: number, random: Random): number[] {
  if (Array.isArray(values)) return values.slice(0, layers);
  const drawn: number[] = [];
  while (drawn.length < layers) drawn.push(random.between(values.min, values.max));
  return drawn;
}
