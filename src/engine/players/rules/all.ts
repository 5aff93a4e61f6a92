// The registry: one line a rule.
export { bola } from './bola.js';
export { dynamic } from './dynamic.js';
export { throughput } from './throughput.js';
