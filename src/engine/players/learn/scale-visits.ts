import type { Random } from '../../core/random.js';
import { firstAtLeast } from '../../structures/search.js';
import type { Visits } from './visits.js';

/** An added viewer watches what some logged one did within this many seconds of it. */
const NEARBY = 1800;

/**
 * So many times the viewings. Up to 1, each is kept by chance. Those beyond arrive as the logged ones
 * did, but copy another viewing of about that time: exact twins would share every fetch.
 */
export function scaleVisits(visits: Visits, scale: number, random: Random): Visits {
  if (scale === 1) return visits;
  const { times, edges } = visits;
  const rows: { time: number; like: number }[] = [];
  times.forEach((time, row) => {
    const [from, to] = [-NEARBY, NEARBY].map((by) =>
      firstAtLeast(times, time + by, 0, times.length),
    );
    const copies = Math.floor(scale + random.uniform());
    if (copies > 0) rows.push({ time, like: row });
    for (let copy = 1; copy < copies; copy++) {
      const between = random.between(times[row - 1] ?? time, times[row + 1] ?? time);
      rows.push({ time: between, like: from + random.below(to - from) });
    }
  });
  if (rows.length === 0) rows.push({ time: 0, like: 0 });
  rows.sort((a, b) => a.time - b.time);
  const copied = (column: Int32Array): Int32Array =>
    Int32Array.from(rows, ({ like }) => column[like]);
  return {
    times: Float64Array.from(rows, ({ time }) => time),
    titles: copied(visits.titles),
    segments: copied(visits.segments),
    starts: visits.starts && copied(visits.starts),
    edges: edges && Uint32Array.from(rows, ({ like }) => edges[like]),
  };
}
