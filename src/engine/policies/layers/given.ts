import { formatValue } from '../../core/format.js';
import { InputError } from '../../core/input-error.js';
import type { Catalogue } from '../../workload/catalogue.js';
import { roomIn, storedBytes, type CachedLayers } from './placement.js';
import type { StreamTable } from './stream-table.js';

export function placeAsGiven(
  table: StreamTable,
  cacheSize: number,
  { cachedLayers, names }: { cachedLayers: readonly number[]; names?: readonly string[] },
  field: string,
): CachedLayers {
  const layersField = `${field}.cachedLayers`;
  const videos = names && videosNamed(table.catalogue, names, field);
  const expected = names?.length ?? table.videoCount;
  if (cachedLayers.length !== expected) {
    const each = names ? 'name' : 'video';
    throw InputError.at(
      layersField,
      `expected ${expected} entries, one for each ${each}, not ${cachedLayers.length}`,
    );
  }
  const placement = new Uint8Array(table.videoCount);
  cachedLayers.forEach((layers, entry) => {
    const video = videos?.[entry] ?? entry;
    const most = table.layersOf(video);
    if (layers > most) {
      throw InputError.at(`${layersField}.${entry}`, `must be at most ${most}, the video's layers`);
    }
    placement[video] = layers;
  });
  const bytes = storedBytes(table, placement);
  if (bytes <= roomIn(cacheSize)) return placement;
  const [needed, held] = [bytes, cacheSize].map((size) => formatValue(size, 'bytes'));
  throw InputError.at(layersField, `takes ${needed}, which is more than the cacheSize of ${held}`);
}

function videosNamed(
  { count, nameOf }: Catalogue,
  names: readonly string[],
  field: string,
): number[] {
  const unclaimed = new Map(Array.from({ length: count }, (_, video) => [nameOf?.(video), video]));
  return names.map((name, entry) => {
    const video = unclaimed.get(name);
    if (video === undefined) {
      throw InputError.at(`${field}.names.${entry}`, 'expected the name of a video, once');
    }
    unclaimed.delete(name);
    return video;
  });
}
