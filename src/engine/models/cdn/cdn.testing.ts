import { Random } from '../../core/random.js';
import type { RequestTrace } from '../../core/trace.js';
import { Outcome } from '../../http/outcome.js';
import { parseInput } from '../../schema/validation.js';
import { requestLog, runModel } from '../run-model.testing.js';
import { cdn } from './index.js';
import { measureLog } from './log/measure-log.js';
import { fields } from './params.js';

/** A log from rows of time, path and bytes, with any other columns. */
export function namedLog(
  rows: (readonly [number, string, number?])[],
  more: Partial<RequestTrace> = {},
): RequestTrace {
  const names = [...new Set(rows.map(([, name]) => name))];
  const objects = new Map(names.map((name, object) => [name, object]));
  let end = 0;
  return {
    ...requestLog(rows.map(([time, name, size = 100]) => [time, objects.get(name) ?? 0, size])),
    nameBytes: new TextEncoder().encode(names.join('')),
    nameEnds: Uint32Array.from(names, (name) => (end += name.length)),
    ...more,
  };
}

export const runOn = (log: RequestTrace, params: object = {}) =>
  runModel(cdn, { workload: { trace: 'log' }, ...params }, { traces: { log } });

/** The metrics and details, and each row's outcome by name. No setting is refused. */
export function play(log: RequestTrace, params: object = {}) {
  const measured = measureLog(log, parseInput(fields, params), new Random(1));
  const outcomes = Array.from(measured.played.outcomes, (outcome) => Object.keys(Outcome)[outcome]);
  return { ...measured, outcomes };
}
