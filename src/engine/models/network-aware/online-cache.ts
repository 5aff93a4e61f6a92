import type { Estimator } from '../../network/bandwidth-estimator.js';
import type { Connection } from '../../network/joint-delivery.js';
import { Cache } from '../../policies/cache.js';
import { LearningCache, ruleOf } from '../../policies/prefixes/rules.js';
import type { Catalogue } from '../../workload/catalogue.js';
import type { Params } from './params.js';

/** What a simulation needs of a cache. */
export interface EdgeCache {
  /** The bytes held of each video. */
  readonly prefixes: Float64Array;
  /** Called after each request is served, unless the contents are fixed. */
  readonly update?: (video: number, connection: Connection, originBytes: number) => void;
}

export function onlineCache(params: Params, catalogue: Catalogue, estimate: Estimator): EdgeCache {
  const { policy, cacheSize } = params;
  if (policy.name === 'lru') return lruCache(cacheSize, catalogue.sizes);
  const rule = ruleOf(policy.name, catalogue, params);
  const cache = new LearningCache(rule, cacheSize, catalogue.count);
  return {
    prefixes: cache.prefixes,
    update: (video, connection, originBytes) =>
      cache.learn(video, estimate(video, connection, originBytes)),
  };
}

function lruCache(capacity: number, sizes: Float64Array): EdgeCache {
  const prefixes = new Float64Array(sizes.length);
  const cache = new Cache({
    policy: { name: 'lru' },
    capacity,
    objectCount: sizes.length,
    onEvict: (video) => (prefixes[video] = 0),
  });
  return {
    prefixes,
    update(video) {
      if (!cache.lookup(video) && cache.insert(video, sizes[video])) prefixes[video] = sizes[video];
    },
  };
}
