import type { RequestTrace } from '../../../core/trace.js';
import { withoutTokens, type Tokens } from '../../../workload/object-names.js';

const last = new WeakMap<RequestTrace, { key: string; keyed: RequestTrace }>();

/** A log as caches with this key see it. The last is kept, since most runs want the same one. */
export function keyedLog(log: RequestTrace, cacheKey: Tokens | undefined): RequestTrace {
  if (!cacheKey) return log;
  const key = JSON.stringify(cacheKey);
  let known = last.get(log);
  if (known?.key !== key) last.set(log, (known = { key, keyed: withoutTokens(log, cacheKey) }));
  return known.keyed;
}
