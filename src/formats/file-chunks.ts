import { open } from 'node:fs/promises';
import { type ListedFile, unreadable } from './list-files.js';
import { STANDARD_INPUT, takeStandardInput } from './standard-input.js';

const CHUNK_BYTES = 1 << 20;

/** The file's bytes, or some of them. One chunk is fetched while the one before it is in use. */
export async function* fileChunks(
  { path, size }: ListedFile,
  start = 0,
  end = Infinity,
): AsyncGenerator<Uint8Array> {
  if (path === STANDARD_INPUT) return yield* takeStandardInput();
  const file = await open(path).catch(unreadable(path));
  // The files of /proc say that they are empty.
  const length = Math.min(size || CHUNK_BYTES, CHUNK_BYTES);
  const buffers = [Buffer.allocUnsafeSlow(length), Buffer.allocUnsafeSlow(length)];
  const fetch = async (at: number): Promise<Buffer> => {
    const [buffer] = buffers.reverse();
    const wanted = Math.min(length, end - at);
    const { bytesRead } = await file.read(buffer, 0, wanted, start > 0 ? at : null);
    return buffer.subarray(0, bytesRead);
  };
  try {
    let next: Promise<Buffer> | undefined;
    for (let at = start; ;) {
      const chunk: Buffer = await (next ?? fetch(at)).catch(unreadable(path));
      if (chunk.length === 0) return;
      at += chunk.length;
      // A read from a pipe may never end, and the file could then not be closed.
      next = size === undefined ? undefined : fetch(at);
      next?.catch(() => undefined);
      yield chunk;
    }
  } finally {
    await file.close();
  }
}
