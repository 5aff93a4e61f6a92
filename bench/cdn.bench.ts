// Requests a second through tiers of HTTP caches, what they allocate, and the memory of many edges.
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { Random } from '../src/engine/core/random.js';
import { Inputs, TraceRef } from '../src/engine/core/trace-ref.js';
import type { RequestTrace } from '../src/engine/core/trace.js';
import { cdn } from '../src/engine/models/cdn/index.js';
import { parseInput } from '../src/engine/schema/validation.js';
import { bigLog } from './big-traces.js';
import { cpuSeconds, report } from './harness.js';

const origin = { fetchTime: '200ms', maxAge: '10min' };

function runOf(log: RequestTrace, written: object): () => unknown {
  const inputs = new Inputs(new Map([[new TraceRef('requests', 'log').key, log]]));
  const params = parseInput(cdn.params, { workload: { trace: 'log' }, origin, ...written });
  return () => cdn.run(params, inputs, new Random(1));
}

/** Bytes put on the heap while `work` runs, whether or not they are collected. */
function allocatedBy(work: () => unknown): number {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  work();
  const grown = getHeapStatistics().used_heap_size - before;
  return (profiler.stop()?.statistics ?? []).reduce(
    (bytes, { beforeGC, afterGC }) =>
      bytes + beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
    grown,
  );
}

function show(name: string, log: RequestTrace, written: object, atLeast?: number): void {
  const run = runOf(log, written);
  const requests = log.times.length;
  report({ name, value: requests / 1e6 / cpuSeconds(run, 3), unit: 'million/s', atLeast });
  report({ name: '  allocated', value: allocatedBy(run) / requests, unit: 'bytes/request' });
}

const small = bigLog(2_000_000, 100_000);
const edge = { cacheSize: '1GB', collapse: true };
const shield = { cacheSize: '4GB', collapse: true };
show('one tier with lifetimes and collapsing, 100,000 objects', small, { edge }, 4);
show('the same as nginx', small, { edge: { ...edge, server: 'nginx' } }, 4);
show('the same as Varnish', small, { edge: { ...edge, server: 'varnish' } }, 4);
show('two tiers', small, { edge, shield }, 2);
show('two tiers, with 8 edges', small, { edge: { ...edge, caches: 8 }, shield }, 2);

runOf(bigLog(10_000_000, 10_000_000), { edge: { ...edge, server: 'nginx', caches: 200 } })();
const value = process.resourceUsage().maxRSS / 1e6;
report({
  name: '200 edges, 10 million objects, 10 million requests',
  value,
  unit: 'GB',
  atMost: 4,
});
