import type { Random } from '../../core/random.js';
import type { Inputs } from '../../core/trace-ref.js';
import type { NumberColumn, RequestTrace } from '../../core/trace.js';
import {
  largestByObject,
  listedVideos,
  loggedVideos,
  type Videos,
} from '../../workload/catalogue.js';
import type { Recipe } from '../../workload/demand.js';
import { LayerSource } from '../../workload/layer-source.js';
import { Encoding } from '../../workload/layers.js';
import { drawObjectSizes } from '../../workload/object-sizes.js';
import { createPlayback, type Playback } from '../../workload/playback.js';
import { listedWeights } from '../../workload/video-list.js';
import { DEFAULT_OBJECT_RATE, segmentSizeOf, type EdgeParams } from './params.js';

/** A log can imply any rate. Within these, the times and loads that follow stay finite. */
const [LEAST_RATE, MOST_RATE] = [1e-3, 1e15];

export function recipeOf(
  params: EdgeParams,
  inputs: Inputs,
  random: Random,
): Recipe & { playback?: Playback } {
  const { videos, vbr, round, revenue, objectRate = DEFAULT_OBJECT_RATE, layerRates } = params;
  const source = new LayerSource({ ...vbr, round }, inputs, random);
  const makeLayer = source.shapedLike(params.layerShape, 'params.layerShape');
  const encode = (rates: number[]): Encoding => new Encoding(rates.map(makeLayer), revenue);
  const usual = encode(layerRates ?? [objectRate]);
  const layers = usual.layers.length;
  const alike = (sizes: Float64Array): Videos => {
    return {
      sizes,
      rates: new Float64Array(sizes.length).fill(usual.rate),
      encoding: usual,
      maxLayers: layers,
    };
  };
  // A row's bytes are those of the quality that it states, or else of all layers.
  const extentsOf = ({ sizes, qualities }: RequestTrace): NumberColumn =>
    layers > 1 && qualities
      ? new Float64Array(sizes).map(
          (size, row) =>
            size / usual.shareAt(Math.min(layers, Math.ceil(qualities[row]) || layers)),
        )
      : sizes;

  return {
    describe: (objects) =>
      videos
        ? listedVideos(videos, (video, path) => source.listedLayers(video, path), revenue)
        : alike(drawObjectSizes(objects, params.objectSize, random)),
    recognise(log) {
      if (layerRates || !(log.bitRates ?? log.durations))
        return alike(largestByObject(log, extentsOf(log)));
      const logged = loggedVideos(log, objectRate);
      const rates = logged.rates.map((rate) => Math.min(MOST_RATE, Math.max(LEAST_RATE, rate)));
      const byRate = new Map<number, Encoding>();
      const encoding = (video: number): Encoding => {
        const known = byRate.get(rates[video]) ?? encode([rates[video]]);
        byRate.set(rates[video], known);
        return known;
      };
      return { sizes: logged.sizes, rates, encoding };
    },
    weights: listedWeights(videos),
    playback: params.playback && createPlayback(params.playback, segmentSizeOf(params) ?? Infinity),
    extentsOf,
  };
}
