import { SERVERS } from '../../http/servers/registry.js';
import type { Setting } from '../../http/servers/server.js';
import { behaviourOf } from '../../models/cdn/tier-settings.js';
import type { Bench } from '../bench.js';
import type { FileKinds } from '../file-kinds.js';
import { outlasting, withEdge, withOrigin, type Settings, type Tier } from '../settings.js';
import type { Design } from './design.js';
import type { Lever } from './search.js';

export const SLICE_SIZES = [2 ** 18, 2 ** 19, 2 ** 20, 2 ** 21, 2 ** 22];
const SHIELD_SHARES = [0.5, 0.8];
const USES = [1, 2, 3];

const changing =
  (change: (settings: Settings) => Settings) =>
  (design: Design): Design => ({ ...design, settings: change(design.settings) });

/** What could be changed in today's cache: only what its server can do, and this log could show. */
export function leversFor(
  today: Settings,
  bench: Bench,
  { kinds }: FileKinds,
  span: number,
): Lever[] {
  const { whole, tokens } = bench;
  const { settings: has } = SERVERS[today.edge.server];
  const now = behaviourOf(bench.setupOf(today, {}).edge);
  const { maxAge, rules = [], fetchTime = 0 } = today.origin;
  const expires = maxAge !== undefined || rules.length > 0 || whole.maxAges !== undefined;
  const hasSiblings = (today.edge.caches ?? 1) > 1;
  const set = <Name extends Setting & keyof Tier>(name: Name, values: Tier[Name][]): Lever[] =>
    values
      .filter(
        (value) => has.includes(name) && (value ?? Infinity) !== now[name as keyof typeof now],
      )
      .map((value) => ({
        setting: name,
        pull: changing((settings) => withEdge(settings, { [name]: value })),
      }));

  const lifetime = outlasting(span);
  const longer = kinds.flatMap(({ glob, isMedia, changes, loggedLifetime }) => {
    const age = rules.find(({ match }) => match === glob)?.maxAge ?? maxAge ?? loggedLifetime;
    const isShort = typeof age === 'number' && age < span;
    return glob && isMedia && !changes && isShort ? { match: glob, maxAge: lifetime } : [];
  });
  const others = [
    longer.length > 0 && {
      setting: 'lifetimes',
      pull: changing((settings) => withOrigin(settings, { rules: [...longer, ...rules] })),
    },
    tokens &&
      !today.cacheKey && {
        setting: 'cacheKey',
        pull: changing((settings) => ({ ...settings, cacheKey: tokens })),
      },
    hasSiblings && {
      setting: 'routing',
      pull: changing((settings) => withEdge(settings, { routing: 'hash' })),
    },
  ];
  return [
    ...set('collapse', fetchTime > 0 ? [true] : []),
    ...set('useStale', fetchTime > 0 && expires ? [true] : []),
    ...set('revalidate', expires ? [true] : []),
    ...set('minUses', USES),
    ...set('inactive', now.inactive < span ? [lifetime] : []),
    ...set('sliceSize', whole.files ? [undefined, ...SLICE_SIZES] : []),
    ...others.flatMap((lever) => lever || []),
    ...(hasSiblings ? SHIELD_SHARES : []).map((shieldShare) => ({
      setting: 'shield',
      pull: (design: Design) => ({ ...design, shieldShare }),
    })),
  ];
}
