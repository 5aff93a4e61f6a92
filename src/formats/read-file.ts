import { open } from 'node:fs/promises';
import type { TraceKind } from '../engine/core/trace.js';
import { pastLimit, type ReadLimits } from './limits.js';
import { type ListedFile, listFiles, unreadable } from './list-files.js';
import type { ReaderOptions } from './options.js';
import { type ParsedTrace, readSources } from './read-trace.js';
import { STANDARD_INPUT, takeStandardInput } from './standard-input.js';

const CHUNK_BYTES = 1 << 20;

/** Reads files, folders and archives as one trace. The path `-` is standard input. */
export async function readTraceFiles(
  paths: readonly string[],
  kind: TraceKind,
  options: ReaderOptions,
  limits: ReadLimits,
): Promise<ParsedTrace> {
  const files = await listFiles(paths);
  const bytes = files.reduce((total, { size = 0 }) => total + size, 0);
  if (bytes > limits.uploadBytes) throw pastLimit(limits, 'uploadBytes');
  const sources = files.map((file) => ({
    name: file.name,
    chunks: fileChunks(file),
    // A pipe, such as /dev/stdin, cannot be opened a second time.
    path: file.size === undefined ? undefined : file.path,
  }));
  return readSources(sources, kind, options, limits);
}

/** The file's bytes, through one buffer that is used again for each chunk. */
export async function* fileChunks({ path, size }: ListedFile): AsyncGenerator<Uint8Array> {
  if (path === STANDARD_INPUT) return yield* takeStandardInput();
  const file = await open(path).catch(unreadable(path));
  try {
    // The files of /proc say that they are empty.
    const buffer = Buffer.allocUnsafeSlow(Math.min(size || CHUNK_BYTES, CHUNK_BYTES));
    for (;;) {
      const { bytesRead } = await file.read(buffer, 0, buffer.length, null).catch(unreadable(path));
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}
