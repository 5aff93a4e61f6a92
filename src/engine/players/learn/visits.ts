import type { RequestTrace } from '../../core/trace.js';
import { percentile, share } from '../../statistics/summary.js';
import { NONE } from '../../structures/index-list.js';
import type { Place, Places } from './pattern.js';

/** A viewer who asks for nothing of a title for this long has left it. */
const MAX_PAUSE = 60;
const MAX_GAPS = 200_000;
/** By this segment most players have filled their buffers, and fetch as fast as they play. */
const SETTLED = 16;
const LEAST_SETTLED_STEPS = 8;

/** Viewings, in order of arrival. */
export interface Visits {
  /** Seconds since the first. */
  readonly times: Float64Array;
  readonly titles: Int32Array;
  /** The first segment of each; 0 if left out. */
  readonly starts?: Int32Array;
  /** How many segments each fetches at the most. */
  readonly segments: Int32Array;
  /** Numbered from 1; 0 where it is not known. */
  readonly edges?: Uint32Array;
}

export interface FoundVisits extends Visits {
  /** The usual seconds from one segment to the next, or 0 if none was seen. */
  readonly pace: number;
  /** The same in each of the viewings that tell it best. */
  readonly paces: Float64Array;
  /** The share of the steps within viewings that are not to the next segment. */
  readonly jumpShare: number;
}

/** For each object of a log: its title, or NONE, and its segment's place in that. */
export interface Placed {
  readonly titleOf: Int32Array;
  readonly positionOf: Int32Array;
}

interface Open {
  readonly time: number;
  readonly title: number;
  readonly start: number;
  readonly edge: number;
  segments: number;
  position: number;
  lastSeen: number;
  /** When it fetched segment `SETTLED`, twice that, four times that, and so on. */
  readonly marks: number[];
}

/**
 * Strings a log's requests for segments into viewings. A logged viewer's requests for one title are
 * one viewing. Without viewers, a request goes on with the viewing that has waited longest for that
 * segment.
 */
export function findVisits(log: RequestTrace, placed: Placed): FoundVisits {
  const { times, objects, viewers, edges } = log;
  const visits: Open[] = [];
  const waiting = new Map<string, Open[]>();
  const gaps: number[] = [];
  let [steps, jumps] = [0, 0];
  for (let row = 0; row < times.length; row++) {
    const [title, position] = [placed.titleOf[objects[row]], placed.positionOf[objects[row]]];
    if (title === NONE) continue;
    const [time, viewer, edge] = [times[row], viewers?.[row] ?? 0, edges?.[row] ?? 0];
    const keyAt = (next: number): string => (viewer ? `${title}:${viewer}` : `${title}@${next}`);
    const queue = waiting.get(keyAt(position)) ?? [];
    let visit = queue.shift();
    while (visit && time - visit.lastSeen > MAX_PAUSE) visit = queue.shift();
    if (queue.length === 0) waiting.delete(keyAt(position));
    if (!visit) {
      visit = {
        time,
        title,
        start: position,
        edge,
        segments: 1,
        position,
        lastSeen: time,
        marks: [],
      };
      visits.push(visit);
    } else if (position !== visit.position) {
      if (position === visit.position + 1 && gaps.length < MAX_GAPS) {
        gaps.push(time - visit.lastSeen);
      }
      steps++;
      if (position !== visit.position + 1) jumps++;
      if (++visit.segments === SETTLED << visit.marks.length) visit.marks.push(time);
    }
    visit.position = position;
    visit.lastSeen = time;
    const next = waiting.get(keyAt(position + 1));
    if (next) next.push(visit);
    else waiting.set(keyAt(position + 1), [visit]);
  }
  const paces = pacesOf(visits);
  return {
    times: Float64Array.from(visits, ({ time }) => time - visits[0].time),
    titles: Int32Array.from(visits, ({ title }) => title),
    starts: Int32Array.from(visits, ({ start }) => start),
    segments: Int32Array.from(visits, ({ segments }) => segments),
    edges: Uint32Array.from(visits, ({ edge }) => edge),
    pace: percentile(paces.length > 0 ? paces : Float64Array.from(gaps).sort(), 0.5),
    paces,
    jumpShare: share(jumps, steps),
  };
}

/** The later part of the longer viewings tells it, even of players that buffer much or in bursts. */
function pacesOf(visits: readonly Open[]): Float64Array {
  const long = visits.filter(({ segments }) => segments >= SETTLED + LEAST_SETTLED_STEPS);
  const least = percentile(Float64Array.from(long, ({ segments }) => segments).sort(), 0.5);
  const longer = long.filter(({ segments }) => segments >= least);
  return Float64Array.from(longer, ({ segments, lastSeen, marks }) => {
    const mark = marks.findLastIndex((_, at) => 1.5 * (SETTLED << at) <= segments);
    return (lastSeen - marks[mark]) / (segments - (SETTLED << mark));
  }).sort();
}

/** Goes through the pairs of segments that a logged viewer asked for one after the other. */
export function forEachStep(
  { objects, viewers, times }: RequestTrace,
  places: Places,
  onStep: (from: Place, to: Place) => void,
): void {
  const lastRows = new Map<number, number>();
  viewers?.forEach((viewer, row) => {
    const to = places[objects[row]];
    if (!to || !viewer) return;
    const last = lastRows.get(viewer) ?? row;
    const from = places[objects[last]];
    if (from && last < row && times[row] - times[last] <= MAX_PAUSE) onStep(from, to);
    lastRows.set(viewer, row);
  });
}
