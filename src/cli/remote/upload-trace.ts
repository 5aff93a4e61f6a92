import { basename } from 'node:path';
import { Readable } from 'node:stream';
import { formatValue } from '../../engine/core/format.js';
import { InputError } from '../../engine/core/input-error.js';
import type { TraceKind } from '../../engine/core/trace.js';
import type { ReaderOptions } from '../../formats/options.js';
import { STANDARD_INPUT } from '../../formats/standard-input.js';
import type { Page } from '../../platform/http/paging.js';
import type { Trace } from '../../traces/trace.types.js';
import { ProgressBar } from '../output/progress-bar.js';
import { printable } from '../output/table.js';
import type { Client } from './client.js';
import { UploadBody } from './upload-body.js';

const MAX_FILE_NAME = 80;
const DIGEST_CHARACTERS = 16;

/**
 * Makes sure that the team has these files, and gives the trace's name. The name comes from the
 * content and the options, so it never takes over one that a person chose, and unchanged files
 * stay the same trace, whose finished runs are reused.
 */
export function uploadTrace(
  client: Client,
  paths: readonly string[],
  kind: TraceKind,
  options: ReaderOptions,
): Promise<string> {
  const query = { kind, ...asQuery(options) };
  return withBody(paths, async (body) => {
    const digest = await body.digest(JSON.stringify(query));
    const name = `${labelOf(paths)}@${digest.slice(0, DIGEST_CHARACTERS)}`;
    const { items } = await client.get<Page<Trace>>('/v1/traces', { name, limit: 1 });
    if (items.length === 0) await send(client, paths, body, { name, ...query });
    return name;
  });
}

/** Makes a new trace, which the name stands for from now on. */
export function uploadTraceAs(
  client: Client,
  name: string,
  paths: readonly string[],
  kind: TraceKind,
  options: ReaderOptions,
): Promise<Trace> {
  return withBody(paths, (body) => send(client, paths, body, { name, kind, ...asQuery(options) }));
}

async function withBody<T>(
  paths: readonly string[],
  use: (body: UploadBody) => Promise<T>,
): Promise<T> {
  const body = await UploadBody.of(paths);
  return use(body).finally(() => body.close());
}

function labelOf([path]: readonly string[]): string {
  const first = path === STANDARD_INPUT ? 'stdin' : basename(path);
  return printable([...first].slice(0, MAX_FILE_NAME).join('')).trim();
}

async function send(
  client: Client,
  paths: readonly string[],
  body: UploadBody,
  query: Record<string, string>,
): Promise<Trace> {
  const { bytes, contentType } = body;
  const bar = new ProgressBar((size) => formatValue(size, 'bytes'), `of ${labelOf(paths)}`);
  const content = Readable.from(counted(body.chunks(), (sent) => bar.update(sent, bytes)));
  const trace = await client
    .upload<Trace>('/v1/traces', query, { content, bytes, contentType })
    .catch((error: Error) => {
      throw error instanceof InputError ? InputError.at(paths.join(', '), error.message) : error;
    })
    .finally(() => bar.clear());
  console.error(`Uploaded ${printable(query.name)} (${formatValue(bytes, 'bytes')}).`);
  return trace;
}

async function* counted(
  chunks: AsyncIterable<Uint8Array>,
  onProgress: (bytes: number) => void,
): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  for await (const chunk of chunks) {
    yield chunk;
    onProgress((bytes += chunk.length));
  }
}

/** The options as text, in one order however they were written. */
function asQuery(options: ReaderOptions): Record<string, string> {
  const textOf = (value: unknown): string =>
    typeof value === 'object'
      ? Object.entries(value as object)
          .map((pair) => pair.join('='))
          .sort()
          .join(',')
      : String(value);
  const entries = Object.entries(options).map(([name, value]) => [name, textOf(value)]);
  return Object.fromEntries(entries.sort()) as Record<string, string>;
}
