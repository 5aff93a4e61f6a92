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

/** Past this, a cache is taken to be on disk. */
const MOST_IN_MEMORY = 256e9;

/** VCL, below the flags that varnishd is started with. */
export const varnish: Dialect = ({ tier: { cacheSize, grace, collapse }, longer, cacheKey }) => {
  const store = (cacheSize ?? 0) > MOST_IN_MEMORY ? 'file,/var/lib/varnish/video.bin' : 'malloc';
  const response = [
    ...(grace === undefined ? [] : [`set beresp.grace = ${wholeTime(grace)};`]),
    ...(longer.length > 0 ? [`# ${LONGER_LIFETIME}`] : []),
    ...longer.map(
      ({ match, maxAge }) =>
        `if (beresp.status == 200 && bereq.url ~ "${globPattern(match)}(\\?|$)") ` +
        `{ set beresp.ttl = ${wholeTime(maxAge)}; }`,
    ),
  ];
  return [
    ...(cacheSize === undefined
      ? []
      : [`# Start it with: varnishd -s ${store},${binarySize(cacheSize)}`]),
    ...(collapse ? ['# Varnish collapses requests unless req.hash_ignore_busy is set.'] : []),
    ...subroutine('vcl_hash', cacheKey ? hashWithout(cacheKey) : []),
    ...subroutine('vcl_backend_response', response),
  ];
};

function subroutine(name: string, body: string[]): string[] {
  return body.length > 0 ? [`sub ${name} {`, ...body.map((line) => `    ${line}`), '}'] : [];
}

function hashWithout({ dropParams, dropPath }: CacheKey): string[] {
  const patterns = [
    ...dropPath.toSorted((a, b) => b - a).map((part) => `^((?:/[^/?]*){${part - 1}})/[^/?]*(?=/)`),
    ...dropParams.map((name) => `([?&])${escapeDots(name)}=[^&]*&?`),
  ];
  const url = patterns.reduce((from, pattern) => `regsub(${from}, "${pattern}", "\\1")`, 'req.url');
  return [
    `# ${TOKEN_OUT_OF_KEY}`,
    `hash_data(${url});`,
    'hash_data(req.http.host);',
    'return (lookup);',
  ];
}
