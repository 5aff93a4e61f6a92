import { rankDescending } from '../../structures/order.js';
import { roomIn, type CachedLayers } from './placement.js';
import type { StreamTable } from './stream-table.js';

/** Section VI: the most popular videos whole in one part of the cache, then base layers. */
export function placePartially(
  table: StreamTable,
  cacheSize: number,
  completeShare: number,
): CachedLayers {
  const popularity = new Float64Array(table.videoCount);
  table.videoOf.forEach((video, stream) => (popularity[video] += table.popularity[stream]));
  const ranking = rankDescending(popularity);
  const placement = new Uint8Array(table.videoCount);
  const fill = (share: number, layersOf: (video: number) => number): void => {
    let room = roomIn(cacheSize * share);
    for (const video of ranking) {
      const bytes = table.bytesOf(video, layersOf(video));
      if (placement[video] > 0 || bytes > room) continue;
      placement[video] = layersOf(video);
      room -= bytes;
    }
  };
  fill(completeShare, (video) => table.layersOf(video));
  fill(1 - completeShare, () => 1);
  return placement;
}
