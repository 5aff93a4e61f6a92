import { z } from 'zod';
import { nameOfFiles } from '../cli/local/load-trace.js';
import { InputError } from '../engine/core/input-error.js';
import { withSource } from '../engine/core/trace-source.js';
import { TRACE_KINDS } from '../engine/core/trace.js';
import { parseInput } from '../engine/schema/validation.js';
import { readerOptionsSchema } from '../formats/options.js';
import { readTraceFiles } from '../formats/read-file.js';
import { readTrace as readChunks } from '../formats/read-trace.js';
import { readLimits } from '../platform/read-limits.js';
import { hold } from './plain-json.js';
import type { ReaderOptions, TraceSummaries } from './schema-types.js';

type Kind = keyof TraceSummaries;

/** What `reelsim inspect --json` prints. The object also stands for the trace in a scenario. */
export interface Trace<Of extends Kind = 'requests'> {
  readonly kind: Of;
  readonly format: string;
  readonly summary: TraceSummaries[Of];
}

export type ReadOptions<Of extends Kind = 'requests'> = ReaderOptions & { readonly kind?: Of };

/** Reads files, folders and archives, or bytes, as one trace. */
export async function readTrace<Of extends Kind = 'requests'>(
  source: string | readonly string[] | Uint8Array | AsyncIterable<Uint8Array>,
  options?: ReadOptions<Of>,
): Promise<Trace<Of>> {
  const schema = readerOptionsSchema.extend({ kind: z.enum(TRACE_KINDS).default('requests') });
  const { kind, ...reading } = parseInput(schema, options ?? {});
  const limits = readLimits(process.env);
  const isFiles = typeof source === 'string' || Array.isArray(source);
  const paths = isFiles ? ([source].flat() as string[]) : undefined;
  const { trace, format, summary } = await (paths
    ? readTraceFiles(paths, kind, reading, limits)
    : readChunks(chunksOf(source), kind, reading, limits));
  const name = paths ? nameOfFiles(paths) : 'bytes';
  const read = { kind, format, summary };
  hold(read, name, withSource(trace, { name, format, summary }));
  return read as Trace<Of>;
}

async function* chunksOf(source: unknown): AsyncGenerator<Uint8Array> {
  const isStream = Symbol.asyncIterator in Object(source);
  for await (const chunk of isStream ? (source as AsyncIterable<unknown>) : [source]) {
    if (chunk instanceof Uint8Array) yield chunk;
    else throw InputError.at('source', 'expected paths, bytes, or a stream of bytes');
  }
}
