import { read } from '../../formats/read.testing.js';
import { exampleLog, type ExampleLog } from '../../reference/example-log.js';
import { withSource } from '../core/trace-source.js';
import { advise } from './advise.js';
import { readAdviceRequest } from './request.js';

export type Row = Record<string, string | number>;

/** The rows of a small made-up log, written by a cache with these settings. */
export function rowsOf(cache: ExampleLog['cache'], more: ExampleLog = {}): Row[] {
  const text = exampleLog({ cache, viewings: 120, liveViewers: 0, ...more });
  return JSON.parse(`[${text.trim().replaceAll('\n', ',')}]`);
}

export async function traceOf(rows: Row[], options = {}) {
  const parsed = await read('requests', rows.map((row) => JSON.stringify(row)).join('\n'), options);
  return withSource(parsed.trace, {
    name: 'night',
    format: parsed.format,
    summary: parsed.summary,
  });
}

export async function adviceOn(rows: Row[], request = {}, options = {}) {
  const trace = await traceOf(rows, options);
  const advice = advise(readAdviceRequest({ trace: 'night', ...request }), trace);
  return { ...advice, trace, codes: advice.warnings.map(({ code }) => code) };
}
