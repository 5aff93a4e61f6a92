// The registry: one line a model.
export * from './cdn/index.js';
export * from './cluster/index.js';
export * from './disk-admission/index.js';
export * from './disk-cache/index.js';
export * from './disk-placement/index.js';
export * from './edge/index.js';
export * from './layered/index.js';
export * from './network-aware/index.js';
export * from './replay/index.js';
