// Requests a second through tiers of HTTP caches, what they allocate, and the memory of many edges.
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { Random } from '../src/engine/core/random.js';
import { Inputs, TraceRef } from '../src/engine/core/trace-ref.js';
import type { RequestTrace } from '../src/engine/core/trace.js';
import { cdn } from '../src/engine/models/cdn/index.js';
import { parseInput } from '../src/engine/schema/validation.js';
import { bigLog } from './big-traces.js';
import { cpuSeconds, report, reportTurns } from './harness.js';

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

const REQUESTS = 2_000_000;

/** With times to the millisecond, as a server logs them. */
function logOf(requests: number): RequestTrace {
  const log = bigLog(requests, 100_000);
  return { ...log, times: Float64Array.from(log.times, (_, row) => row / 1000) };
}

const [log, half] = [logOf(REQUESTS), logOf(REQUESTS / 2)];

function show(name: string, written: object, atLeast?: number): void {
  const [run, halfRun] = [runOf(log, written), runOf(half, written)];
  const rates = [0, 1, 2].map(() => REQUESTS / 1e6 / cpuSeconds(run, 1));
  reportTurns({ name, unit: 'million/s', atLeast }, rates);
  // A run's set-up and report allocate the same however long it is.
  halfRun();
  const value = (allocatedBy(run) - allocatedBy(halfRun)) / (REQUESTS / 2);
  report({ name: '  allocated for each further request', value, unit: 'bytes', atMost: 1 });
}

const edge = { cacheSize: '1GB', collapse: true };
const shield = { cacheSize: '4GB', collapse: true };
show('one tier with lifetimes and collapsing', { edge }, 4);
show('the same as nginx', { edge: { ...edge, server: 'nginx' } }, 4);
show('the same as Varnish', { edge: { ...edge, server: 'varnish' } }, 4);
show('two tiers', { edge, shield }, 2);
show('two tiers, with 8 edges', { edge: { ...edge, caches: 8 }, shield }, 2);

runOf(bigLog(10_000_000, 10_000_000), { edge: { ...edge, server: 'nginx', caches: 200 } })();
const value = process.resourceUsage().maxRSS / 1e6;
report({
  name: '200 edges, 10 million objects, 10 million requests',
  value,
  unit: 'GB',
  atMost: 4,
});
