import { z } from 'zod';
import { bytes } from '../core/quantity.js';
import type { Random } from '../core/random.js';
import type { SizeDistribution } from '../statistics/size-distribution.js';
import { WeightedSampler } from '../structures/weighted-sampler.js';
import { videoRate } from './video-list.js';
import { videoSchema } from './video-source.js';

export const MAX_LAYERS = 64;

/** One layer of a video. The stream of quality j is layers 1 to j. */
export interface Layer {
  /** Bits a second that it holds on a link: its effective bandwidth, if it is VBR. */
  readonly rate: number;
  readonly meanRate: number;
  /** Bytes a round, if it is VBR. */
  readonly blocks?: SizeDistribution;
}

export const amount = (): z.ZodNumber => z.number().min(0).max(1e15);

export const byLayer = <Entry extends z.ZodType>(entry: Entry): z.ZodArray<Entry> =>
  z.array(entry).min(1).max(MAX_LAYERS);

export const qualityMixSchema = byLayer(amount()).refine(
  (weights) => weights.some((weight) => weight > 0),
  'expected a weight above zero',
);

/** Draws a quality, from 1. Whoever wants more layers than the video has asks for all of them. */
export function qualityChooser(
  qualityMix: readonly number[] | undefined,
  draws: Random,
): (layers: number) => number {
  const mix = qualityMix && new WeightedSampler(qualityMix);
  return (layers) => Math.min(layers, 1 + (mix ? mix.draw(draws) : draws.below(layers)));
}

/** What an entry of a `videos` list says of its layers. Load them with a `LayerSource`. */
export const layeredVideoFields = {
  layerRates: byLayer(
    z.union([videoRate(), videoSchema], {
      error: 'expected a rate such as "1Mbit/s", or VBR video such as {trace: NAME}',
    }),
  )
    .optional()
    .describe('Each layer from the base up: a constant rate, or a source of VBR video'),
  revenue: byLayer(amount())
    .optional()
    .describe('The price of a stream of each quality; 1 if left out'),
};

/** What decides the effective bandwidth of a VBR layer, beside the length of a round. */
export const effectiveBandwidthFields = {
  maxLoss: z.number().min(1e-30).max(0.5).default(1e-6).describe('The loss to allow'),
  buffer: bytes({ allowZero: true })
    .prefault('1MB')
    .describe('The buffer in front of the link, for effective bandwidths; 0 reserves peaks'),
};
