import type { Inputs } from '../../core/trace-ref.js';
import type { NumberColumn, RequestTrace } from '../../core/trace.js';
import { type StackDistances, stackDistances } from '../../policies/lru-curve.js';
import type { ReplayParams } from './params.js';
import type { Player } from './replay.js';

/** The pass takes as long as about four runs, and 8 bytes a request. It is not worth so few. */
const FEW_RUNS = 4;
/** The start of a log shows whether its objects change size as a matter of course. */
const JUDGED_ROWS = 50_000;

interface History {
  readonly log: RequestTrace;
  readonly countsObjects: boolean;
  runs: number;
  /** Null once it is known that there will be none. */
  pass?: StackDistances | null;
}

/** By the memory of a log's objects, since each run makes its own view of a log that is cut short. */
const histories = new WeakMap<ArrayBufferLike, History>();

/** Plays LRU from the log's stack distances, wherever that is quicker and gives the same counts. */
export function onePassPlayer(
  params: ReplayParams,
  log: RequestTrace,
  inputs: Inputs,
): Player | undefined {
  const { policy, admission, cacheSize, cacheObjects } = params;
  if (policy.name !== 'lru' || admission.name !== 'all') return undefined;
  const countsObjects = cacheObjects !== undefined;
  const history = historyOf(log, countsObjects);
  const capacities = inputs.valuesTried(countsObjects ? 'cacheObjects' : 'cacheSize');
  // A synthetic log is drawn anew for each replication, so it must first be seen to come back.
  const isKept = params.workload.trace !== undefined || history.runs > 0;
  const pays = ++history.runs > FEW_RUNS || (isKept && capacities > FEW_RUNS);
  if (pays && history.pass === undefined) history.pass = passOver(log, countsObjects);
  const { pass } = history;
  const capacity = cacheSize ?? cacheObjects ?? 0;
  if (!pass || capacity < pass.exactFrom) return undefined;
  return (from, to) => tally(pass.distances, log.sizes, capacity, from, to);
}

function tally(
  distances: Float64Array,
  sizes: NumberColumn,
  capacity: number,
  from: number,
  to: number,
): ReturnType<Player> {
  // Declared one by one: taken out of an array, each sum would be boxed anew at every row.
  let hits = 0;
  let hitBytes = 0;
  let requestedBytes = 0;
  for (let row = from; row < to; row++) {
    // A number, since the processor would guess a branch wrong as often as not.
    const hit = Number(distances[row] <= capacity);
    hits += hit;
    hitBytes += hit * sizes[row];
    requestedBytes += sizes[row];
  }
  const writtenBytes = requestedBytes - hitBytes;
  return { requests: to - from, hits, requestedBytes, hitBytes, writtenBytes };
}

function historyOf(log: RequestTrace, countsObjects: boolean): History {
  const known = histories.get(log.objects.buffer);
  const isSame = (column: 'objects' | 'sizes'): boolean =>
    (['buffer', 'byteOffset', 'length'] as const).every(
      (part) => known?.log[column][part] === log[column][part],
    );
  if (known?.countsObjects === countsObjects && isSame('objects') && isSame('sizes')) return known;
  const history = { log, countsObjects, runs: 0 };
  histories.set(log.objects.buffer, history);
  return history;
}

function passOver(log: RequestTrace, countsObjects: boolean): StackDistances | null {
  if (!countsObjects && sizesChange(log)) return null;
  try {
    return stackDistances(log, { countsObjects });
  } catch {
    // A worker refuses memory past its limit, and a plain run may still fit.
    return null;
  }
}

/** Where they do, the pass is exact only for a cache that hardly evicts. */
function sizesChange({ objects, sizes }: RequestTrace): boolean {
  const sizeOf = new Map<number, number>();
  return objects.subarray(0, JUDGED_ROWS).some((object, row) => {
    const before = sizeOf.get(object) ?? sizes[row];
    sizeOf.set(object, before);
    return before !== sizes[row];
  });
}
