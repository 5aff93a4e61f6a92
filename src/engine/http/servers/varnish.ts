import { ideal } from './ideal.js';
import type { Server } from './server.js';

/** Varnish 7.1 with its built-in VCL. */
export const varnish: Server = {
  ...ideal,
  name: 'varnish',
  settings: ['collapse', 'grace', 'revalidate'],
  defaults: { ...ideal.defaults, collapse: true, grace: 10, revalidate: true },
  overhead: 500,
  // lru_interval.
  moveInterval: 2,
  sendsAge: 'whole',
  storesExpired: false,
  // default_keep is 0.
  dropsExpired: true,
};
