import { rankDescending } from '../../structures/order.js';
import { roomIn, type CachedLayers } from './placement.js';
import type { StreamTable } from './stream-table.js';

/** Table I: what a stream adds to the utility of each layer that it needs. */
const UTILITIES = {
  popularity: ({ popularity }, stream) => popularity[stream],
  revenue: ({ popularity, revenue }, stream) => popularity[stream] * revenue[stream],
  'revenue-density': ({ popularity, revenue, rates, lengths, videoOf }, stream) =>
    (popularity[stream] * revenue[stream]) / (rates[stream] * lengths[videoOf[stream]]),
} satisfies Record<string, (table: StreamTable, stream: number) => number>;

/** Section III-A: stores layers in order of utility, and skips a video once a layer will not fit. */
export function placeByUtility(
  table: StreamTable,
  cacheSize: number,
  name: keyof typeof UTILITIES,
): CachedLayers {
  const { first, videoOf, sizes, streamCount } = table;
  const utilities = new Float64Array(streamCount);
  for (let layer = streamCount - 1; layer >= 0; layer--) {
    const isTop = layer + 1 === first[videoOf[layer] + 1];
    utilities[layer] = UTILITIES[name](table, layer) + (isTop ? 0 : utilities[layer + 1]);
  }
  const placement = new Uint8Array(table.videoCount);
  let room = roomIn(cacheSize);
  for (const layer of rankDescending(utilities)) {
    const video = videoOf[layer];
    if (layer !== first[video] + placement[video] || sizes[layer] > room) continue;
    placement[video]++;
    room -= sizes[layer];
  }
  return placement;
}
