// The registry: one line a server.
export { ideal } from './ideal.js';
export { nginx } from './nginx.js';
export { varnish } from './varnish.js';
