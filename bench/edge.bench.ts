// Requests a second through the whole edge, as more of its parts are switched on.
import { Random } from '../src/engine/core/random.js';
import { Inputs, TraceRef } from '../src/engine/core/trace-ref.js';
import type { RequestTrace } from '../src/engine/core/trace.js';
import { parseInput } from '../src/engine/schema/validation.js';
import { edge } from '../src/engine/models/edge/index.js';
import { bigLog } from './big-traces.js';
import { cpuSeconds, report } from './harness.js';

const small = bigLog(1_000_000, 100_000);
const big = bigLog();

/** Millions of object or segment requests a second, with caches of a tenth of the catalogue. */
function speed(log: RequestTrace, written: object = {}): number {
  const inputs = new Inputs(new Map([[new TraceRef('requests', 'log').key, log]]));
  const base = { workload: { trace: 'log' }, cacheSize: log.objectCount * 10_000 };
  const params = parseInput(edge.params, { ...base, ...written });
  let requests = 0;
  const seconds = cpuSeconds(() => {
    requests = edge.run(params, inputs, new Random(1)).metrics.segmentRequests ?? 0;
  }, 3);
  return requests / 1e6 / seconds;
}

function show(name: string, value: number, atLeast?: number): void {
  report({ name, value, unit: 'million/s', atLeast });
}

show('whole objects, one proxy: 1 million requests', speed(small), 1);
show('whole objects, one proxy: 10 million requests', speed(big), 1);

const cluster = { proxies: 8, cacheSize: '250MB', originLink: '350Mbit/s' };
const hashed = { ...cluster, routing: 'hash', failures: [{ at: 300, duration: 200 }] };
show('whole objects, 8 proxies by hash, origin link, a failure', speed(small, hashed), 1);
show('the same with 4 disks in each proxy', speed(small, { ...hashed, disks: 4, disk: 'hdd' }));
show(
  'segments of a rendezvous layout on 8 proxies, with peer links',
  speed(small, { ...cluster, layout: 'rendezvous', segmentSize: '50kB', peerLink: '50Mbit/s' }),
);
