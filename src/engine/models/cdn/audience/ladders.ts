import { InputError } from '../../../core/input-error.js';
import { BITS_PER_BYTE } from '../../../core/units.js';
import type { Inputs } from '../../../core/trace-ref.js';
import type { FrameTrace } from '../../../core/trace.js';
import type { Ladder } from '../../../players/ladder.js';
import { mean, sum } from '../../../statistics/summary.js';
import { DEFAULTS, outOfOrder, type AudienceParams } from './params.js';

type Video = NonNullable<AudienceParams['videos']>[number];
type Encoded = Pick<Ladder, 'rates' | 'segmentLength' | 'sizes'> & { readonly length: number };

/** A frame that plays this long is a segment. Shorter ones are gathered into segments. */
const SHORTEST_SEGMENT = 0.5;

/** The listed videos, or else the synthetic titles. */
export function laddersOf(audience: AudienceParams, inputs: Inputs): Ladder[] {
  const { rates = DEFAULTS.rates, titles = DEFAULTS.titles } = audience;
  const usualRates = Float64Array.from(rates);
  const videos: Video[] = audience.videos ?? new Array(titles).fill({});
  return videos.map((video, index) => {
    const { length, ...encoded } = video.trace
      ? ofTrace(inputs.trace(video.trace), `params.audience.videos.${index}.trace`)
      : {
          rates: video.rates ? Float64Array.from(video.rates) : usualRates,
          segmentLength: video.segmentLength ?? audience.segmentLength ?? DEFAULTS.segmentLength,
          length: audience.length ?? DEFAULTS.length,
        };
    return {
      name: video.name ?? String(index + 1),
      ...encoded,
      segments: Math.max(1, Math.ceil((video.length ?? length) / encoded.segmentLength - 1e-9)),
      isLive: video.live ?? audience.live ?? false,
    };
  });
}

/** A trace without a ladder, such as one stored before there were any, is one rendition. */
function ofTrace(trace: FrameTrace, field: string): Encoded {
  const { fps, sizes, renditionRates, renditionSizes } = trace;
  const length = sizes.length / fps;
  if (renditionRates) {
    const fault = outOfOrder(renditionRates);
    if (fault) throw InputError.at(field, fault);
    return { rates: renditionRates, sizes: renditionSizes, segmentLength: 1 / fps, length };
  }
  const frames = 1 / fps >= SHORTEST_SEGMENT ? 1 : Math.round(DEFAULTS.segmentLength * fps);
  const segments = new Float64Array(Math.ceil(sizes.length / frames)).map((_, segment) =>
    sum(sizes.subarray(segment * frames, (segment + 1) * frames)),
  );
  const rate = Math.max(1, mean(sizes) * fps * BITS_PER_BYTE);
  return { rates: Float64Array.of(rate), sizes: segments, segmentLength: frames / fps, length };
}
