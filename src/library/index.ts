// What `import … from 'reelsim'` gives. Every name here is a promise: see docs/library.md.
export { advise } from './advise.js';
export { readTrace, type ReadOptions, type Trace } from './read-trace.js';
export { run, type Point, type Result, type RunOptions } from './run.js';

export type { Advice } from '../engine/advice/advice.js';
export type { InputError } from '../engine/core/input-error.js';
export type { Summary } from '../engine/statistics/summary.js';
export type * from './schema-types.js';
