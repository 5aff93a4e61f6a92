import { defineModel } from '../model.js';
import { metrics } from './metrics.js';
import { params } from './params.js';
import { run } from './run.js';

export const replay = defineModel({
  name: 'replay',
  description: 'Hit ratios of one cache on a request log, by policy, admission filter and size',
  params,
  metrics,
  ignoresNames: true,
  // One pass over the whole log gives plain LRU at every size.
  searchesOnSample: ({ policy, admission }) => policy.name !== 'lru' || admission.name !== 'all',
  example: {
    params: { workload: { objects: 50_000, zipf: 0.9, requests: 300_000 }, warmup: 100_000 },
    sweep: { policy: ['lru', 'sieve', 's3fifo', 'gdsf'], cacheSize: ['1GB', '5GB', '25GB'] },
  },
  run,
});
