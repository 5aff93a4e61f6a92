import { formatValue } from '../../core/format.js';
import { LimitError } from '../../core/input-error.js';
import type { Analysis } from './analysis.js';
import { roomIn, type CachedLayers } from './placement.js';
import type { StreamTable } from './stream-table.js';

/** About ten seconds of a processor. */
const MAX_STEPS = 5e9;

/**
 * The best placement of all that fit. Those with room to spare count too: caching a layer can lose
 * revenue, by letting a cheap stream on to the link that would have been blocked.
 */
export function placeExhaustively(
  analysis: Analysis,
  cacheSize: number,
  field: string,
): CachedLayers {
  const { table } = analysis;
  const most = Math.ceil(MAX_STEPS / analysis.steps);
  let count = 0;
  eachPlacement(table, cacheSize, () => {
    if (++count <= most) return;
    throw LimitError.at(
      field,
      `an exhaustive search of ${formatValue(table.videoCount)} videos would try over ` +
        `${formatValue(most)} placements, the most at this link's size; ` +
        'use shadow-price, fewer videos or a coarser bandwidthUnit',
    );
  });

  const best = new Uint8Array(table.videoCount);
  let bestRevenue = -Infinity;
  eachPlacement(table, cacheSize, (placement) => {
    const revenue = analysis.solve(placement);
    if (revenue <= bestRevenue) return;
    bestRevenue = revenue;
    best.set(placement);
  });
  return best;
}

/** Counts through the placements like an odometer, whose wheels turn over when the cache is full. */
function eachPlacement(
  table: StreamTable,
  cacheSize: number,
  visit: (placement: CachedLayers) => void,
): void {
  const { first, sizes, videoCount } = table;
  const placement = new Uint8Array(videoCount);
  /** The room that is left by the videos up to and including each one. */
  const roomAfter = new Float64Array(videoCount).fill(roomIn(cacheSize));
  for (;;) {
    visit(placement);
    let video = videoCount - 1;
    for (; video >= 0; placement[video--] = 0) {
      const next = first[video] + placement[video];
      if (next < first[video + 1] && sizes[next] <= roomAfter[video]) break;
    }
    if (video < 0) return;
    roomAfter.fill(roomAfter[video] - sizes[first[video] + placement[video]++], video);
  }
}
