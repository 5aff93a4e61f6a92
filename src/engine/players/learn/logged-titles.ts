import { BITS_PER_BYTE } from '../../core/quantity.js';
import { mean } from '../../statistics/summary.js';
import { NONE } from '../../structures/index-list.js';
import type { Ladder } from '../ladder.js';
import type { Place } from './pattern.js';
import type { Placed } from './visits.js';

/** A title keeps this many. With no more names of them in a log, its titles share one ladder. */
const MAX_RENDITIONS = 16;
/** Numbers that leave most of their range unused are times, and only their order counts. */
const MAX_SPARSENESS = 20;

/** What a log shows of one title. */
export interface LoggedTitle {
  readonly name: string;
  readonly isNamedLive: boolean;
  readonly segments: number;
  /** By rendition, the bytes of each segment that was asked for, by its place. */
  readonly sizes: Map<string, Map<number, number>>;
}

/** Gathers a log's objects into titles. `sizes` are the objects' own. */
export function gatherTitles(
  places: readonly (Place | undefined)[],
  sizes: Float64Array,
): Placed & { titles: LoggedTitle[] } {
  const byTitle = new Map<string, (Place & { object: number })[]>();
  places.forEach((place, object) => {
    if (!place || sizes[object] === 0) return;
    if (!byTitle.has(place.title)) byTitle.set(place.title, []);
    byTitle.get(place.title)?.push({ ...place, object });
  });
  const titleOf = new Int32Array(places.length).fill(NONE);
  const positionOf = new Int32Array(places.length);
  const titles = Array.from(byTitle, ([path, members], title) => {
    const positions = positionsOf(members.map(({ number }) => number));
    const bytes = new Map<string, Map<number, number>>();
    let segments = 0;
    for (const { object, rendition, number } of members) {
      const position = (positionOf[object] = positions.get(number) ?? 0);
      const known = bytes.get(rendition) ?? new Map<number, number>();
      bytes.set(rendition, known.set(position, Math.max(known.get(position) ?? 0, sizes[object])));
      titleOf[object] = title;
      segments = Math.max(segments, position + 1);
    }
    const name = path.replace(/^\/?((vod|live)\/)?/, '') || String(title + 1);
    return { name, isNamedLive: path.split('/').includes('live'), segments, sizes: bytes };
  });
  return { titles, titleOf, positionOf };
}

function positionsOf(numbers: number[]): Map<number, number> {
  const sorted = [...new Set(numbers)].sort((a, b) => a - b);
  const isCounted = sorted[sorted.length - 1] - sorted[0] < MAX_SPARSENESS * sorted.length;
  return new Map(sorted.map((number, rank) => [number, isCounted ? number - sorted[0] : rank]));
}

/** The mean bytes of each rendition over all titles; empty unless they share their names. */
export function sharedRenditions(titles: readonly LoggedTitle[]): Map<string, number> {
  const means = new Map<string, number[]>();
  for (const [name, sizes] of titles.flatMap((title) => [...title.sizes])) {
    if (!means.has(name)) means.set(name, []);
    means.get(name)?.push(mean([...sizes.values()]));
  }
  const isShared = means.size <= MAX_RENDITIONS;
  const common = [...means].filter(([, all]) => isShared && all.length > 1);
  return new Map(common.map(([name, all]) => [name, mean(all)]));
}

/** A segment that nobody asked for has its rendition's mean size, and a missing rendition the usual. */
export function encodingOf(
  title: LoggedTitle,
  shared: ReadonlyMap<string, number>,
  segmentLength: number,
): Pick<Ladder, 'rates' | 'sizes'> {
  const isAlike = [...title.sizes.keys()].some((name) => shared.has(name));
  const means = new Map(isAlike ? shared : []);
  for (const [name, sizes] of title.sizes) means.set(name, mean([...sizes.values()]));
  const asked = (name: string): number => title.sizes.get(name)?.size ?? 0;
  const levels = [...means]
    .sort(([a], [b]) => asked(b) - asked(a))
    .slice(0, MAX_RENDITIONS)
    .sort(([, a], [, b]) => a - b)
    .filter(([, bytes], level, all) => level === 0 || bytes > all[level - 1][1]);
  const sizes = new Float64Array(title.segments * levels.length).map((_, cell) => {
    const [name, usual] = levels[cell % levels.length];
    return title.sizes.get(name)?.get(Math.floor(cell / levels.length)) ?? usual;
  });
  const rates = Float64Array.from(levels, ([, bytes]) => (bytes * BITS_PER_BYTE) / segmentLength);
  return { rates, sizes };
}
