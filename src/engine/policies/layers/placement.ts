import type { StreamTable } from './stream-table.js';

/** c: how many layers of each video are cached, from the base up. */
export type CachedLayers = Uint8Array;

/** The bytes that a cache may hold, so that an exact fit survives the rounding of sums. */
export const roomIn = (cacheSize: number): number => cacheSize * (1 + 1e-12);

/** S(c), eq. (1). */
export function storedBytes(table: StreamTable, placement: CachedLayers): number {
  return placement.reduce((bytes, layers, video) => bytes + table.bytesOf(video, layers), 0);
}

/** For each stream, the sum of `byLayer` over its layers that are not cached. */
export function sumUncached(
  { first, videoCount }: StreamTable,
  placement: CachedLayers,
  byLayer: Float64Array,
  sums: Float64Array = new Float64Array(byLayer.length),
): Float64Array {
  for (let video = 0; video < videoCount; video++) {
    const firstUncached = first[video] + placement[video];
    let total = 0;
    for (let layer = first[video]; layer < first[video + 1]; layer++) {
      if (layer >= firstUncached) total += byLayer[layer];
      sums[layer] = total;
    }
  }
  return sums;
}
