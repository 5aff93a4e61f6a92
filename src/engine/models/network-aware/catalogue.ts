import { formatValue } from '../../core/format.js';
import { InputError } from '../../core/input-error.js';
import { BITS_PER_BYTE } from '../../core/quantity.js';
import type { Random } from '../../core/random.js';
import { asRange } from '../../schema/range.js';
import { largest, sum } from '../../statistics/summary.js';
import type { Inputs } from '../../core/trace-ref.js';
import { objectName, type FrameTrace, type RequestTrace } from '../../core/trace.js';
import { loggedCatalogue } from '../../workload/logged-catalogue.js';
import { optimalSmoothing } from '../../workload/optimal-smoothing.js';
import { normalise, zipfPopularity } from '../../workload/popularity.js';
import { videoName } from '../../workload/video-list.js';
import type { SyntheticWorkload } from '../../workload/workload.js';
import { LENGTHS, SMOOTHING, VALUES, type ListedVideo, type Params } from './params.js';

/** The videos, as parallel arrays. */
export interface Catalogue {
  /** Each one's share of the requests. */
  readonly popularity: Float64Array;
  /** Bytes: T r. */
  readonly sizes: Float64Array;
  /** Bits a second: r. */
  readonly rates: Float64Array;
  /** Earned by an immediate play: V. */
  readonly values: Float64Array;
  readonly nameOf?: (video: number) => string;
}

export function syntheticCatalogue(
  { objects, zipf }: SyntheticWorkload,
  params: Params,
  random: Random,
): Catalogue {
  const { medianLength, lengthSpread, clipRate: rate } = { ...LENGTHS, ...params };
  const draws = random.stream('lengths');
  const medianSize = (medianLength * rate) / BITS_PER_BYTE;
  return {
    popularity: zipfPopularity(objects, zipf),
    sizes: new Float64Array(objects).map(
      () => medianSize * Math.exp(lengthSpread * draws.normal()),
    ),
    rates: new Float64Array(objects).fill(rate),
    values: drawValues(objects, params, random),
  };
}

export function catalogueOfLog(log: RequestTrace, params: Params, random: Random): Catalogue {
  return {
    ...loggedCatalogue(log, params.clipRate),
    values: drawValues(log.objectCount, params, random),
    nameOf: (video) => objectName(log, video),
  };
}

export function listedCatalogue(videos: ListedVideo[], params: Params, inputs: Inputs): Catalogue {
  const smoothed = new Map<string, Stream>();
  const streams = videos.map(({ trace, length = 0, rate = params.clipRate }, index) => {
    if (!trace) return { size: (length * rate) / BITS_PER_BYTE, rate };
    const stream = smoothed.get(trace.key) ?? smooth(inputs.trace(trace), params, index);
    smoothed.set(trace.key, stream);
    return stream;
  });
  return {
    popularity: normalise(videos.map(({ popularity }) => popularity)),
    sizes: Float64Array.from(streams, ({ size }) => size),
    rates: Float64Array.from(streams, ({ rate }) => rate),
    values: Float64Array.from(videos, ({ revenue }) => revenue),
    nameOf: (video) => videoName(videos[video], video),
  };
}

interface Stream {
  readonly size: number;
  readonly rate: number;
}

/** A VBR video as a constant-rate one: its true bytes, at the peak rate of its smoothed schedule. */
function smooth(frames: FrameTrace, { smoothing = SMOOTHING }: Params, index: number): Stream {
  const peakFrame = largest(frames.sizes);
  if (peakFrame === 0) throw InputError.at(`params.videos.${index}.trace`, 'has only empty frames');
  if (peakFrame > smoothing.buffer) {
    const frame = `the largest frame of videos.${index}, ${formatValue(peakFrame, 'bytes')}`;
    throw InputError.at('params.smoothing.buffer', `must hold ${frame}`);
  }
  const runs = optimalSmoothing(frames, smoothing);
  return { size: sum(frames.sizes), rate: runs.reduce((peak, run) => Math.max(peak, run.rate), 0) };
}

function drawValues(count: number, { revenue = VALUES }: Params, random: Random): Float64Array {
  const { min, max } = asRange(revenue);
  const draws = random.stream('values');
  return new Float64Array(count).map(() => draws.between(min, max));
}
