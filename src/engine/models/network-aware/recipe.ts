import { formatValue } from '../../core/format.js';
import { InputError } from '../../core/input-error.js';
import { BITS_PER_BYTE } from '../../core/units.js';
import type { Random } from '../../core/random.js';
import type { Inputs } from '../../core/trace-ref.js';
import type { FrameTrace } from '../../core/trace.js';
import { asRange } from '../../schema/range.js';
import { largest, sum } from '../../statistics/summary.js';
import { listedVideos, loggedVideos } from '../../workload/catalogue.js';
import type { Recipe } from '../../workload/demand.js';
import type { SourcedLayer } from '../../workload/layer-source.js';
import { constantLayer } from '../../workload/layers.js';
import { optimalSmoothing } from '../../workload/optimal-smoothing.js';
import { listedWeights } from '../../workload/video-list.js';
import { LENGTHS, SMOOTHING, VALUES, type ListedVideo, type Params } from './params.js';

/** Table 1: lognormal lengths at one rate, each with a value. Half of the requests warm the cache. */
export function recipeOf(params: Params, inputs: Inputs, random: Random): Recipe {
  const {
    videos,
    objectRate,
    revenue = VALUES,
    medianLength,
    lengthSpread,
  } = { ...LENGTHS, ...params };
  const drawPrices = (count: number): Float64Array => {
    const { min, max } = asRange(revenue);
    const draws = random.stream('values');
    return new Float64Array(count).map(() => draws.between(min, max));
  };
  const smoothed = new Map<string, SourcedLayer>();
  const layerOf = ({ trace, rate = objectRate }: ListedVideo, path: string): SourcedLayer[] => {
    if (!trace) return [constantLayer(rate)];
    const layer = smoothed.get(trace.key) ?? smooth(inputs.trace(trace), params, path);
    smoothed.set(trace.key, layer);
    return [layer];
  };
  return {
    describe(objects) {
      if (videos) return listedVideos(videos, layerOf);
      const draws = random.stream('lengths');
      const rates = new Float64Array(objects).fill(objectRate);
      const medianSize = (medianLength * objectRate) / BITS_PER_BYTE;
      const sizes = rates.map(() => medianSize * Math.exp(lengthSpread * draws.normal()));
      return { rates, sizes, prices: drawPrices(objects) };
    },
    recognise: (log) => ({ ...loggedVideos(log, objectRate), prices: drawPrices(log.objectCount) }),
    weights: listedWeights(videos),
    warmupShare: 0.5,
  };
}

/** A VBR video as a constant-rate one: its true bytes, at the peak rate of its smoothed schedule. */
function smooth(frames: FrameTrace, { smoothing = SMOOTHING }: Params, path: string): SourcedLayer {
  const peakFrame = largest(frames.sizes);
  if (peakFrame === 0) throw InputError.at(`${path}.trace`, 'has only empty frames');
  if (peakFrame > smoothing.buffer) {
    const frame = `the largest frame of ${path.replace('params.', '')}, ${formatValue(peakFrame, 'bytes')}`;
    throw InputError.at('params.smoothing.buffer', `must hold ${frame}`);
  }
  const rate = largest(optimalSmoothing(frames, smoothing).map((run) => run.rate));
  const { blocks } = constantLayer(rate);
  return { rate, meanRate: rate, blocks, length: (sum(frames.sizes) * BITS_PER_BYTE) / rate };
}
