import type { InputIssue } from '../../core/input-error.js';
import { SERVERS } from '../../http/servers/registry.js';
import type { Behaviour, Setting } from '../../http/servers/server.js';
import type { TierName } from '../../http/settings.js';
import { withChecks, type Review } from '../../schema/review.js';
import { checkWorkloadSize, DECIDED_BY_TRACE } from '../../workload/checks.js';
import { sessionsOf, type AudienceParams } from './audience/params.js';
import { fields, type CdnParams, type CdnSetup } from './params.js';
import { orInfinity, type TierParams } from './tier-params.js';
import { behaviourOf, fleetIssues, tiersOf } from './tier-settings.js';

const FOR_PLAYERS: Setting[] = ['keepFirst', 'keepLowest', 'prefetch'];
const FOR_FULL_CACHES: Setting[] = ['policy', 'evictEvery', 'keepFirst', 'keepLowest'];

export const params = withChecks(fields, [checkWorkload, checkTiers]);

function checkWorkload(review: Review<CdnParams>): void {
  const { params, report } = review;
  if (params.audience) return checkAudience(review, params.audience);
  for (const [name, tier] of tiersOf(params)) {
    for (const key of changedSettings(tier).filter((key) => FOR_PLAYERS.includes(key))) {
      report(
        `${name}.${key}`,
        'needs an audience, since a workload does not say what its files are',
      );
    }
  }
  checkWorkloadSize(review);
  if (params.workload.trace) return review.forbid(['objectSize'], DECIDED_BY_TRACE);
  if (params.origin.rules?.length) {
    report('origin.rules', 'would do nothing, since synthetic objects have no paths');
  }
  for (const { path, message } of idleSettings(params, {})) report(path, message);
}

function checkAudience(review: Review<CdnParams>, audience: AudienceParams): void {
  const { params, report, forbid } = review;
  forbid(['workload', 'objectSize', 'cacheKey'], 'cannot be combined with an audience');
  const sessions = sessionsOf(audience);
  if (!audience.trace && typeof params.warmup === 'number' && params.warmup >= sessions) {
    report('warmup', `must be below audience.sessions, which is ${sessions}`);
  }
  const lifetimes = !!(
    audience.live ||
    audience.trace ||
    audience.videos?.some(({ live }) => live)
  );
  for (const { path, message } of idleSettings(params, { lifetimes })) report(path, message);
}

function checkTiers({ params, report, forbid }: Review<CdnParams>): void {
  const tiers = tiersOf(params);
  if (tiers.length === 1) forbid(['copy'], 'would do nothing without a regional or a shield tier');
  if (params.edge.failures?.length) forbid(['failures'], 'cannot be combined with edge.failures');
  for (const [name, tier] of tiers) {
    for (const [key, message] of tierFaults(params, name, tier)) report(`${name}.${key}`, message);
    if (name === 'edge' && hasLog(params) && !tier.caches) continue;
    for (const { path, message } of fleetIssues(params, name, tier.caches ?? 1)) {
      report(path, message);
    }
  }
}

function* tierFaults(
  params: CdnParams,
  name: TierName,
  tier: TierParams,
): Generator<[key: string, message: string]> {
  const server = SERVERS[tier.server];
  const changed = changedSettings(tier);
  for (const key of changed.filter((key) => !server.settings.includes(key))) {
    const others = Object.values(SERVERS).filter(({ settings }) => settings.includes(key));
    const where = others.map((other) => other.name).join(' and ');
    yield [key, `is not a setting of ${server.name}, only of ${where}`];
  }
  if (tier.cacheSize !== undefined && tier.cacheObjects !== undefined) {
    yield ['cacheObjects', 'cannot be combined with cacheSize: give one of them'];
  }
  if (tier.cacheSize === undefined && tier.cacheObjects === undefined) {
    for (const key of changed.filter((key) => FOR_FULL_CACHES.includes(key))) {
      if (server.settings.includes(key)) yield [key, 'would do nothing without a cacheSize'];
    }
  }
  if (tier.routing && !tier.caches && !(name === 'edge' && hasLog(params))) {
    yield ['routing', 'would do nothing with one cache: give caches'];
  }
  if (tier.revalidate && server.dropsExpired && behaviourOf(tier).grace === 0) {
    yield ['revalidate', `would do nothing, since ${server.name} keeps no copy past its grace`];
  }
  if (tier.policy?.name === 'belady') {
    const fails = params.failures.length > 0 || tier.failures?.length;
    if (name !== 'edge' || fails || params.audience || behaviourOf(tier).sliceSize < Infinity) {
      yield [
        'policy',
        'belady can read ahead only in a workload, at the edge, without slices or failures',
      ];
    }
  }
}

const hasLog = ({ workload, audience }: CdnParams): boolean =>
  !!(workload.trace ?? audience?.trace);

/** The settings that differ from the server's own. To repeat a default is no fault. */
function changedSettings(tier: TierParams): Setting[] {
  const { defaults } = SERVERS[tier.server];
  const behaviour = behaviourOf(tier);
  const keys = Object.keys(defaults) as (keyof Behaviour)[];
  const changed: Setting[] = keys.filter((key) => behaviour[key] !== defaults[key]);
  if (tier.policy && tier.policy.name !== 'lru') changed.push('policy');
  if (tier.admission && tier.admission.name !== 'all') changed.push('admission');
  return changed;
}

/** What the requests supply where the parameters are silent. */
interface Supplied {
  readonly fetchTime?: boolean;
  readonly lifetimes?: boolean;
}

/** Settings that need a fetch time or a lifetime, where there is none. A given zero is a baseline. */
export function idleSettings(setup: CdnSetup, supplied: Supplied): InputIssue[] {
  const { fetchTime, maxAge, rules = [] } = setup.origin;
  const expires =
    supplied.lifetimes ||
    maxAge !== undefined ||
    rules.some((rule) => orInfinity(rule.maxAge ?? Infinity) < Infinity);
  const tiers = tiersOf(setup);
  return tiers.flatMap(([name, tier], depth) => {
    const takesTime =
      supplied.fetchTime ||
      (fetchTime ?? setup.originLink) !== undefined ||
      tiers.slice(depth + 1).some(([, next]) => (next.latency ?? next.accessLink) !== undefined);
    const { settings } = SERVERS[tier.server];
    return changedSettings(tier).flatMap((key) => {
      if (!tier[key] || !settings.includes(key)) return [];
      const idle = (why: string): InputIssue[] => [
        { path: `${name}.${key}`, message: `would do nothing, since ${why}` },
      ];
      if (!expires && ['useStale', 'grace', 'revalidate'].includes(key)) {
        return idle('nothing expires: give origin.maxAge');
      }
      const needsTime = key === 'collapse' || key === 'useStale';
      return needsTime && !takesTime ? idle('a fetch takes no time: give origin.fetchTime') : [];
    });
  });
}
