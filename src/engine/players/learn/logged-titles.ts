import { BITS_PER_BYTE } from '../../core/units.js';
import { mean, percentile, share } from '../../statistics/summary.js';
import { NONE } from '../../structures/index-list.js';
import type { Ladder } from '../ladder.js';
import { groupBy } from './group-by.js';
import type { Places } from './pattern.js';
import type { Placed } from './visits.js';

/** A title keeps this many. With no more names of them in a log, its titles share one ladder. */
export const MAX_RENDITIONS = 16;
/** Where most of the range of the numbers is unused, only their order counts. */
const MAX_SPARSENESS = 20;
/** Logged sizes of one file differ by its headers. */
const SAME_SIZE = 0.02;

/** What a log shows of one title. */
export interface LoggedTitle {
  readonly name: string;
  readonly isNamedLive: boolean;
  readonly segments: number;
  /** By rendition, the bytes of each segment that was asked for, by its place. */
  readonly sizes: Map<string, Map<number, number>>;
}

/**
 * Gathers a log's objects into titles. `sizes` are the objects' own. An object clashes if another, of
 * a different size, has its place.
 */
export function gatherTitles(
  places: Places,
  sizes: Float64Array,
): Placed & { titles: LoggedTitle[]; clashShare: number } {
  const placed = places.flatMap((place, object) => (place ? [{ object, ...place }] : []));
  const byTitle = groupBy(placed, ({ title }) => title);
  const titleOf = new Int32Array(places.length).fill(NONE);
  const positionOf = new Int32Array(places.length);
  let clashes = 0;
  const titles = Array.from(byTitle, ([path, members], title) => {
    const positions = positionsOf(members.map(({ number }) => number));
    const bytes = new Map<string, Map<number, number>>();
    let segments = 0;
    for (const { object, rendition, number } of members) {
      const position = (positionOf[object] = positions.get(number) ?? 0);
      const known = bytes.get(rendition) ?? new Map<number, number>();
      const other = known.get(position) ?? sizes[object];
      if (Math.abs(other / sizes[object] - 1) > SAME_SIZE) clashes++;
      bytes.set(rendition, known.set(position, Math.max(other, sizes[object])));
      titleOf[object] = title;
      segments = Math.max(segments, position + 1);
    }
    const name = path.replace(/^\/?((vod|live)\/)?/, '') || String(title + 1);
    return { name, isNamedLive: path.split('/').includes('live'), segments, sizes: bytes };
  });
  return { titles, titleOf, positionOf, clashShare: share(clashes, placed.length) };
}

const distinct = (numbers: number[]): number[] => [...new Set(numbers)].sort((a, b) => a - b);

/** From one segment's number to the next: 1, unless the numbers are times. */
export function usualStep(numbers: number[]): number {
  const sorted = distinct(numbers);
  const steps = Float64Array.from(sorted.slice(1), (number, at) => number - sorted[at]).sort();
  return percentile(steps, 0.25) || 1;
}

function positionsOf(numbers: number[]): Map<number, number> {
  const [sorted, step] = [distinct(numbers), usualStep(numbers)];
  const isDense = sorted[sorted.length - 1] - sorted[0] < MAX_SPARSENESS * step * sorted.length;
  let position = 0;
  return new Map(
    sorted.map((number, rank) => {
      position += Math.round((number - (sorted[rank - 1] ?? number)) / step);
      return [number, isDense ? position : rank];
    }),
  );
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
  audioBytes: number,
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
    return (title.sizes.get(name)?.get(Math.floor(cell / levels.length)) ?? usual) + audioBytes;
  });
  const rates = Float64Array.from(
    levels,
    ([, bytes]) => ((bytes + audioBytes) * BITS_PER_BYTE) / segmentLength,
  );
  return { rates, sizes };
}
