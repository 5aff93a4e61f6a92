// Requests a second for each policy. All run in this one thread, as they do in a sweep.
import { Random } from '../src/engine/core/random.js';
import { Inputs, TraceRef } from '../src/engine/core/trace-ref.js';
import type { RequestTrace } from '../src/engine/core/trace.js';
import { parseInput } from '../src/engine/schema/validation.js';
import { replay } from '../src/engine/models/replay/index.js';
import * as policies from '../src/engine/policies/eviction/index.js';
import { stackDistances } from '../src/engine/policies/lru-curve.js';
import { bigLog } from './big-traces.js';
import { cpuSeconds, report } from './harness.js';

const NAMES = Object.values(policies).map(({ options }) => options.shape.name.value);

/** One replay with a cache of about a tenth of the catalogue. */
function replayOf(log: RequestTrace, policy: string): () => unknown {
  const inputs = new Inputs(new Map([[new TraceRef('requests', 'log').key, log]]));
  const cacheSize = log.objectCount * 10_000;
  const params = parseInput(replay.params, { workload: { trace: 'log' }, policy, cacheSize });
  return () => replay.run(params, inputs, new Random(1));
}

const small = bigLog(1_000_000, 100_000);
const big = bigLog();

// The compiler has met every policy before any is timed.
for (const policy of NAMES) replayOf(small, policy)();

// Three rounds after the first and no more, since a fifth run of LRU would take the one pass.
for (const policy of NAMES) {
  report({
    name: `${policy}: 10 million requests over 1 million objects`,
    value: big.objects.length / 1e6 / cpuSeconds(replayOf(big, policy), 3),
    unit: 'million/s',
    atLeast: policy === 'lru' ? 15 : undefined,
  });
}

report({
  name: "LRU's stack distances, for every size at once",
  value: big.objects.length / 1e6 / cpuSeconds(() => stackDistances(big), 3),
  unit: 'million/s',
});
