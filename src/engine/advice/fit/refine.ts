import type { Server, Setting } from '../../http/servers/server.js';
import { bytesAt, climb, stepOf } from '../search/ladder.js';
import { SLICE_SIZES } from '../search/levers.js';
import { withEdge, withOrigin, type Settings, type Tier } from '../settings.js';
import { timeWithin } from './starts.js';

const ROUNDS = 3;
const SCANNED_SIZES = 8;

export interface Fitting {
  readonly server: Server;
  /** The settings with nothing fitted. */
  readonly base: Settings;
  readonly hasRanges: boolean;
  /** The bytes of the largest file, and of all. */
  readonly sizes: readonly [least: number, most: number];
  /** The rows that agree, less a price for each setting. */
  readonly score: (settings: Settings) => number;
  /** A score so high that no other size is worth looking for. */
  readonly convincing: number;
}

type Step = (settings: Settings) => Settings;

/** Changes one setting at a time, and keeps what makes the simulation agree more with the log. */
export function refine(start: Settings, fitting: Fitting): Settings {
  const { server, base, hasRanges, score } = fitting;
  const bestOf = (settings: Settings, others: Settings[]): Settings =>
    others.reduce((best, other) => (score(other) > score(best) ? other : best), settings);
  const choose =
    <Name extends Setting & keyof Tier>(name: Name, values: (edge: Tier) => Tier[Name][]): Step =>
    (settings) => {
      const tried = server.settings.includes(name) ? values(settings.edge) : [];
      return bestOf(
        settings,
        tried.map((value) => withEdge(settings, { [name]: value })),
      );
    };
  const near = (time: number): number[] =>
    [time - 1, time + 1, time / 2, time * 1.5, time * 2]
      .filter((other) => other >= Math.min(1, time) && (time < 300 || Math.abs(other - time) > 1))
      .map((other) => timeWithin({ low: other, high: other }, { ...server, wholeSeconds: false }))
      .map((other) => (server.wholeSeconds ? Math.ceil(other) : other));

  const lifetimes: Step = (settings) => {
    const { maxAge, rules = [] } = settings.origin;
    const ages = maxAge === undefined ? [] : [undefined, ...near(maxAge)];
    const tuned = bestOf(
      settings,
      ages.map((other) => withOrigin(settings, { maxAge: other })),
    );
    return rules.reduce((best, rule) => {
      const ownAges = typeof rule.maxAge === 'number' ? near(rule.maxAge) : [];
      const variants = [[], ...ownAges.map((other) => [{ ...rule, maxAge: other }])].map(
        (instead) => {
          const list = best.origin.rules?.flatMap((one) => (one === rule ? instead : one));
          return withOrigin(best, { rules: list?.length ? list : undefined });
        },
      );
      return bestOf(best, variants);
    }, tuned);
  };
  const fetchTime: Step = (settings) => {
    const { fetchTime: now = 0 } = settings.origin;
    const times = now > 0 ? [0, now / 2, now * 2] : [0.05, 0.25, 1];
    return bestOf(
      settings,
      times.map((time) => withOrigin(settings, { fetchTime: time })),
    );
  };
  const steps: Step[] = [
    choose('sliceSize', () => (hasRanges ? [undefined, ...SLICE_SIZES] : [])),
    choose('collapse', () => [undefined, !server.defaults.collapse]),
    choose('useStale', () => [undefined, true]),
    (settings) =>
      bestOf(
        settings,
        evictions(settings, server).map((one) => resized(one, fitting)),
      ),
    lifetimes,
    choose('inactive', ({ inactive }) =>
      inactive === base.edge.inactive ? [] : [base.edge.inactive, ...near(inactive ?? 0)],
    ),
    choose('minUses', ({ minUses = 1 }) => [minUses > 2 ? minUses - 1 : undefined, minUses + 1]),
    choose('grace', () => (server.defaults.grace > 0 ? [undefined, 0, 60, 3600] : [])),
    fetchTime,
  ];
  let settings = start;
  for (let round = 0; round < ROUNDS; round++) {
    const before = settings;
    settings = steps.reduce((current, step) => step(current), settings);
    if (settings === before) break;
  }
  return settings;
}

/** Late eviction lets a small cache hold more than its size, so each delay has its own best size. */
function evictions(settings: Settings, { defaults }: Server): Settings[] {
  const delays = defaults.evictEvery > 0 ? [undefined, 1] : [undefined];
  return delays.map((evictEvery) => withEdge(settings, { evictEvery }));
}

function resized(settings: Settings, { sizes, score, convincing }: Fitting): Settings {
  const [bottom, top] = sizes.map(stepOf);
  const at = (step: number): Settings => withEdge(settings, { cacheSize: bytesAt(step) });
  const { cacheSize } = settings.edge;
  const stride = (top - bottom) / SCANNED_SIZES;
  const scanned = Array.from({ length: SCANNED_SIZES }, (_, i) => Math.round(bottom + i * stride));
  const starts = [
    ...(cacheSize === undefined ? [] : [stepOf(Math.max(1, cacheSize))]),
    ...(score(settings) < convincing ? scanned : []),
  ];
  if (starts.length === 0) return settings;
  const improves = (to: number, from: number): boolean => score(at(to)) > score(at(from));
  const from = starts.reduce((best, step) => (improves(step, best) ? step : best));
  const step = climb({ from, bottom: Math.min(from, bottom), top, stride: 32, improves });
  const endless = withEdge(settings, { cacheSize: undefined, evictEvery: undefined });
  return score(at(step)) > score(endless) ? at(step) : endless;
}
