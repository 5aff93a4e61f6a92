import { readFile } from 'node:fs/promises';
import { dirname, parse, resolve } from 'node:path';
import { InputError } from '../engine/core/input-error.js';
import { isRecord } from '../engine/core/json.js';
import type { TraceFile } from '../engine/core/trace-ref.js';
import { parseInput } from '../engine/schema/validation.js';
import { Plan } from '../engine/experiment/plan.js';
import { readerOptionsSchema, type ReaderOptions } from '../formats/options.js';
import { parseScenarioText } from '../formats/scenario-text.js';

/** Reads a scenario file. One that has no name takes the file's. */
export async function readScenarioFile(path: string): Promise<Plan> {
  const bytes = await readFile(path).catch((error: NodeJS.ErrnoException) => {
    throw InputError.at(path, error.code === 'ENOENT' ? 'there is no such file' : error.message);
  });
  const document = await parseScenarioText(bytes);
  return new Plan(isRecord(document) ? { name: parse(path).name, ...document } : document);
}

/** Where a trace file that a scenario names lies, and how to read it. */
export function locateTraceFile(
  scenarioPath: string,
  { file, ...options }: TraceFile,
  field: string,
): { path: string; options: ReaderOptions } {
  return {
    path: resolve(dirname(scenarioPath), file),
    options: parseInput(readerOptionsSchema, options, field),
  };
}
