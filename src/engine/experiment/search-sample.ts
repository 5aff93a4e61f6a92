import { findTraceRefs, Inputs } from '../core/trace-ref.js';
import type { RequestTrace, Trace } from '../core/trace.js';
import type { Model } from '../models/model.js';
import { sampleFiles } from '../workload/sample-files.js';

/** A shorter log is quick enough as it is. */
const LARGE_LOG = 1_000_000;
const SAMPLE_REQUESTS = 100_000;
const SAMPLE_FILES = 2000;
const RATES = [0.01, 0.02, 0.05, 0.1];

const lastSamples = new WeakMap<RequestTrace, RequestTrace>();

/** The share of its log's objects on which a search may try these parameters, if on any. */
export function searchSampleRate(
  model: Model,
  params: unknown,
  inputs: Inputs,
): number | undefined {
  const use =
    model.searchesOnSample?.(params) &&
    findTraceRefs(params).find(({ ref }) => ref.kind === 'requests');
  if (!use) return undefined;
  const {
    times,
    sampleRate,
    objectCount,
    fileCount = objectCount,
  } = inputs.trace(use.ref) as RequestTrace;
  if (sampleRate < 1 || times.length < LARGE_LOG) return undefined;
  return RATES.find(
    (rate) => rate * times.length >= SAMPLE_REQUESTS && rate * fileCount >= SAMPLE_FILES,
  );
}

/** The inputs of these parameters, with a sample in place of their log. */
export function sampledInputs(params: unknown, inputs: Inputs, rate: number): Inputs {
  const traces = findTraceRefs(params).map(({ ref }): [string, Trace] => {
    const trace = inputs.trace(ref);
    if (trace.kind !== 'requests') return [ref.key, trace];
    const last = lastSamples.get(trace);
    const sample = last?.sampleRate === rate ? last : sampleFiles(trace, rate);
    lastSamples.set(trace, sample);
    return [ref.key, sample];
  });
  return Object.assign(new Inputs(new Map(traces)), { wantsIntervals: false });
}
