import { formatValue } from '../../core/format.js';
import type { Warning } from '../../core/warning.js';
import type { Tier } from '../../http/tier.js';
import { share } from '../../statistics/summary.js';
import type { Counted, Scale } from './scale.js';

/** A cache that has held this many times its size is not, in effect, of that size. */
const MAX_OVERFILL = 1.5;

export type TierRow = {
  readonly tier: string;
  readonly server: string;
  readonly caches: number;
  /** The bytes that all its caches may hold; null where they are not limited in bytes. */
  readonly totalSize: number | null;
  readonly requests: number;
  readonly hitRatio: number;
  readonly requestedBytes: number;
  readonly byteHitRatio: number;
  readonly diskReadBytes: number;
  readonly ramReadBytes: number;
  readonly writtenBytes: number;
  readonly cachedBytes: number;
  /** The most that any one cache held, which late eviction lets pass its size. */
  readonly peakCachedBytes: number;
};

export function tierRows(tiers: readonly Tier[], scale: Scale): TierRow[] {
  return tiers.map((tier, depth) => {
    const { settings, counts } = tier;
    const isLast = depth > 0 && depth === tiers.length - 1;
    const scaled = (counted: Counted, all: number, hit: number): [number, number] => {
      const by = scale[counted];
      const whole = all * (depth === 0 ? by.all : by.missed);
      return [whole, Math.max(0, whole - (all - hit) * (isLast ? by.origin : by.missed))];
    };
    const [requests, hits] = scaled('requests', counts.requests, counts.hits);
    const [requestedBytes, hitBytes] = scaled('bytes', counts.requestedBytes, counts.hitBytes);
    const readScale = counts.hitBytes > 0 ? hitBytes / counts.hitBytes : 1;
    const isLimited = settings.capacity < Infinity && !settings.countsObjects;
    return {
      tier: settings.name,
      server: settings.server.name,
      caches: settings.caches,
      totalSize: isLimited ? settings.caches * settings.capacity * scale.objects : null,
      requests,
      hitRatio: share(hits, requests),
      requestedBytes,
      byteHitRatio: share(hitBytes, requestedBytes),
      diskReadBytes: counts.diskReadBytes * readScale,
      ramReadBytes: counts.ramReadBytes * readScale,
      writtenBytes: counts.writtenBytes * (isLast ? scale.bytes.origin : scale.bytes.missed),
      cachedBytes: tier.cachedBytes * scale.objects,
      peakCachedBytes: tier.peakBytes * scale.objects,
    };
  });
}

export function overfilled(rows: readonly TierRow[]): Warning[] {
  return rows.flatMap(({ tier, caches, totalSize, peakCachedBytes }): Warning[] => {
    if (!totalSize || peakCachedBytes <= (MAX_OVERFILL * totalSize) / caches) return [];
    const [size, peak] = [totalSize / caches, peakCachedBytes].map((n) => formatValue(n, 'bytes'));
    const message =
      `${tier}.cacheSize is ${size}, but a cache held up to ${peak}, because it fills faster than ` +
      'it evicts. It hits more than its size suggests, and its disk needs that much room. To hold ' +
      `it to its size, set ${tier}.evictEvery to 0.`;
    return [{ code: 'odd-value', message }];
  });
}
