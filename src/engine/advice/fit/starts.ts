import type { Server } from '../../http/servers/server.js';
import { rounded } from '../search/ladder.js';
import { withEdge, withOrigin, type Rule, type Settings } from '../settings.js';
import type { Evidence } from './evidence.js';
import { guessLimits, LIMITS, type Limits } from './limits.js';
import { NO_CUT, type Cut } from './thresholds.js';

const MOST_USES = 4;

/** The times that people configure are multiples of these, the roundest first. */
const ROUND_TIMES = [86_400, 3600, 600, 300, 60, 30, 10, 5, 1, 0.5, 0.1, 0.01];

/** The explanations that the evidence suggests, for a simulation to choose among. */
export function startsFrom(base: Settings, evidence: Evidence, server: Server): Settings[] {
  const limits = LIMITS.filter((limit) => limit !== 'idle' || server.settings.includes('inactive'));
  const hiddenRefreshes = server.defaults.grace > 0;
  const uses = server.settings.includes('minUses') ? likelyUses(evidence) : [1];
  return uses.flatMap((minUses) =>
    limits.flatMap((first) => {
      const order = [first, ...limits.filter((limit) => limit !== first)];
      const found = guessLimits(evidence, { minUses, order, hiddenRefreshes });
      const settings = withEdge(base, {
        minUses: minUses > 1 ? minUses : undefined,
        cacheSize: found.space === NO_CUT ? undefined : sizeWithin(found.space),
        inactive: found.idle === NO_CUT ? base.edge.inactive : timeWithin(found.idle, server) || 1,
      });
      // Logged lifetimes stand unless a fitted one does better.
      const expiring = withOrigin(settings, lifetimesOf(found, evidence, server));
      const stale = withEdge(expiring, {
        useStale: server.settings.includes('useStale') || undefined,
      });
      return [settings, expiring, stale];
    }),
  );
}

/** 1, and each n for which a request after n − 1 misses running mostly misses too. */
function likelyUses({ hits, missesBefore }: Evidence): number[] {
  const uses = [1];
  for (let misses = 1; misses < MOST_USES; misses++) {
    const after = hits.filter((_, row) => missesBefore[row] === misses);
    if (after.filter(Boolean).length >= after.length / 2) break;
    uses.push(misses + 1);
  }
  return uses;
}

function lifetimesOf(found: Limits, { fileKinds }: Evidence, server: Server): Settings['origin'] {
  const { grace } = server.defaults;
  const lifetime = ({ low, high }: Cut): number =>
    timeWithin({ low: Math.max(Math.min(1, low), low - grace), high: high - grace }, server);
  const rules = fileKinds.flatMap(({ glob }, kind): Rule[] => {
    const cut = found.lifetimes[kind];
    if (glob === undefined || cut === found.lifetime) return [];
    return [{ match: glob, maxAge: cut === NO_CUT ? 'endless' : lifetime(cut) }];
  });
  return {
    maxAge: found.lifetime === NO_CUT ? undefined : lifetime(found.lifetime),
    rules: rules.length > 0 ? rules : undefined,
  };
}

export const sizeWithin = ({ low, high }: Cut): number => rounded(Math.sqrt(low * high));

/** The roundest time in a cut. A clock of whole seconds keeps an object up to one more. */
export function timeWithin({ low, high }: Cut, { wholeSeconds }: Server): number {
  if (low === 0) return 0;
  const least = Math.max(wholeSeconds ? 0.5 : 0.01, 0.99 * low - Number(wholeSeconds));
  const multiples = ROUND_TIMES.filter((unit) => unit >= 1 || !wholeSeconds).map((unit) =>
    Number((unit * Math.ceil(least / unit)).toFixed(2)),
  );
  return multiples.find((time) => time <= 1.01 * high) ?? multiples[multiples.length - 1];
}
