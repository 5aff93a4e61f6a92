import { basename } from 'node:path';
import { InputError } from '../../engine/core/input-error.js';
import type { FoundTraceRef } from '../../engine/core/trace-ref.js';
import { withSource } from '../../engine/core/trace-source.js';
import type { Trace } from '../../engine/core/trace.js';
import type { Plan } from '../../engine/experiment/plan.js';
import { readLimits } from '../../platform/read-limits.js';
import { locateTraceFile } from '../scenario-file.js';

interface Loading {
  /** Files are relative to this one, or else to the working directory. */
  readonly scenarioPath?: string;
  /** Traces that are in memory already. */
  readonly named?: ReadonlyMap<string, Trace>;
  readonly threads?: number;
  readonly ignoresNames?: boolean;
}

export const nameOfFiles = (paths: readonly string[]): string =>
  paths.map((path) => basename(path)).join(', ');

/** Checks every point of the plan, and gives its traces under the keys of their references. */
export async function loadTraces(plan: Plan, how: Loading): Promise<Map<string, Trace>> {
  const traces = new Map<string, Trace>();
  const { ignoresNames } = plan.model;
  for (const use of plan.validate()) {
    traces.set(use.ref.key, await loadTrace(use, { ...how, ignoresNames }));
  }
  return traces;
}

export async function loadTrace(
  { ref, path: field }: FoundTraceRef,
  { scenarioPath = '.', named, threads, ignoresNames }: Loading,
): Promise<Trace> {
  if (typeof ref.source === 'string') {
    const held = named?.get(ref.source);
    if (held?.kind === ref.kind) return held;
    const fault = held
      ? `is a ${held.kind} trace; expected ${ref.kind}`
      : 'names a trace on a server; give {"file": "…"} here, or use reelsim submit';
    throw InputError.at(field, `${JSON.stringify(ref.source)} ${fault}`);
  }
  const { file } = ref.source;
  const { paths, options } = locateTraceFile(scenarioPath, ref.source, field);
  if (ignoresNames) options.dropNames = options.bare = true;
  const { readTraceFiles } = await import('../../formats/read-file.js');
  const parsed = await readTraceFiles(paths, ref.kind, options, readLimits(process.env), {
    threads,
  }).catch((error: Error) => {
    // A scenario may name several traces, and the reader knows of only one.
    throw error instanceof InputError
      ? InputError.at(`${field} (${[file].flat().join(', ')})`, error.message)
      : error;
  });
  const { trace, format, remarks: summary } = parsed;
  return withSource(trace, { name: nameOfFiles(paths), format, summary });
}
