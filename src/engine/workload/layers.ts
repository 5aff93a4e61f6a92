import { z } from 'zod';
import { bytes } from '../core/quantity.js';
import { BITS_PER_BYTE } from '../core/units.js';
import { SizeDistribution } from '../statistics/size-distribution.js';
import { videoRate } from './video-list.js';
import { videoSchema } from './video-source.js';

export const MAX_LAYERS = 64;

/** One layer of a video. The stream of quality j is layers 1 to j. */
export interface Layer {
  /** Bits a second that it holds on a link: its effective bandwidth, if it is VBR. */
  readonly rate: number;
  readonly meanRate: number;
  /** Bytes a round. */
  readonly blocks: SizeDistribution;
}

const CONSTANT = SizeDistribution.of([1]);

class ConstantLayer implements Layer {
  private made?: SizeDistribution;

  constructor(
    readonly rate: number,
    private readonly round: number,
  ) {}

  get meanRate(): number {
    return this.rate;
  }

  /** Few runs ask, and a catalogue may have a million layers. */
  get blocks(): SizeDistribution {
    return (this.made ??= CONSTANT.scaled((this.rate * this.round) / BITS_PER_BYTE));
  }
}

/** `round` matters only to what admits streams by their blocks. */
export const constantLayer = (rate: number, round = 1): Layer => new ConstantLayer(rate, round);

/** The layers and prices of a video. Videos that are encoded alike may share one. */
export class Encoding {
  /** The mean bit/s of all layers together. */
  readonly rate: number;

  constructor(
    readonly layers: readonly Layer[],
    private readonly prices: readonly number[] = [1],
  ) {
    this.rate = this.rateAt(layers.length);
  }

  /** The share of the video's bytes that a stream of this quality carries. */
  shareAt(quality: number): number {
    return quality === this.layers.length ? 1 : this.rateAt(quality) / this.rate;
  }

  priceAt(quality: number): number {
    return this.prices[Math.min(Math.ceil(quality), this.prices.length) - 1];
  }

  private rateAt(quality: number): number {
    let rate = 0;
    for (let layer = 0; layer < quality; layer++) rate += this.layers[layer].meanRate;
    return rate;
  }
}

export const amount = (): z.ZodNumber => z.number().min(0).max(1e15);

export const byLayer = <Entry extends z.ZodType>(entry: Entry): z.ZodArray<Entry> =>
  z.array(entry).min(1).max(MAX_LAYERS);

export const qualityMixSchema = byLayer(amount()).refine(
  (weights) => weights.some((weight) => weight > 0),
  'expected a weight above zero',
);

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
