import type { RequestTrace } from '../../core/trace.js';
import { sum } from '../../statistics/summary.js';
import { groupBy } from './group-by.js';
import type { Places } from './pattern.js';
import { forEachStep } from './visits.js';

/** Titles that both have this many renditions are whole, and viewers only change channels. */
const WHOLE_LADDER = 3;
const MAX_PAIRS = 1_000_000;

/** Titles between which viewers move from one segment to the next are renditions of one. */
export function joinTitles(log: RequestTrace, places: Places): Places {
  const moves = new Map<string, { titles: [string, string]; balance: number }>();
  forEachStep(log, places, (from, to) => {
    if (from.title === to.title || moves.size === MAX_PAIRS) return;
    const titles = [from.title, to.title].sort() as [string, string];
    const move = moves.get(titles.join('\n')) ?? { titles, balance: 0 };
    moves.set(titles.join('\n'), move);
    // Audio and video are fetched side by side, and so with the same number.
    move.balance += to.number === from.number + 1 ? 1 : to.number === from.number ? 0 : -1;
  });
  const all = [...moves.values()];
  const onward = all.filter(({ balance }) => balance > 0);
  // Where many viewers share an address, a few moves look like that by chance.
  const isChance = 4 * sum(onward.map(({ balance }) => balance)) < all.length;
  if (onward.length === 0 || isChance) return places;

  const byTitle = groupBy(places, (place) => place?.title);
  const whole = new Set<string>();
  for (const [title, members] of byTitle) {
    if (new Set(members.map((place) => place?.rendition)).size >= WHOLE_LADDER) whole.add(title);
  }
  const groups = new Map<string, string[]>();
  for (const { titles } of onward) {
    const [one, other] = titles.map((title) => groups.get(title) ?? [title]);
    if (one === other || titles.every((title) => whole.has(title))) continue;
    const joined = [...one, ...other];
    for (const title of joined) groups.set(title, joined);
  }
  return places.map((place) => {
    const group = place && groups.get(place.title);
    if (!group) return place;
    return { ...place, title: group[0], rendition: `${place.title}/${place.rendition}` };
  });
}
