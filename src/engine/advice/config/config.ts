import type { CacheKey, LongerLifetime, Settings, Tier } from '../settings.js';
import { duration, size } from '../words.js';
import { isPlainName, LONGER_LIFETIME, TOKEN_OUT_OF_KEY, type Dialect } from './dialect.js';
import { nginx } from './nginx.js';
import { varnish } from './varnish.js';

const DIALECTS: Record<string, Dialect | undefined> = { nginx, varnish };

export interface ConfigOrder {
  readonly settings: Settings;
  readonly longer: readonly LongerLifetime[];
  /** Set where the key is to change. */
  readonly cacheKey?: CacheKey;
  readonly meanObjectBytes: number;
}

/** The lines that give each tier its settings. */
export function configOf({ settings, longer, cacheKey, meanObjectBytes }: ConfigOrder): string {
  const { edge, shield } = settings;
  const plainKey = cacheKey && { ...cacheKey, dropParams: cacheKey.dropParams.filter(isPlainName) };
  const linesOf = (tier: Tier, role: 'edge' | 'shield'): string[] => {
    const objects = (tier.cacheSize ?? 0) / meanObjectBytes;
    return (DIALECTS[tier.server] ?? anyServer)({
      tier,
      role,
      objects,
      longer,
      cacheKey: plainKey,
    });
  };
  const { caches = 1 } = edge;
  const lines = [
    edge.routing === 'hash' &&
      '# On the balancer: send each URL to one cache, by a consistent hash.',
    plainKey?.dropParams.length !== cacheKey?.dropParams.length &&
      '# A token has a name that is not safe to write here. Take it out of the key by hand.',
    caches > 1 ? `# On each of the ${caches} edge caches:` : shield && '# On the edge:',
    ...linesOf(edge, 'edge'),
    ...(shield
      ? ['', "# On the shield, which becomes the edges' origin:", ...linesOf(shield, 'shield')]
      : []),
  ];
  return lines.filter((line) => typeof line === 'string').join('\n');
}

const anyServer: Dialect = ({ tier, longer, cacheKey }) => {
  const { cacheSize, inactive, minUses = 1, sliceSize } = tier;
  const lines = [
    cacheSize !== undefined && `cache size: ${size(cacheSize)}, evicting the least recently used`,
    inactive !== undefined && `drop what is idle for ${duration(inactive)}`,
    minUses > 1 && `store a file from request ${minUses} on`,
    tier.collapse && 'collapse requests for a file that is being fetched',
    tier.useStale && 'serve an expired copy while it is refreshed',
    tier.revalidate && 'revalidate expired files',
    sliceSize && `fetch and store ranges in slices of ${size(sliceSize)}`,
    cacheKey && `leave the token out of the cache key. ${TOKEN_OUT_OF_KEY}`,
    ...longer.map(
      ({ match, maxAge }) => `keep ${match} for ${duration(maxAge)}. ${LONGER_LIFETIME}`,
    ),
    `(name the server, ${Object.keys(DIALECTS).join(' or ')}, to get its own lines)`,
  ];
  return lines.filter((line) => typeof line === 'string').map((line) => `# ${line}`);
};
