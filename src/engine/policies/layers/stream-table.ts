import { formatValue } from '../../core/format.js';
import { LimitError } from '../../core/input-error.js';
import { BITS_PER_BYTE } from '../../core/units.js';
import { sum } from '../../statistics/summary.js';
import type { Catalogue } from '../../workload/catalogue.js';
import type { Demand } from '../../workload/demand.js';
import { normalise } from '../../workload/popularity.js';

const MAX_STREAMS = 1_000_000;

/**
 * A catalogue by layer, in the terms of Kangasharju and others. The stream of quality j is layers 1
 * to j, and shares its index with layer j: those of a video run from `first[video]` to the next's.
 */
export class StreamTable {
  readonly videoCount: number;
  readonly streamCount: number;
  readonly first: Int32Array;
  readonly videoOf: Int32Array;
  /** By video: T(m). */
  readonly lengths: Float64Array;
  /** By layer: r_l(m), the mean rate, and bytes to store. */
  readonly rates: Float64Array;
  readonly meanRates: Float64Array;
  readonly sizes: Float64Array;
  /** By stream: p(j, m) and R(j, m). */
  readonly popularity: Float64Array;
  readonly revenue: Float64Array;

  /** `weightsOf` gives the demand for each quality of a video, in any one unit. */
  constructor(
    readonly catalogue: Catalogue,
    weightsOf: (video: number, layers: number) => ArrayLike<number>,
  ) {
    this.videoCount = catalogue.count;
    this.lengths = catalogue.lengths;
    this.first = firstStreams(
      this.lengths.map((_, video) => catalogue.encodingOf(video).layers.length),
    );
    const streams = (this.streamCount = this.first[this.videoCount]);
    this.videoOf = new Int32Array(streams);
    this.rates = new Float64Array(streams);
    this.meanRates = new Float64Array(streams);
    this.sizes = new Float64Array(streams);
    this.revenue = new Float64Array(streams);
    const weights = new Float64Array(streams);
    for (let video = 0; video < this.videoCount; video++) {
      const encoding = catalogue.encodingOf(video);
      const demand = weightsOf(video, encoding.layers.length);
      for (let layer = 0; layer < encoding.layers.length; layer++) {
        const { rate, meanRate } = encoding.layers[layer];
        const stream = this.first[video] + layer;
        this.videoOf[stream] = video;
        this.rates[stream] = rate;
        this.meanRates[stream] = meanRate;
        this.sizes[stream] = (meanRate * this.lengths[video]) / BITS_PER_BYTE;
        this.revenue[stream] = encoding.priceAt(layer + 1);
        weights[stream] = demand[layer];
      }
    }
    this.popularity = normalise(weights);
  }

  layersOf(video: number): number {
    return this.first[video + 1] - this.first[video];
  }

  /** From 1. */
  qualityOf(stream: number): number {
    return stream - this.first[this.videoOf[stream]] + 1;
  }

  /** The bytes of a video's lowest `layers` layers. */
  bytesOf(video: number, layers: number): number {
    let bytes = 0;
    for (let layer = 0; layer < layers; layer++) bytes += this.sizes[this.first[video] + layer];
    return bytes;
  }
}

export function checkStreamCount(layerCounts: ArrayLike<number>): void {
  if (sum(layerCounts) <= MAX_STREAMS) return;
  throw LimitError.at('params', `the videos have over ${formatValue(MAX_STREAMS)} layers in all`);
}

/** Where the streams of each video begin, and last where they all end. */
export function firstStreams(layerCounts: ArrayLike<number>): Int32Array {
  checkStreamCount(layerCounts);
  const first = new Int32Array(layerCounts.length + 1);
  for (let video = 0; video < layerCounts.length; video++)
    first[video + 1] = first[video] + layerCounts[video];
  return first;
}

interface QualityOptions {
  readonly qualityMix?: readonly number[];
  readonly popularityHalfLife?: number;
  readonly videos?: readonly { readonly popularity?: number | readonly number[] }[];
}

/** With the popularity of each quality as it is listed, logged, or divided by the mix. */
export function streamTableOf({ catalogue, log }: Demand, options: QualityOptions): StreamTable {
  const { qualityMix, videos, popularityHalfLife = Infinity } = options;
  if (!log) {
    return new StreamTable(catalogue, (video, layers) => {
      const { popularity = catalogue.popularity[video] } = videos?.[video] ?? {};
      return typeof popularity === 'number'
        ? byQuality(popularity, layers, qualityMix)
        : popularity;
    });
  }
  // By quality, with the rows that state none at 0. A half-life gives the moving average of section II-B.
  const stride = catalogue.maxLayers + 1;
  const weights = new Float64Array(catalogue.count * stride);
  const { objects, times, qualities } = log;
  objects.forEach((video, row) => {
    const quality = Math.min(
      Math.ceil(qualities?.[row] ?? 0),
      catalogue.encodingOf(video).layers.length,
    );
    weights[video * stride + quality] +=
      2 ** ((times[row] - times[times.length - 1]) / popularityHalfLife);
  });
  return new StreamTable(catalogue, (video, layers) =>
    byQuality(weights[video * stride], layers, qualityMix).map(
      (unstated, layer) => weights[video * stride + layer + 1] + unstated,
    ),
  );
}

/** Divides a video's weight among its qualities, equally if there is no mix. */
function byQuality(weight: number, layers: number, mix?: readonly number[]): number[] {
  const weights = new Array<number>(layers).fill(mix ? 0 : weight / layers);
  const total = mix ? sum(mix) : 0;
  mix?.forEach((part, layer) => (weights[Math.min(layer, layers - 1)] += weight * (part / total)));
  return weights;
}
