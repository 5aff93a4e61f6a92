import { readFile } from 'node:fs/promises';
import { dirname, parse, resolve } from 'node:path';
import { InputError } from '../engine/core/input-error.js';
import { isRecord } from '../engine/core/json.js';
import type { TraceFile } from '../engine/core/trace-ref.js';
import { parseInput } from '../engine/schema/validation.js';
import { Plan } from '../engine/experiment/plan.js';
import { STANDARD_INPUT } from '../formats/standard-input.js';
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

/** Where the files of a trace that a scenario names lie, and how to read them. */
export function locateTraceFile(
  scenarioPath: string,
  { file, ...options }: TraceFile,
  field: string,
): { paths: string[]; options: ReaderOptions } {
  return {
    paths: [file]
      .flat()
      .map((path) => (path === STANDARD_INPUT ? path : resolve(dirname(scenarioPath), path))),
    options: parseInput(readerOptionsSchema, options, field),
  };
}
