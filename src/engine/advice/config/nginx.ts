import type { CacheKey } from '../settings.js';
import {
  binarySize,
  escapeDots,
  globPattern,
  LONGER_LIFETIME,
  TOKEN_OUT_OF_KEY,
  wholeTime,
  type Dialect,
} from './dialect.js';

/** nginx's documentation gives about 8,000 keys a megabyte; half of that leaves room. */
const KEYS_PER_MIB = 4000;

/** Lines for the `http` block. */
export const nginx: Dialect = ({ tier, role, objects, longer, cacheKey }) => {
  const { cacheSize, inactive, minUses = 1, collapse, useStale, revalidate, sliceSize } = tier;
  const zone = `video_${role}`;
  const store = [
    `proxy_cache_path /var/cache/nginx/${zone} levels=1:2`,
    `keys_zone=${zone}:${Math.max(10, Math.ceil((objects * minUses) / KEYS_PER_MIB))}m`,
    cacheSize !== undefined && `max_size=${binarySize(cacheSize)}`,
    inactive !== undefined && `inactive=${wholeTime(inactive)}`,
  ];
  const { maps, key } = cacheKey ? keyWithout(cacheKey, role) : { maps: [], key: '$request_uri' };
  const lines = [
    `${store.filter(Boolean).join(' ')};`,
    `proxy_cache ${zone};`,
    collapse && 'proxy_cache_lock on;',
    useStale && 'proxy_cache_use_stale updating;',
    revalidate && 'proxy_cache_revalidate on;',
    minUses > 1 && `proxy_cache_min_uses ${minUses};`,
    sliceSize && `slice ${binarySize(sliceSize)};`,
    sliceSize && 'proxy_set_header Range $slice_range;',
    sliceSize && '# Any proxy_cache_valid must list 206 too.',
    cacheKey && `# ${TOKEN_OUT_OF_KEY}`,
    ...maps,
    (cacheKey ?? sliceSize) &&
      `proxy_cache_key $scheme$proxy_host${key}${sliceSize ? '$slice_range' : ''};`,
  ];
  const locations = longer.flatMap(({ match, maxAge }) => [
    `    location ~ "${globPattern(match)}$" {`,
    '        proxy_ignore_headers Cache-Control Expires;',
    `        proxy_cache_valid 200 206 ${wholeTime(maxAge)};`,
    '    }',
  ]);
  const server = [
    `# ${LONGER_LIFETIME}`,
    'server {',
    '    # Put these in your own server, each with your proxy_pass.',
    ...locations,
    '}',
  ];
  return [...lines.filter((line) => typeof line === 'string'), ...(longer.length ? server : [])];
};

/** A chain of maps, each of which takes one token out of the path or the query. */
function keyWithout(cacheKey: CacheKey, role: string): { maps: string[]; key: string } {
  const maps: string[] = [];
  const cut = (from: string, pattern: string): string => {
    const to = `$${role}_key_${maps.length + 1}`;
    maps.push(`map ${from} ${to} { "~${pattern}" $1$2; default ${from}; }`);
    return to;
  };
  const path = cacheKey.dropPath
    .toSorted((a, b) => b - a)
    .reduce((from, part) => cut(from, `^((?:/[^/]*){${part - 1}})/[^/]*(/.*)$`), '$uri');
  const query = cacheKey.dropParams.reduce(
    (from, name) => cut(from, `^((?:.*&)?)${escapeDots(name)}=[^&]*&?(.*)$`),
    '$args',
  );
  return { maps, key: `${path}?${query}` };
}
