import { basename } from 'node:path';
import type { Advice } from '../../engine/advice/advice.js';
import { advise } from '../../engine/advice/advise.js';
import { readAdviceRequest } from '../../engine/advice/request.js';
import { InputError } from '../../engine/core/input-error.js';
import { withSource } from '../../engine/core/trace-source.js';
import type { RequestTrace } from '../../engine/core/trace.js';
import { parseInput } from '../../engine/schema/validation.js';
import { readerOptionsSchema } from '../../formats/options.js';
import { readTraceFiles } from '../../formats/read-file.js';
import { readLimits } from '../../platform/read-limits.js';

/** Reads the log that a request names, here, and advises on it. */
export async function adviseOnFiles(written: unknown): Promise<Advice> {
  const request = readAdviceRequest(written);
  const { source } = request.trace;
  if (typeof source === 'string') throw InputError.at('trace', 'expected {"file": "…"}');
  const { file, ...options } = source;
  const paths = [file].flat();
  const { trace, format, summary } = await readTraceFiles(
    paths,
    'requests',
    parseInput(readerOptionsSchema, options),
    readLimits(process.env),
  );
  const name =
    paths.length > 3
      ? `${basename(paths[0])} and ${paths.length - 1} more`
      : paths.map((path) => basename(path)).join(', ');
  return advise(request, withSource(trace as RequestTrace, { name, format, summary }));
}
