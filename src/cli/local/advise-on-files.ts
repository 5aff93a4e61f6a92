import { basename } from 'node:path';
import type { Advice } from '../../engine/advice/advice.js';
import { advise } from '../../engine/advice/advise.js';
import { tokensDropped } from '../../engine/advice/doubts.js';
import { readAdviceRequest } from '../../engine/advice/request.js';
import { InputError } from '../../engine/core/input-error.js';
import { TraceRef } from '../../engine/core/trace-ref.js';
import { withSource } from '../../engine/core/trace-source.js';
import type { RequestTrace } from '../../engine/core/trace.js';
import { parseInput } from '../../engine/schema/validation.js';
import type { FoundTokens } from '../../engine/workload/find-tokens.js';
import { readerOptionsSchema, type ReaderOptions } from '../../formats/options.js';
import { readTraceFiles } from '../../formats/read-file.js';
import type { ParsedTrace } from '../../formats/read-trace.js';
import { STANDARD_INPUT } from '../../formats/standard-input.js';
import { readLimits } from '../../platform/read-limits.js';

/** A log that would take more memory than this is sampled as it is read. */
const MOST_BYTES = 600e6;
const NAMES_SHOWN = 3;

/** Reads the log that a request names, here, and advises on it. */
export async function adviseOnFiles(written: unknown): Promise<Advice> {
  const request = readAdviceRequest(written);
  const { source } = request.trace;
  if (typeof source === 'string') throw InputError.at('trace', 'expected {"file": "…"}');
  const { file, ...given } = source;
  const paths = [file].flat();
  const options = parseInput(readerOptionsSchema, given);
  const read = (more: ReaderOptions): Promise<ParsedTrace> =>
    readTraceFiles(paths, 'requests', { ...more, ...options }, readLimits(process.env));

  const bound = options.sample === undefined ? { sampleBeyond: MOST_BYTES } : {};
  let parsed = await read(bound);
  let summary = parsed.briefSummary();
  let tokens = summary.tokens as FoundTokens | undefined;
  // A sample is taken by URL, so it must be taken again without the token to keep files whole.
  if (tokens && isSampled(parsed) && !paths.includes(STANDARD_INPUT)) {
    parsed = await read({ ...bound, ...optionsFor(tokens) });
    summary = parsed.briefSummary();
  } else tokens = undefined;

  const { format } = parsed;
  const log = parsed.trace as RequestTrace;
  const warnings = [...(tokens ? [tokensDropped(tokens)] : []), ...(summary.warnings as string[])];
  const asRead = {
    ...(tokens && optionsFor(tokens)),
    ...(isSampled(parsed) && { sample: log.sampleRate }),
  };
  return advise(
    { ...request, trace: new TraceRef('requests', { file, ...asRead, ...given }) },
    withSource(log, { name: nameOf(paths), format, summary: { ...summary, warnings } }),
  );
}

const isSampled = ({ trace }: ParsedTrace): boolean => (trace as RequestTrace).sampleRate < 1;

function optionsFor({ dropParams, dropPath }: FoundTokens): ReaderOptions {
  return { ...(dropParams.length > 0 && { dropParams }), ...(dropPath.length > 0 && { dropPath }) };
}

function nameOf(paths: readonly string[]): string {
  const names = paths.map((path) => (path === STANDARD_INPUT ? 'standard input' : basename(path)));
  return names.length > NAMES_SHOWN ? `${names[0]} and ${names.length - 1} more` : names.join(', ');
}
