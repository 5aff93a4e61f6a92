import { Random } from '../core/random.js';
import { Inputs, TraceRef } from '../core/trace-ref.js';
import type { RequestTrace, Trace } from '../core/trace.js';
import { parseInput } from '../schema/validation.js';
import type { Model } from './model.js';

/** Runs a model once on parameters as a user writes them, with traces by name. */
export function runModel<Params, Metric extends string>(
  model: Model<Params, Metric>,
  params: object,
  { seed = 1, traces = {} as Record<string, Trace> } = {},
) {
  const loaded = Object.entries(traces).map(
    ([name, trace]) => [new TraceRef(trace.kind, name).key, trace] as const,
  );
  const parsed = parseInput(model.params, params, 'params');
  const {
    metrics,
    details = {},
    warnings = [],
    ...rest
  } = model.run(parsed, new Inputs(new Map(loaded)), new Random(seed));
  const codes = warnings.map(({ code }) => code);
  return { ...rest, metrics: metrics as Record<Metric, number>, details, warnings, codes };
}

/** A request log from rows of time, object number and size. */
export function requestLog(rows: [number, number, number][]): RequestTrace {
  return {
    kind: 'requests',
    objectCount: rows.reduce((count, [, object]) => Math.max(count, object + 1), 0),
    sampleRate: 1,
    times: Float64Array.from(rows, (row) => row[0]),
    objects: Int32Array.from(rows, (row) => row[1]),
    sizes: Float64Array.from(rows, (row) => row[2]),
  };
}
