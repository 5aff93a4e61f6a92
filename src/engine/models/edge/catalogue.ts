import { InputError } from '../../core/input-error.js';
import { BITS_PER_BYTE } from '../../core/quantity.js';
import type { Random } from '../../core/random.js';
import { SizeDistribution } from '../../statistics/size-distribution.js';
import { sum } from '../../statistics/summary.js';
import type { RequestTrace } from '../../core/trace.js';
import { listedLength, type LayerSource } from '../../workload/layer-source.js';
import type { Layer } from '../../workload/layers.js';
import { largestByObject, loggedCatalogue } from '../../workload/logged-catalogue.js';
import { drawObjectSizes } from '../../workload/object-sizes.js';
import { DEFAULT_CLIP_RATE, type EdgeParams, type ListedVideo } from './params.js';

const CONSTANT = SizeDistribution.of([1]);
/** A log can imply any rate. Within these, the times and loads that follow stay finite. */
const [LEAST_RATE, MOST_RATE] = [1e-3, 1e15];

export interface EncodedLayer extends Required<Layer> {
  /** Its share of the video's bytes. */
  readonly share: number;
}

/** The layers and prices of a video. Videos that are encoded alike share one. */
export class Encoding {
  readonly layers: readonly EncodedLayer[];
  /** The mean bit/s of all layers together. */
  readonly rate: number;
  private readonly shares: number[];

  constructor(
    layers: readonly Layer[],
    round: number,
    private readonly prices: readonly number[] = [1],
  ) {
    this.rate = sum(layers.map(({ meanRate }) => meanRate));
    this.layers = layers.map(({ rate, meanRate, blocks }) => ({
      rate,
      meanRate,
      blocks: blocks ?? CONSTANT.scaled((meanRate * round) / BITS_PER_BYTE),
      share: meanRate / this.rate,
    }));
    let below = 0;
    this.shares = layers.map(({ meanRate }) => (below += meanRate) / this.rate);
  }

  /** The share of the video's bytes that a stream of this quality carries. */
  shareAt(quality: number): number {
    return this.shares[quality - 1];
  }

  priceAt(quality: number): number {
    return this.prices[Math.min(Math.ceil(quality), this.prices.length) - 1];
  }
}

export interface Catalogue {
  /** Bytes of each video, with all its layers. */
  readonly sizes: Float64Array;
  readonly maxLayers: number;
  encodingOf(video: number): Encoding;
}

export function listedCatalogue(
  videos: readonly ListedVideo[],
  { round, revenue }: EdgeParams,
  source: LayerSource,
): Catalogue {
  const sizes = new Float64Array(videos.length);
  const encodings = videos.map((video, index) => {
    const path = `params.videos.${index}`;
    const layers = source.listedLayers(video, path);
    const length = listedLength(video, layers, path);
    if (video.revenue && video.revenue.length !== layers.length) {
      throw InputError.at(`${path}.revenue`, `expected ${layers.length} entries, one a layer`);
    }
    const encoding = new Encoding(layers, round, video.revenue ?? revenue);
    sizes[index] = (length * encoding.rate) / BITS_PER_BYTE;
    return encoding;
  });
  const maxLayers = encodings.reduce((most, { layers }) => Math.max(most, layers.length), 1);
  return { sizes, maxLayers, encodingOf: (video) => encodings[video] };
}

export function syntheticCatalogue(
  objects: number,
  params: EdgeParams,
  source: LayerSource,
  random: Random,
): Catalogue {
  const encoding = commonEncoding(params, source);
  const sizes = drawObjectSizes(objects, params.objectSize, random);
  return { sizes, maxLayers: encoding.layers.length, encodingOf: () => encoding };
}

/** The one encoding of videos whose rates are not known one by one. */
export function commonEncoding(params: EdgeParams, source: LayerSource): Encoding {
  const { clipRate = DEFAULT_CLIP_RATE, layerRates = [clipRate] } = params;
  return encoder(params, source)(layerRates);
}

/** `extents` says how far into its video each row reaches. The furthest is the video's size. */
export function catalogueOfLog(
  log: RequestTrace,
  extents: RequestTrace['sizes'],
  params: EdgeParams,
  source: LayerSource,
): Catalogue {
  // A log that is cut short has objects that nobody asks for, and a layout divides by sizes.
  const sizes = largestByObject(log, extents).map((size) => size || 1);
  if (params.layerRates || !(log.bitRates ?? log.durations)) {
    const encoding = commonEncoding(params, source);
    return { sizes, maxLayers: encoding.layers.length, encodingOf: () => encoding };
  }
  const { rates } = loggedCatalogue(log, params.clipRate ?? DEFAULT_CLIP_RATE);
  const encode = encoder(params, source);
  const byRate = new Map<number, Encoding>();
  const encodings = new Array<Encoding | undefined>(sizes.length);
  const encodingAt = (rate: number): Encoding => {
    const encoding = byRate.get(rate) ?? encode([Math.min(MOST_RATE, Math.max(LEAST_RATE, rate))]);
    byRate.set(rate, encoding);
    return encoding;
  };
  return {
    sizes,
    maxLayers: 1,
    encodingOf: (video) => (encodings[video] ??= encodingAt(rates[video])),
  };
}

function encoder(params: EdgeParams, source: LayerSource): (rates: number[]) => Encoding {
  const makeLayer = source.shapedLike(params.layerShape, 'params.layerShape');
  return (rates) => new Encoding(rates.map(makeLayer), params.round, params.revenue);
}
