import type { Catalogue } from '../../workload/catalogue.js';
import type { Service } from './metrics.js';
import { LognormalOutlook, SteadyOutlook, type Outlook } from './outlook.js';

/** Lets a popularity of exactly one half reach the median, however its sum was rounded. */
const RANK_TOLERANCE = 1e-10;

export interface Analysis {
  readonly catalogue: Catalogue;
  readonly prefixes: Float64Array;
  readonly bandwidths: Float64Array;
  /** Of the lognormal factor on each request's bandwidth; 0 for none. */
  readonly sigma: number;
  readonly layers?: number;
}

/** The exact expectations for a cache whose contents are fixed. */
export function analyse({ catalogue, prefixes, bandwidths, sigma, layers }: Analysis): Service {
  const { popularity, sizes, rates, prices: values } = catalogue;
  const outlooks = Array.from(sizes, (size, video): Outlook => {
    if (sigma === 0) return new SteadyOutlook(size, rates[video], bandwidths[video]);
    return new LognormalOutlook(size, rates[video], bandwidths[video], sigma);
  });
  const overVideos = (term: (video: number) => number): number =>
    popularity.reduce((total, weight, video) => total + (weight > 0 ? weight * term(video) : 0), 0);
  // The weights add up to 1 only roughly, and a share of everything should be exactly 1.
  const allWeight = overVideos(() => 1);
  const expected = (term: (video: number) => number): number => overVideos(term) / allWeight;
  const startsWithin = (video: number, seconds: number): number =>
    outlooks[video].startsWithin(prefixes[video], seconds);
  const shareWithin = (seconds: number): number =>
    expected((video) => startsWithin(video, seconds));

  return {
    meanStartupDelay: expected((video) => outlooks[video].meanDelay(prefixes[video])),
    medianStartupDelay: leastDelayFor(0.5, shareWithin),
    p95StartupDelay: leastDelayFor(0.95, shareWithin),
    immediateStartRatio: shareWithin(0),
    meanQualityShare: expected((video) => outlooks[video].meanQuality(prefixes[video], layers)),
    byteHitRatio: expected((video) => prefixes[video]) / expected((video) => sizes[video]),
    hitRatio: expected((video) => (prefixes[video] > 0 ? 1 : 0)),
    value: expected((video) => values[video] * startsWithin(video, 0)),
    addedValue: expected(
      (video) => values[video] * (startsWithin(video, 0) - outlooks[video].startsWithin(0, 0)),
    ),
  };
}

/** The least wait that a share `rank` of the requests stay within, by bisection. */
function leastDelayFor(rank: number, shareWithin: (seconds: number) => number): number {
  const suffices = (seconds: number): boolean => shareWithin(seconds) >= rank - RANK_TOLERANCE;
  if (suffices(0)) return 0;
  let [low, high] = [0, 1];
  while (!suffices(high)) [low, high] = [high, 16 * high];
  for (let middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2) {
    if (suffices(middle)) high = middle;
    else low = middle;
  }
  return high;
}
