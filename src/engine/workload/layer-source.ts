import { InputError } from '../core/input-error.js';
import { BITS_PER_BYTE } from '../core/units.js';
import type { Random } from '../core/random.js';
import { Inputs, type TraceRef } from '../core/trace-ref.js';
import type { FrameTrace } from '../core/trace.js';
import { effectiveBandwidth } from '../statistics/large-deviation.js';
import { sum } from '../statistics/summary.js';
import { constantLayer, MAX_LAYERS, type Layer } from './layers.js';
import { rescale, VideoLibrary, type Video } from './video-library.js';
import type { VideoSource } from './video-source.js';

interface VbrOptions {
  readonly maxLoss: number;
  /** Bytes in front of the link. */
  readonly buffer: number;
  /** Seconds. */
  readonly round: number;
}

interface ListedLayers extends VideoSource {
  readonly layerRates?: readonly (number | VideoSource)[];
}

/** A layer, and its length in seconds if it is made of frames. */
export type SourcedLayer = Layer & { readonly length?: number };

/** Makes VBR layers, each with its additive effective bandwidth (Kangasharju and others, II-A). */
export class LayerSource {
  private readonly library: VideoLibrary;
  private readonly layersByTrace = new Map<string, Video[]>();
  private readonly layerByVideo = new WeakMap<Video, SourcedLayer>();

  constructor(
    private readonly vbr: VbrOptions,
    private readonly inputs: Inputs,
    private readonly random: Random,
  ) {
    this.library = new VideoLibrary(vbr.round, inputs, random);
  }

  /** Makes layers of any mean rate in one shape; constant ones if there is none. */
  shapedLike(shape: VideoSource | undefined, path: string): (meanRate: number) => Layer {
    if (!shape) return (rate) => constantLayer(rate, this.vbr.round);
    const video = this.library.load(shape, path);
    return (meanRate) => this.measure(rescale(video, meanRate));
  }

  /** The layers of an entry of a `videos` list. `path` is that entry, for errors. */
  listedLayers(video: ListedLayers, path: string): SourcedLayer[] {
    const { layerRates, rate, trace, meanRate } = video;
    if (rate) return [constantLayer(meanRate ?? rate, this.vbr.round)];
    if (layerRates) {
      return layerRates.map((layer, index) =>
        typeof layer === 'number'
          ? constantLayer(layer, this.vbr.round)
          : this.toLayer(this.library.load(layer, `${path}.layerRates.${index}`)),
      );
    }
    if (!trace || this.inputs.trace(trace).layers === 1) {
      return [this.toLayer(this.library.load(video, path))];
    }
    const layers = this.layersOf(trace, `${path}.trace`);
    if (meanRate === undefined) return layers.map((layer) => this.toLayer(layer));
    // The library checks that the rescaled rates are within bounds.
    const whole = this.library.load(video, path);
    const factor = whole.meanRate / sum(layers.map((layer) => layer.meanRate));
    return layers.map((layer) => this.toLayer(rescale(layer, layer.meanRate * factor)));
  }

  private layersOf(trace: TraceRef<'frames'>, path: string): Video[] {
    let layers = this.layersByTrace.get(trace.key);
    if (!layers) {
      const frames = this.inputs.trace(trace);
      if (frames.layers > MAX_LAYERS) {
        throw InputError.at(path, `expected at most ${MAX_LAYERS} layers`);
      }
      layers = Array.from({ length: frames.layers }, (_, layer) => {
        const alone = new Inputs(new Map([[trace.key, oneLayer(frames, layer)]]));
        const library = new VideoLibrary(this.vbr.round, alone, this.random);
        return library.load({ trace }, `${path} (layer ${layer + 1})`);
      });
      this.layersByTrace.set(trace.key, layers);
    }
    return layers;
  }

  /** Many entries of a list may share a video, and its effective bandwidth takes a pass over it. */
  private toLayer(video: Video): SourcedLayer {
    const layer = this.layerByVideo.get(video) ?? this.measure(video);
    this.layerByVideo.set(video, layer);
    return layer;
  }

  private measure({ blocks, meanRate, length }: Video): SourcedLayer {
    const { maxLoss, buffer, round } = this.vbr;
    // A buffer B overflows with probability e^(−sB), which fixes the tilt s. With none, reserve peaks.
    const tilt = -Math.log(maxLoss) / buffer;
    const varies = buffer >= 1 && blocks.variance > 0;
    const reserved = varies ? effectiveBandwidth(blocks, tilt) : blocks.peak;
    // Blocks leave out a partial last round, so their mean can fall just short of the frames'.
    const rate = Math.max(meanRate, (reserved * BITS_PER_BYTE) / round);
    return { rate, meanRate, blocks, length };
  }
}

function oneLayer(frames: FrameTrace, layer: number): FrameTrace {
  const { fps, layers, layerSizes } = frames;
  if (!layerSizes) return frames;
  const sizes = frames.sizes.map((_, frame) => layerSizes[frame * layers + layer]);
  return { kind: 'frames', fps, layers: 1, sizes };
}
