import { IndexedHeap } from '../../structures/indexed-heap.js';
import type { Analysis, LinkPrices } from './analysis.js';
import { roomIn, type CachedLayers } from './placement.js';
import type { StreamTable } from './stream-table.js';
import { placeByUtility } from './utility.js';

const ROUNDS = 6;
/** The weight of the newest prices. At 1 the search swings between a full and an idle link. */
const DAMPING = 0.5;

/**
 * Values each way to cache a video by what its streams earn, less what they displace on the link,
 * and packs by value a byte. That changes the link's prices, so it repeats. It starts from revenue
 * density and keeps the best placement that it sees, so it is never worse than any heuristic.
 */
export function placeByShadowPrice(analysis: Analysis, cacheSize: number): CachedLayers {
  const { table } = analysis;
  let best: CachedLayers = new Uint8Array(table.videoCount);
  let bestRevenue = -Infinity;
  const consider = (placement: CachedLayers): void => {
    const revenue = analysis.solve(placement);
    if (revenue > bestRevenue) [best, bestRevenue] = [placement, revenue];
  };
  for (const utility of ['popularity', 'revenue', 'revenue-density'] as const) {
    consider(placeByUtility(table, cacheSize, utility));
  }
  let prices = analysis.prices();
  for (let round = 0; round < ROUNDS; round++) {
    consider(packByValue(table, cacheSize, layerValues(analysis, prices)));
    const latest = analysis.prices();
    prices = {
      room: damp(prices.room, latest.room),
      displaced: damp(prices.displaced, latest.displaced),
    };
  }
  return best;
}

function damp(before: Float64Array, latest: Float64Array): Float64Array {
  return before.map((value, size) => value + DAMPING * (latest[size] - value));
}

/** What caching each layer, on top of those below it, adds to the revenue of a mean request. */
function layerValues(analysis: Analysis, { room, displaced }: LinkPrices): Float64Array {
  const { first, videoCount, streamCount, rates, popularity, revenue, lengths } = analysis.table;
  const valueOf = (video: number, cached: number): number => {
    let value = 0;
    let rate = 0;
    for (let stream = first[video]; stream < first[video + 1]; stream++) {
      if (stream >= first[video] + cached) rate += rates[stream];
      const size = analysis.sizeOf(rate, cached);
      if (size >= room.length) break;
      // Kelly's implied cost: a stream earns its price and displaces others for as long as it plays.
      value +=
        popularity[stream] * room[size] * (revenue[stream] - lengths[video] * displaced[size]);
    }
    return value;
  };
  const values = new Float64Array(streamCount);
  for (let video = 0; video < videoCount; video++) {
    let below = valueOf(video, 0);
    for (let layer = first[video]; layer < first[video + 1]; layer++) {
      const value = valueOf(video, layer - first[video] + 1);
      values[layer] = value - below;
      below = value;
    }
  }
  return values;
}

/** Greedy, by steps of one or more layers: a base layer may only pay with the layer above it. */
function packByValue(table: StreamTable, cacheSize: number, values: Float64Array): CachedLayers {
  const { first, sizes, videoCount } = table;
  const placement = new Uint8Array(videoCount);
  const steps = new IndexedHeap(videoCount);
  const stepLayers = new Uint8Array(videoCount);
  const stepBytes = new Float64Array(videoCount);
  let room = roomIn(cacheSize);

  const offerBestStep = (video: number): void => {
    let value = 0;
    let bytes = 0;
    let bestDensity = -Infinity;
    for (let layer = first[video] + placement[video]; layer < first[video + 1]; layer++) {
      value += values[layer];
      bytes += sizes[layer];
      if (bytes > room) break;
      if (value / bytes <= bestDensity) continue;
      bestDensity = value / bytes;
      stepLayers[video] = layer - first[video] + 1;
      stepBytes[video] = bytes;
    }
    if (bestDensity >= 0) steps.set(video, -bestDensity);
  };

  for (let video = 0; video < videoCount; video++) offerBestStep(video);
  while (steps.size > 0) {
    const video = steps.pop();
    if (stepBytes[video] <= room) {
      placement[video] = stepLayers[video];
      room -= stepBytes[video];
    }
    offerBestStep(video);
  }
  return placement;
}
