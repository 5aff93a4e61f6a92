import type { RequestTrace } from '../../core/trace.js';
import { percentile } from '../../statistics/summary.js';
import { NONE } from '../../structures/index-list.js';

/** A viewer who asks for nothing of a title for this long has left it. */
const MAX_PAUSE = 60;
const MAX_GAPS = 200_000;
/** By this segment a player has filled its buffer, and fetches as fast as it plays. */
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
  settledAt?: number;
}

/**
 * Strings a log's requests for segments into viewings. A logged viewer's requests for one title are
 * one viewing. Without viewers, a request goes on with the viewing that has waited longest for that
 * segment. `pace` is the usual time from one segment to the next, or 0 if none was seen.
 */
export function findVisits(log: RequestTrace, placed: Placed): Visits & { pace: number } {
  const { times, objects, viewers, edges } = log;
  const visits: Open[] = [];
  const waiting = new Map<string, Open[]>();
  const gaps: number[] = [];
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
      visit = { time, title, start: position, edge, segments: 1, position, lastSeen: time };
      visits.push(visit);
    } else if (position !== visit.position) {
      if (position === visit.position + 1 && gaps.length < MAX_GAPS) {
        gaps.push(time - visit.lastSeen);
      }
      if (++visit.segments === SETTLED) visit.settledAt = time;
    }
    visit.position = position;
    visit.lastSeen = time;
    const next = waiting.get(keyAt(position + 1));
    if (next) next.push(visit);
    else waiting.set(keyAt(position + 1), [visit]);
  }
  return {
    times: Float64Array.from(visits, ({ time }) => time - visits[0].time),
    titles: Int32Array.from(visits, ({ title }) => title),
    starts: Int32Array.from(visits, ({ start }) => start),
    segments: Int32Array.from(visits, ({ segments }) => segments),
    edges: Uint32Array.from(visits, ({ edge }) => edge),
    pace: paceOf(visits, gaps),
  };
}

/** Long viewings tell it even of players that fetch in bursts. Failing those, single gaps must do. */
function paceOf(visits: readonly Open[], gaps: readonly number[]): number {
  const paces = visits
    .filter(({ segments }) => segments >= SETTLED + LEAST_SETTLED_STEPS)
    .map(({ segments, lastSeen, settledAt = 0 }) => (lastSeen - settledAt) / (segments - SETTLED));
  return percentile(Float64Array.from(paces.length > 0 ? paces : gaps).sort(), 0.5);
}
