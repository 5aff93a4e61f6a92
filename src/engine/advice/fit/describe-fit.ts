import { behaviourOf } from '../../models/cdn/tier-settings.js';
import type { Fit } from '../advice.js';
import type { Gauge } from '../gauge.js';
import type { Rule } from '../settings.js';
import type { Subject } from '../subject.js';
import { duration, size } from '../words.js';
import type { FittedCache } from './fit-cache.js';

/** The fit as users get it, measured on the whole log under the gauge's terms. */
export function describeFit(subject: Subject, fitted: FittedCache, gauge: Gauge): Fit {
  const { settings, agreed, repeats, cacheSize } = fitted;
  const { metrics, logged } = gauge.exact(settings);
  return {
    params: subject.bench.paramsOf(settings, gauge.terms),
    hitRatio: metrics.hitRatio,
    byteHitRatio: metrics.byteHitRatio,
    loggedHitRatio: logged.hitRatio,
    loggedByteHitRatio: logged.byteHitRatio,
    agreement: repeats > 0 ? agreed / repeats : 0,
    cacheSize,
    settings: settingsInWords(subject, fitted),
    overTime: logged.overTime,
  };
}

function settingsInWords({ bench, span, edges, server }: Subject, fitted: FittedCache): string[] {
  const { settings, leastSize, assumed, rival } = fitted;
  const { cacheSize } = settings.edge;
  const { fetchTime = 0, maxAge, rules = [] } = settings.origin;
  const edge = behaviourOf(bench.setupOf(settings, {}).edge);
  const each = edges > 1 ? ` in each of ${edges} caches` : '';
  const expires = maxAge !== undefined || rules.length > 0 || bench.whole.maxAges !== undefined;
  const lifetime = (rule: Rule): string | false => {
    const { match, maxAge: own } = rule;
    if (typeof own !== 'number') return own === 'endless' && `no expiry for ${match}`;
    const note = assumed.includes(rule) ? ' (assumed)' : '';
    return own === 0
      ? `no caching of ${match}`
      : `a lifetime of ${duration(own)} for ${match}${note}`;
  };
  const or = (value: number | false | undefined, inWords: (value: number) => string): string =>
    value ? ` (or ${inWords(value)}, which fits as well)` : '';
  const words = [
    bench.tokens && !settings.cacheKey && 'a token in the cache key',
    cacheSize !== undefined &&
      `${size(cacheSize)}${each}${or(edge.inactive >= span && rival?.edge.inactive, (time) => `an idle time of ${duration(time)}`)}`,
    cacheSize === undefined &&
      `no lack of space${leastSize > 0 ? ` (${size(leastSize)} or more${each})` : ''}`,
    maxAge !== undefined && `a lifetime of ${duration(maxAge)}`,
    maxAge === undefined && bench.whole.maxAges && 'lifetimes as logged',
    ...rules.map(lifetime),
    edge.inactive < span &&
      `files dropped after ${duration(edge.inactive)} idle${or(rival?.edge.cacheSize, (bytes) => `a size of ${size(bytes)}`)}`,
    edge.minUses > 1 && `files stored from request ${edge.minUses} on`,
    edge.sliceSize < Infinity && `slices of ${size(edge.sliceSize)}`,
    expires && edge.grace > 0 && `a grace of ${duration(edge.grace)}`,
    edge.useStale && 'stale copies served during a refresh',
    edge.revalidate && !server.defaults.revalidate && 'revalidation',
    fetchTime > 0 && (edge.collapse ? 'collapsed requests' : 'no sign of collapsing'),
    fetchTime > 0 && `fetches of ${duration(fetchTime)}`,
  ];
  return words.filter((text) => typeof text === 'string');
}
