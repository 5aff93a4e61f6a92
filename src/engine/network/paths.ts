import { InputError } from '../core/input-error.js';
import type { Random } from '../core/random.js';
import type { Inputs, TraceRef } from '../core/trace-ref.js';
import { BandwidthCurve } from './bandwidth-curve.js';
import { ReplayedConnection, SteadyConnection, type Connection } from './joint-delivery.js';
import type { BandwidthSource, Variability } from './path-schema.js';
import { tcpThroughput } from './tcp-throughput.js';

/** Bits a second. Anything slower carries nothing, for all purposes, and its delays overflow. */
const LEAST_BANDWIDTH = 1e-3;

/** The path from each video's origin to the cache. Every array is indexed by video. */
export interface Paths {
  /** Bits a second. */
  readonly means: Float64Array;
  /** Seconds; 0 where none was given. */
  readonly roundTripTimes: Float64Array;
  /** Videos on one trace share a path, which goes by the number of the first. Others have their own. */
  readonly pathOf: Int32Array;
  readonly curves: readonly (BandwidthCurve | undefined)[];
}

export interface PathOptions {
  readonly videoCount: number;
  /** The `bandwidth` parameter. */
  readonly bandwidth: BandwidthSource;
  /** Its place in the scenario, if that is not `params.bandwidth`. */
  readonly field?: string;
  /** The `videos` parameter, whose entries may have a bandwidth of their own. */
  readonly videos?: readonly { readonly name?: string; readonly bandwidth?: BandwidthSource }[];
}

/** Gives each video its path. Pass the run's own `random`. */
export function drawPaths(options: PathOptions, inputs: Inputs, random: Random): Paths {
  const { videoCount, videos, field: usualField = 'params.bandwidth' } = options;
  const draws = random.stream('paths');
  const checked = new Set<BandwidthSource>();
  const curveOf = curveLoader(inputs);
  const firstVideoOn = new Map<BandwidthCurve, number>();
  const means = new Float64Array(videoCount);
  const roundTripTimes = new Float64Array(videoCount);
  const pathOf = new Int32Array(videoCount).map((_, video) => video);
  const curves = new Array<BandwidthCurve | undefined>(videoCount);
  let dealt = draws.below(2 ** 30);

  for (let video = 0; video < videoCount; video++) {
    const own = videos?.[video].bandwidth;
    const source = own ?? options.bandwidth;
    const field = own === undefined ? usualField : `params.videos.${video}.bandwidth`;
    // Drawn for every video, so that giving one its bandwidth leaves the others as they were.
    const normal = draws.normal();
    if (typeof source === 'number') {
      means[video] = source;
    } else if ('median' in source) {
      means[video] = Math.max(source.floor, source.median * Math.exp(source.spread * normal));
    } else if ('lossRate' in source) {
      means[video] = tcpThroughput(source.lossRate, source.roundTripTime);
      roundTripTimes[video] = source.roundTripTime;
    } else {
      const refs = 'trace' in source ? [source.trace] : source.traces;
      // A dead trace is refused whether or not this replication happens to deal it.
      if (!checked.has(source)) refs.forEach((ref) => curveOf(ref, field));
      checked.add(source);
      const curve = curveOf(refs[refs.length > 1 ? dealt++ % refs.length : 0], field);
      if (!firstVideoOn.has(curve)) firstVideoOn.set(curve, video);
      pathOf[video] = firstVideoOn.get(curve) ?? video;
      curves[video] = curve;
      means[video] = curve.meanRate;
    }
    if (means[video] < LEAST_BANDWIDTH) throw deadPath(field, videos?.[video].name ?? video);
  }
  return { means, roundTripTimes, pathOf, curves };
}

/** The connection that a request for a video finds at a time. It is valid until the next call. */
export type Connect = (video: number, time: number) => Connection;

/** Makes the paths vary over time. Pass the run's own `random`. */
export function varyPaths(
  { means, pathOf, curves }: Paths,
  variability: Variability,
  inputs: Inputs,
  random: Random,
): Connect {
  const draws = random.stream('variability');
  const steady = new SteadyConnection(0);
  const sigma = typeof variability === 'number' ? variability : 0;
  const connectSteady: Connect = (video) => {
    steady.bandwidth = sigma === 0 ? means[video] : draws.lognormal(means[video], sigma);
    return steady;
  };
  if (typeof variability === 'number') return connectSteady;

  if (variability === 'trace') {
    const replays = Array.from(curves, (curve) => curve && new ReplayedConnection(curve));
    return (video, time) => replays[video]?.seek(time) ?? connectSteady(video, time);
  }

  const curveOf = curveLoader(inputs);
  const shapes = draws.shuffle(variability.traces.map((ref) => curveOf(ref, 'params.variability')));
  const replays = shapes.map((shape) => new ReplayedConnection(shape));
  // Paths that borrow one shape begin at different points of it, or all would fail together.
  const phases = means.map(() => draws.uniform());
  return (video, time) => {
    const path = pathOf[video];
    const shape = path % shapes.length;
    const { period, meanRate } = shapes[shape];
    return replays[shape].seek(time + phases[path] * period, means[video] / meanRate);
  };
}

type CurveLoader = (ref: TraceRef<'bandwidth'>, field: string) => BandwidthCurve;

/** Builds each trace's curve once, and refuses one that is all outage. */
function curveLoader(inputs: Inputs): CurveLoader {
  const curves = new Map<string, BandwidthCurve>();
  return (ref, field) => {
    const curve = curves.get(ref.key) ?? new BandwidthCurve(inputs.trace(ref));
    curves.set(ref.key, curve);
    if (curve.meanRate >= LEAST_BANDWIDTH) return curve;
    const name = JSON.stringify(typeof ref.source === 'string' ? ref.source : ref.source.file);
    throw InputError.at(field, `the trace ${name} never carries anything; expected a rate above 0`);
  };
}

function deadPath(field: string, video: string | number): InputError {
  const path = `the path to video ${JSON.stringify(video)}`;
  return InputError.at(field, `${path} never carries anything; expected a rate above 0`);
}
