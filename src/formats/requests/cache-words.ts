import { CacheStatus } from '../../engine/core/cache-status.js';

/** What caches write, in lower case with a space between words. The first match wins. */
const WORDS: [pattern: RegExp, status: CacheStatus][] = [
  [/\b(refresh fail (old|hit)|ref fail hit)\b/, CacheStatus.stale],
  [/\b(client refresh|(by|hit)?pass(ed)?|pipe|tunnel|dynamic|uncacheable)\b/, CacheStatus.passed],
  [/\b(no ?(cache|store|config)|ignored|deferred|synth)\b/, CacheStatus.passed],
  [/\b((re)?validated|refresh ?hit|refresh unmodified)\b/, CacheStatus.revalidated],
  [/\b(expired|refresh)\b/, CacheStatus.expired],
  [/\b((hit)?miss|partial hit|originshieldhit|fetch)\b/, CacheStatus.miss],
  [/\b(stale|updating|grace)\b/, CacheStatus.stale],
  [/\b((stream|cf) hit|hit\b.*\bwait)\b/, CacheStatus.waited],
  [/^(1|true|yes)\b|\b(hit|response from cache)\b/, CacheStatus.hit],
  [/^(0|false|no|response sent by backend|byte range caching)\b/, CacheStatus.miss],
  [/\b(none|unknown|error|err|denied|redirect|disconnected|n a)\b/, CacheStatus.unknown],
  [/^(limitexceeded|capacityexceeded|(function|lambda)\w+|)$/, CacheStatus.unknown],
];

const MAX_LENGTH = 200;

/**
 * What a cache meant by a text; undefined if it is no cache status. In a list such as "MISS, HIT",
 * the last is of the cache nearest the viewer.
 */
export function cacheStatusOf(text: string): CacheStatus | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const last = text.slice(text.lastIndexOf(',') + 1).toLowerCase();
  const words = last.replace(/[^a-z\d]+/g, ' ').trim();
  // A host's name may hold any word, as in "HIT from bypass-2".
  const said = words.replace(/^(\w+) from (?!cache).*/, '$1');
  return WORDS.find(([pattern]) => pattern.test(said))?.[1];
}
