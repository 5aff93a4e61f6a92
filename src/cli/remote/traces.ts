import { formatValue } from '../../engine/core/format.js';
import type { JsonObject } from '../../engine/core/json.js';
import type { TraceKind } from '../../engine/core/trace.js';
import { parseInput } from '../../engine/schema/validation.js';
import { readerOptionsSchema } from '../../formats/options.js';
import type { Trace } from '../../traces/trace.types.js';
import { summaryText } from '../output/summary-text.js';
import { Client } from './client.js';
import type { JsonOption, ListOptions } from './listing.js';
import { fetchList, idOf, print, printList, remove, utc } from './listing.js';
import { uploadTraceAs } from './upload-trace.js';

interface UploadOptions extends JsonOption {
  readonly name: string;
  readonly kind: TraceKind;
}

/** A name stands for the newest trace that has it. */
const traceId = (word: string): Promise<string> =>
  idOf(
    'trace',
    word,
    async (_, name) => (await fetchList<Trace>('/v1/traces', 1, { name }))[0]?.id,
  );

function printTrace(trace: Trace, options: JsonOption): void {
  const { id, name, kind, format, summary } = trace;
  print(trace, options, summaryText({ id, name, kind, format, ...(summary as JsonObject) }));
}

export function list(options: ListOptions): Promise<void> {
  return printList<Trace>('/v1/traces', options, {
    id: ({ id }) => id,
    kind: ({ kind }) => kind,
    format: ({ format }) => format,
    stored: ({ storedBytes }) => formatValue(storedBytes, 'bytes'),
    'uploaded (UTC)': ({ createdAt }) => utc(createdAt),
    name: ({ name }) => name,
  });
}

export async function upload(
  files: string[],
  { name, kind, json, ...flags }: UploadOptions,
): Promise<void> {
  const options = parseInput(readerOptionsSchema, flags);
  printTrace(await uploadTraceAs(new Client(), name, files, kind, options), { json });
}

export async function show(word: string, options: JsonOption): Promise<void> {
  printTrace(await new Client().get<Trace>(`/v1/traces/${await traceId(word)}`), options);
}

export async function destroy(word: string, { force }: { force?: boolean }): Promise<void> {
  await remove('trace', await traceId(word), { force });
}
