import type { z } from 'zod';
import type { Unit } from '../core/format.js';
import type { JsonObject } from '../core/json.js';
import type { Random } from '../core/random.js';
import type { Inputs } from '../core/trace-ref.js';
import type { Warning } from '../core/warning.js';

export interface MetricDefinition {
  readonly unit: Unit;
  /** Where the best point and a Pareto front lie, unless the user says. */
  readonly better: 'more' | 'less';
  readonly description: string;
  /** Shown in tables by default. The first such metric is the default of a chart. */
  readonly headline?: boolean;
}

export interface RunOutput<Metric extends string = string> {
  /** Finite numbers. A metric that does not apply to the parameters is left out. */
  readonly metrics: Partial<Record<Metric, number>>;
  /** What is not a single number. A model bounds its size: see `MAX_DETAIL_ROWS`. */
  readonly details?: JsonObject;
  /** Where a metric is estimated from a sampled log: what holds the whole log's 95 times in 100. */
  readonly intervals?: Partial<Record<Metric, readonly [low: number, high: number]>>;
  /** The best that any cache could do, since each object's first request must miss. */
  readonly ceilings?: Partial<Record<Metric, number>>;
  readonly warnings?: readonly Warning[];
}

/** The longest list that `details` should hold. */
export const MAX_DETAIL_ROWS = 100_000;

/** Everything the service, the command line and the reference pages know about a model. */
export interface Model<Params = unknown, Metric extends string = string> {
  readonly name: string;
  readonly description: string;
  /** Checked at every point before any runs, so its refinements should be cheap. */
  readonly params: z.ZodType<Params>;
  readonly metrics: Readonly<Record<Metric, MetricDefinition>>;
  /** Set if it uses only a log's times, objects and sizes, so that a caller need load no more. */
  readonly ignoresNames?: boolean;
  /** Set if it decides for itself which of its traces' warnings to pass on. */
  readonly ownsReaderWarnings?: boolean;
  /** Whether a search gains by trying these parameters on a sample of a large log. */
  searchesOnSample?(params: Params): boolean;
  /** A first scenario, which needs no trace and runs within seconds. */
  readonly example: {
    readonly params: JsonObject;
    readonly sweep?: JsonObject;
    readonly replications?: number;
  };
  /**
   * One replication. Throws an InputError for a fault that only shows with the traces in hand. A
   * model that simulates many times calls `beforeRun` each time, so that its host can pause it.
   */
  run(
    params: Params,
    inputs: Inputs,
    random: Random,
    beforeRun?: () => void,
  ): RunOutput<NoInfer<Metric>>;
}

export function defineModel<Params, Metric extends string>(
  model: Model<Params, Metric>,
): Model<Params, Metric> {
  return model;
}

/** The model's example as a whole scenario document. */
export function exampleScenario({ name, example }: Model): JsonObject {
  return { name: `${name}-example`, model: name, ...example };
}

/** A column of a table in `details`. `Array.from` takes several times as long. */
export function column<Value>(rows: number, valueAt: (row: number) => Value): Value[] {
  const values = new Array<Value>(rows);
  for (let row = 0; row < rows; row++) values[row] = valueAt(row);
  return values;
}
