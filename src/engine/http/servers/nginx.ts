import { ideal } from './ideal.js';
import type { Server } from './server.js';

/** The proxy cache of nginx 1.22, with its slice module. */
export const nginx: Server = {
  ...ideal,
  name: 'nginx',
  settings: [
    'inactive',
    'minUses',
    'collapse',
    'useStale',
    'revalidate',
    'sliceSize',
    'evictEvery',
  ],
  defaults: { ...ideal.defaults, inactive: 600, evictEvery: 10 },
  overhead: 500,
  blockSize: 4096,
  // manager_files and manager_sleep.
  evictionBatch: { objects: 100, pause: 0.05 },
  evictsCounts: true,
  wholeSeconds: true,
  readsAge: false,
  sendsAge: 'received',
  storesExpired: false,
  // proxy_cache_lock_timeout and proxy_cache_lock_age are both 5 s.
  lock: { poll: 0.5, timeout: 5 },
  logsFirstSlice: true,
};
