import { formatValue } from '../../../core/format.js';
import { LimitError } from '../../../core/input-error.js';
import { BITS_PER_BYTE } from '../../../core/quantity.js';
import type { SizeDistribution } from '../../../statistics/size-distribution.js';
import { sum } from '../../../statistics/summary.js';
import type { Layer } from '../../../workload/layers.js';
import { normalise } from '../../../workload/popularity.js';
import { MAX_DETAIL_ROWS } from '../../model.js';

/** So that a result can list the layers to store of every video. */
export const MAX_VIDEOS = MAX_DETAIL_ROWS;
const MAX_STREAMS = 1_000_000;

export interface LayeredVideo {
  readonly name?: string;
  /** Seconds. */
  readonly length: number;
  readonly layers: readonly Layer[];
  /** By quality: weights in any unit, and the price of a stream. */
  readonly popularity: readonly number[];
  readonly revenue: readonly number[];
}

/**
 * The videos in columns. The stream of quality j is layers 1 to j, and shares its index with layer
 * j: those of a video run from `first[video]` up to `first[video + 1]`.
 */
export class Catalogue {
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
  /** By video and by layer, for those that have them. */
  readonly names = new Map<number, string>();
  readonly blocks = new Map<number, SizeDistribution>();

  /** Asks for each video once, in order, so that a large catalogue is never held as objects. */
  constructor(layerCounts: ArrayLike<number>, videoAt: (video: number) => LayeredVideo) {
    this.videoCount = layerCounts.length;
    this.first = firstStreams(layerCounts);
    const streams = (this.streamCount = this.first[this.videoCount]);
    this.videoOf = new Int32Array(streams);
    this.lengths = new Float64Array(this.videoCount);
    this.rates = new Float64Array(streams);
    this.meanRates = new Float64Array(streams);
    this.sizes = new Float64Array(streams);
    this.revenue = new Float64Array(streams);
    const weights = new Float64Array(streams);
    for (let video = 0; video < this.videoCount; video++) {
      const { name, length, layers, popularity, revenue } = videoAt(video);
      if (name !== undefined) this.names.set(video, name);
      this.lengths[video] = length;
      layers.forEach(({ rate, meanRate, blocks }, layer) => {
        const stream = this.first[video] + layer;
        this.videoOf[stream] = video;
        this.rates[stream] = rate;
        this.meanRates[stream] = meanRate;
        this.sizes[stream] = (meanRate * length) / BITS_PER_BYTE;
        this.revenue[stream] = revenue[layer];
        weights[stream] = popularity[layer];
        if (blocks) this.blocks.set(stream, blocks);
      });
    }
    this.popularity = normalise(weights);
  }

  static of(videos: readonly LayeredVideo[]): Catalogue {
    const layerCounts = videos.map(({ layers }) => layers.length);
    return new Catalogue(layerCounts, (video) => videos[video]);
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

/** Where the streams of each video begin, and last where they all end. */
export function firstStreams(layerCounts: ArrayLike<number>): Int32Array {
  if (sum(layerCounts) > MAX_STREAMS) {
    throw LimitError.at('params', `the videos have over ${formatValue(MAX_STREAMS)} layers in all`);
  }
  const first = new Int32Array(layerCounts.length + 1);
  for (let video = 0; video < layerCounts.length; video++) {
    first[video + 1] = first[video] + layerCounts[video];
  }
  return first;
}

/**
 * Divides a video's weight among its qualities, equally if there is no mix. Whoever wants more
 * layers than the video has asks for all of them.
 */
export function byQuality(weight: number, layers: number, mix?: readonly number[]): number[] {
  const weights = new Array<number>(layers).fill(mix ? 0 : weight / layers);
  const total = mix ? sum(mix) : 0;
  mix?.forEach((part, layer) => (weights[Math.min(layer, layers - 1)] += weight * (part / total)));
  return weights;
}
