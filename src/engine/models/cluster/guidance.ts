import type { JsonObject } from '../../core/json.js';
import { BITS_PER_BYTE } from '../../core/units.js';
import { largest, mean, share, sum } from '../../statistics/summary.js';
import type { Audience } from './audience.js';

/** Section 4.4: a segment should play for one to two minutes. */
const SEGMENT_SECONDS = [60, 120];
const EARLY_STOPS_COVERED = [0.8, 0.9, 0.95, 0.99];
const COVERAGE_TARGETS = [0.9, 0.99, 0.999];

/** The paper's advice on choosing a layout's knobs, worked out for this audience. */
export function guidance({ site, catalogue: { rates } }: Audience): JsonObject {
  const { popularity, segments, demand, proxies } = site;
  const meanRate = sum(rates.map((rate, clip) => rate * popularity[clip]));
  const top = popularity.indexOf(largest(popularity));
  const topDemand = demand.subarray(segments.starts[top], segments.starts[top + 1]);
  return {
    segmentSize: SEGMENT_SECONDS.map((seconds) => Math.round((seconds * meanRate) / BITS_PER_BYTE)),
    gamma: zipfExponent(popularity),
    decay: decayCandidates(topDemand),
    coverage: {
      target: COVERAGE_TARGETS,
      // Eq. (5) solved for a. With a copy on every proxy nothing is left to chance.
      copies: COVERAGE_TARGETS.map((target) =>
        Math.min(proxies, Math.log(topDemand.length / (1 - target))),
      ),
    },
  };
}

/** Footnote 2: the least-squares slope of log popularity against log rank. */
function zipfExponent(popularity: Float64Array): number {
  const heights = popularity
    .filter((chance) => chance > 0)
    .sort()
    .reverse()
    .map(Math.log);
  const ranks = heights.map((_, index) => Math.log(index + 1));
  const meanRank = mean(ranks);
  const offsets = ranks.map((rank) => rank - meanRank);
  const covariance = sum(offsets.map((offset, index) => offset * (heights[0] - heights[index])));
  return share(covariance, sum(offsets.map((offset) => offset * offset)));
}

/**
 * Pairs of β and m. By eq. (11) the first m segments span the part ρ of the clip in which most of
 * the early stops fall, and β makes the caching chance fall as far over them as demand does.
 */
function decayCandidates(demand: Float64Array): JsonObject {
  const earlyStops = demand[0] - demand[demand.length - 1];
  const lengths = EARLY_STOPS_COVERED.map((covered) => {
    const stopped = demand.findIndex((left) => demand[0] - left >= covered * earlyStops);
    return Math.max(2, stopped);
  });
  return {
    earlyStopsCovered: EARLY_STOPS_COVERED,
    clipShare: lengths.map((m) => Math.min(1, m / demand.length)),
    decaySegments: lengths,
    beta: lengths.map((m) =>
      demand[m - 1] > 0 ? (demand[0] / demand[m - 1]) ** (1 / (m - 1)) : 1,
    ),
  };
}
