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
export async function uploadTrace(
  client: Client,
  paths: readonly string[],
  kind: TraceKind,
  options: ReaderOptions,
): Promise<string> {
  const body = await UploadBody.of(paths);
  try {
    return await uploadOnce(client, paths, body, { kind, ...asQuery(options) });
  } finally {
    await body.close();
  }
}

async function uploadOnce(
  client: Client,
  paths: readonly string[],
  body: UploadBody,
  query: Record<string, string>,
): Promise<string> {
  const { bytes, contentType } = body;
  const digest = await body.digest(JSON.stringify(query));
  const first = paths[0] === STANDARD_INPUT ? 'stdin' : basename(paths[0]);
  const file = printable([...first].slice(0, MAX_FILE_NAME).join('')).trim();
  const name = `${file}@${digest.slice(0, DIGEST_CHARACTERS)}`;

  const { items } = await client.get<Page<Trace>>('/v1/traces', { name, limit: 1 });
  if (items.length > 0) return name;

  const bar = new ProgressBar((size) => formatValue(size, 'bytes'), `of ${file}`);
  const content = Readable.from(counted(body.chunks(), (sent) => bar.update(sent, bytes)));
  await client
    .upload('/v1/traces', { name, ...query }, { content, bytes, contentType })
    .catch((error: Error) => {
      throw error instanceof InputError ? InputError.at(paths.join(', '), error.message) : error;
    })
    .finally(() => bar.clear());
  console.error(`Uploaded ${name} (${formatValue(bytes, 'bytes')}).`);
  return name;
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
