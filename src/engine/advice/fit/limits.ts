import type { Evidence } from './evidence.js';
import { bestCut, NO_CUT, type Cut } from './thresholds.js';

const ROUNDS = 3;

export const LIMITS = ['space', 'lifetime', 'idle'] as const;
export type Limit = (typeof LIMITS)[number];

/** What a request must stay within to be a hit. */
export interface Limits {
  space: Cut;
  idle: Cut;
  lifetime: Cut;
  /** For each kind of file. It is `lifetime` itself where the kind has none of its own. */
  lifetimes: Cut[];
}

export interface Guess {
  readonly minUses: number;
  /** The limits to look for. The first takes what several could explain. */
  readonly order: readonly Limit[];
  /** Set where a stale hit refreshes its object unlogged, so that only a pause shows a lifetime. */
  readonly hiddenRefreshes: boolean;
}

/** Reads the limits off what the real cache did, with no simulation. Each is refitted in turn. */
export function guessLimits(
  evidence: Evidence,
  { minUses, order, hiddenRefreshes }: Guess,
): Limits {
  const { hits, kinds, missesBefore, distances, pauses } = evidence;
  const ages = hiddenRefreshes ? pauses : evidence.ages;
  const limits: Limits = {
    space: NO_CUT,
    idle: NO_CUT,
    lifetime: NO_CUT,
    lifetimes: evidence.fileKinds.map(() => NO_CUT),
  };
  const stored = (row: number): boolean => missesBefore[row] >= minUses;
  const fits = (row: number): boolean => distances.values[row] <= limits.space.low;
  const active = (row: number): boolean => pauses.values[row] <= limits.idle.low;
  const fresh = (row: number): boolean => ages.values[row] <= limits.lifetimes[kinds[row]].low;

  const refit: Record<Limit, () => void> = {
    space() {
      limits.space = bestCut(distances, hits, (row) => stored(row) && active(row) && fresh(row));
    },
    idle() {
      limits.idle = bestCut(pauses, hits, (row) => stored(row) && fits(row) && fresh(row));
    },
    lifetime() {
      const tells = (row: number): boolean => stored(row) && fits(row) && active(row);
      // Playlists are often the most requests, and the exception.
      const isUsual = (row: number): boolean => !evidence.fileKinds[kinds[row]].isPlaylist;
      const usual = bestCut(ages, hits, (row) => tells(row) && isUsual(row));
      limits.lifetime = usual;
      limits.lifetimes = limits.lifetimes.map((_, kind) =>
        bestCut(ages, hits, (row) => kinds[row] === kind && tells(row), usual),
      );
    },
  };
  for (let round = 0; round < ROUNDS; round++) for (const limit of order) refit[limit]();
  return limits;
}
