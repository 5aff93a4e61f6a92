import type { RequestTrace, Trace } from '../../core/trace.js';
import { requestLog, runModel } from '../run-model.testing.js';
import { edge } from './index.js';

export const MB = 1e6;
/** At this rate a megabyte plays for a second. */
export const RATE = 8e6;

export const run = (params: object, seed = 1, traces: Record<string, Trace> = {}) =>
  runModel(edge, params, { seed, traces });

/** Runs rows of time, object and megabytes, with the log's optional columns as plain lists. */
export function runLog(
  rows: [time: number, object: number, megabytes: number][],
  params: object = {},
  columns: Partial<Record<keyof RequestTrace, number[]>> = {},
  traces: Record<string, Trace> = {},
) {
  const optional = Object.entries(columns).map(([key, list]) => [key, Float64Array.from(list)]);
  const log = {
    ...requestLog(rows.map(([time, object, megabytes]) => [time, object, megabytes * MB])),
    ...Object.fromEntries(optional),
  };
  const rate = 'layerRates' in params ? {} : { objectRate: RATE };
  return run({ workload: { trace: 'log' }, ...rate, ...params }, 1, { log, ...traces });
}
