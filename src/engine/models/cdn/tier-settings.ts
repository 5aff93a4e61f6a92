import { failureIssues } from '../../core/failures.js';
import { InputError, type InputIssue } from '../../core/input-error.js';
import { SERVERS } from '../../http/servers/registry.js';
import type { Behaviour } from '../../http/servers/server.js';
import { TIER_NAMES, type TierName, type TierSettings } from '../../http/settings.js';
import type { CdnSetup } from './params.js';
import { MAX_CACHES, orInfinity, type TierParams } from './tier-params.js';

/** What the requests decide about the tiers. */
export interface Demand {
  /** 0 if the requests name no edges. */
  readonly loggedEdges: number;
  readonly scaleCapacity: (capacity: number) => number;
  readonly future?: () => Int32Array;
}

/** The tiers that are given, from the viewer inwards. */
export function tiersOf(setup: CdnSetup): [TierName, TierParams][] {
  return TIER_NAMES.flatMap((name) => (setup[name] ? [[name, setup[name]]] : []));
}

/** A tier's own settings over its server's defaults. */
export function behaviourOf(tier: TierParams): Behaviour {
  const { defaults } = SERVERS[tier.server];
  return {
    inactive: orInfinity(tier.inactive ?? defaults.inactive),
    minUses: tier.minUses ?? defaults.minUses,
    collapse: tier.collapse ?? defaults.collapse,
    useStale: tier.useStale ?? defaults.useStale,
    grace: tier.grace ?? defaults.grace,
    revalidate: tier.revalidate ?? defaults.revalidate,
    sliceSize: orInfinity(tier.sliceSize ?? defaults.sliceSize),
    evictEvery: tier.evictEvery ?? defaults.evictEvery,
    keepFirst: tier.keepFirst ?? defaults.keepFirst,
    keepLowest: tier.keepLowest ?? defaults.keepLowest,
    prefetch: tier.prefetch ?? defaults.prefetch,
  };
}

export function planTiers(setup: CdnSetup, demand: Demand): TierSettings[] {
  return tiersOf(setup).map(([name, tier]) => {
    const isEdge = name === 'edge';
    const caches = tier.caches ?? (isEdge ? Math.max(1, demand.loggedEdges) : 1);
    const issues = fleetIssues(setup, name, caches);
    if (issues.length > 0) {
      throw new InputError(issues.map((issue) => ({ ...issue, path: `params.${issue.path}` })));
    }
    const policy = tier.policy ?? { name: 'lru' };
    const behaviour = behaviourOf(tier);
    return {
      name,
      server: SERVERS[tier.server],
      inactive: behaviour.inactive,
      minUses: behaviour.minUses,
      collapse: behaviour.collapse,
      useStale: behaviour.useStale,
      grace: behaviour.grace,
      revalidate: behaviour.revalidate,
      sliceSize: behaviour.sliceSize,
      evictEvery: behaviour.evictEvery,
      keepFirst: behaviour.keepFirst,
      keepLowest: behaviour.keepLowest,
      prefetch: behaviour.prefetch,
      caches,
      routing: tier.routing ?? (isEdge ? 'client' : 'hash'),
      capacity: demand.scaleCapacity(orInfinity(tier.cacheSize ?? tier.cacheObjects ?? Infinity)),
      countsObjects: tier.cacheObjects !== undefined,
      ramSize: demand.scaleCapacity(tier.ramSize ?? 0),
      policy,
      admission: tier.admission,
      latency: tier.latency ?? 0,
      accessLink: tier.accessLink,
      failures: isEdge && setup.failures.length > 0 ? setup.failures : (tier.failures ?? []),
      alwaysDown: isEdge ? setup.failedProxies : 0,
      future: policy.name === 'belady' ? demand.future?.() : undefined,
    };
  });
}

/** What is wrong with a tier of this many caches, which a log may be the first to tell. */
export function fleetIssues(setup: CdnSetup, name: TierName, size: number): InputIssue[] {
  const alwaysDown = name === 'edge' ? setup.failedProxies : 0;
  if (size > MAX_CACHES) {
    const message = `is required, because the log has ${size} edges and the limit is ${MAX_CACHES}`;
    return [{ path: 'edge.caches', message }];
  }
  if (alwaysDown > size) {
    const message = `must be at most the number of edge caches, ${size}, not ${alwaysDown}`;
    return [{ path: 'failedProxies', message }];
  }
  if (size > 1 && setup[name]?.policy?.name === 'belady') {
    return [{ path: `${name}.policy`, message: `belady needs a single cache, not ${size}` }];
  }
  const fleet = { size, alwaysDown };
  return [
    ...(name === 'edge' ? failureIssues(setup.failures, fleet, 'caches') : []),
    ...failureIssues(setup[name]?.failures ?? [], fleet, 'caches').map((issue) => ({
      ...issue,
      path: `${name}.${issue.path}`,
    })),
  ];
}
