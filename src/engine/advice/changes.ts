import type { Change } from './advice.js';
import type { CacheKey, LongerLifetime, Settings } from './settings.js';
import { duration, listed, size } from './words.js';

/** The rules that the advice put in front of today's, each of which lengthens a lifetime. */
export function longerLifetimes({ origin }: Settings, today: Settings): readonly LongerLifetime[] {
  const rules = origin.rules ?? [];
  return rules.slice(0, rules.length - (today.origin.rules?.length ?? 0)) as LongerLifetime[];
}

export function tokensInWords({ dropParams, dropPath }: CacheKey): string {
  return listed([
    ...dropParams.map((name) => `the query parameter ${JSON.stringify(name)}`),
    ...dropPath.map((part) => `part ${part} of the path`),
  ]);
}

/** How settings differ from today's, apart from the size of the edge. Each begins with a verb. */
export function changesFrom(today: Settings, settings: Settings): Change[] {
  const { edge, shield, cacheKey } = settings;
  const differs = (setting: keyof Settings['edge']): boolean =>
    edge[setting] !== today.edge[setting];
  const longer = longerLifetimes(settings, today);
  const { minUses = 1 } = edge;
  const texts = [
    differs('collapse') && 'collapse concurrent requests',
    differs('useStale') && 'serve an expired copy while it is refreshed',
    differs('revalidate') && 'revalidate expired files',
    differs('minUses') &&
      (minUses > 1
        ? `store a file only from request ${minUses} on`
        : 'store a file at its first request'),
    differs('inactive') && `keep idle files for ${duration(edge.inactive ?? 0)}`,
    differs('sliceSize') &&
      (edge.sliceSize
        ? `cache ranges in slices of ${size(edge.sliceSize)}`
        : 'cache whole files, not slices'),
    differs('routing') && 'send each file to one edge by a hash of its URL',
    differs('policy') && `evict by ${edge.policy}`,
    shield && `add a shield of ${size(shield.cacheSize ?? 0)}`,
  ];
  const owners = [
    cacheKey && !today.cacheKey && `take ${tokensInWords(cacheKey)} out of the cache key`,
    longer.length > 0 &&
      `keep ${listed(longer.map(({ match }) => match))} for ${duration(longer[0].maxAge)}`,
  ];
  const kept = (list: unknown[], ownersDecision: boolean): Change[] =>
    list.filter((text) => typeof text === 'string').map((text) => ({ text, ownersDecision }));
  return [...kept(texts, false), ...kept(owners, true)];
}
