import { InputError } from '../core/input-error.js';
import { BITS_PER_BYTE } from '../core/units.js';
import type { NumberColumn, RequestTrace } from '../core/trace.js';
import type { SourcedLayer } from './layer-source.js';
import { constantLayer, Encoding } from './layers.js';
import { videoName } from './video-list.js';

/** What a model draws or knows of its videos, in columns. One of `sizes` and `lengths` will do. */
export interface Videos {
  /** The mean bit/s of all layers together. */
  readonly rates: Float64Array;
  readonly sizes?: Float64Array;
  readonly lengths?: Float64Array;
  /** One for all, or each video's own, asked for once if needed. By default one constant layer. */
  readonly encoding?: Encoding | ((video: number) => Encoding);
  readonly maxLayers?: number;
  /** What a play at the best quality earns, where there are no encodings to say. */
  readonly prices?: Float64Array;
  /** Left out where videos have only their numbers. */
  readonly nameOf?: (video: number) => string;
}

/** The videos of a run, numbered from 0. `Segments` cuts them up, and a layer of a segment is a piece. */
export class Catalogue {
  readonly count: number;
  /** Bytes, with all layers. */
  readonly sizes: Float64Array;
  readonly rates: Float64Array;
  readonly maxLayers: number;
  readonly nameOf?: (video: number) => string;
  private knownLengths?: Float64Array;
  private knownPrices?: Float64Array;
  private encodings?: (Encoding | undefined)[];

  /** `popularity` is each video's share of the requests. */
  constructor(
    readonly popularity: Float64Array,
    private readonly videos: Videos,
  ) {
    const { rates, sizes, lengths } = videos;
    this.count = rates.length;
    this.rates = rates;
    this.sizes =
      sizes ?? rates.map((rate, video) => ((lengths?.[video] ?? 0) * rate) / BITS_PER_BYTE);
    this.knownLengths = lengths;
    this.knownPrices = videos.prices;
    this.maxLayers = videos.maxLayers ?? 1;
    this.nameOf = videos.nameOf;
  }

  /** Seconds. */
  get lengths(): Float64Array {
    return (this.knownLengths ??= this.sizes.map((size, video) => this.secondsOf(video, size)));
  }

  /** What a play of each video earns at its best quality. */
  get prices(): Float64Array {
    return (this.knownPrices ??= this.rates.map((_, video) => {
      const encoding = this.encodingOf(video);
      return encoding.priceAt(encoding.layers.length);
    }));
  }

  /** How long some bytes of a video play. */
  secondsOf(video: number, bytes: number): number {
    return (bytes * BITS_PER_BYTE) / this.rates[video];
  }

  encodingOf(video: number): Encoding {
    const { encoding } = this.videos;
    if (typeof encoding === 'object') return encoding;
    this.encodings ??= new Array(this.count);
    return (this.encodings[video] ??=
      encoding?.(video) ?? new Encoding([constantLayer(this.rates[video])]));
  }
}

/** Videos whose encodings are all in hand. */
export function encodedVideos(encodings: readonly Encoding[], lengths: ArrayLike<number>): Videos {
  return {
    rates: new Float64Array(encodings.map(({ rate }) => rate)),
    lengths: new Float64Array(lengths),
    encoding: (video) => encodings[video],
    maxLayers: encodings.reduce((most, { layers }) => Math.max(most, layers.length), 1),
  };
}

interface Entry {
  readonly name?: string;
  readonly length?: number;
  /** The price of each quality, or one for all. */
  readonly revenue?: number | readonly number[];
}

/** A `videos` list. `layersOf` is given each entry's path, for its errors. */
export function listedVideos<Listed extends Entry>(
  entries: readonly Listed[],
  layersOf: (entry: Listed, path: string) => readonly SourcedLayer[],
  usualPrices?: readonly number[],
): Videos {
  const lengths: number[] = [];
  const encodings = entries.map((entry, index) => {
    const path = `params.videos.${index}`;
    const { revenue = usualPrices } = entry;
    const layers = layersOf(entry, path);
    const length = entry.length ?? layers.find((layer) => layer.length)?.length;
    if (length === undefined) {
      throw InputError.at(`${path}.length`, 'is required for a video that is not made of frames');
    }
    if (Array.isArray(entry.revenue) && entry.revenue.length !== layers.length) {
      const message = `expected ${layers.length} entries, one for each layer, not ${entry.revenue.length}`;
      throw InputError.at(`${path}.revenue`, message);
    }
    lengths.push(length);
    return new Encoding(layers, typeof revenue === 'number' ? [revenue] : revenue);
  });
  return {
    ...encodedVideos(encodings, lengths),
    nameOf: (video) => videoName(entries[video], video),
  };
}

/**
 * The videos that a log speaks of. A size is the largest response, since a viewer who stops early
 * logs less. A rate is the logged one, else size over the logged duration, else `fallbackRate`.
 */
export function loggedVideos(
  log: RequestTrace,
  fallbackRate: number,
): Videos & { readonly sizes: Float64Array } {
  const sizes = largestByObject(log, log.sizes);
  const durations = largestByObject(log, log.durations);
  const rates = largestByObject(log, log.bitRates).map((logged, object) => {
    if (logged > 0) return logged;
    const duration = durations[object];
    return duration > 0 ? (sizes[object] * BITS_PER_BYTE) / duration : fallbackRate;
  });
  return { sizes, rates };
}

/** Each object's greatest value in a column; zeros where the log lacks the column. */
export function largestByObject(log: RequestTrace, column?: NumberColumn): Float64Array {
  const largest = new Float64Array(log.objectCount);
  const { objects } = log;
  for (let row = 0; column && row < column.length; row++) {
    if (column[row] > largest[objects[row]]) largest[objects[row]] = column[row];
  }
  return largest;
}
