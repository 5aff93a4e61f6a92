import { open } from 'node:fs/promises';
import { InputError } from '../engine/core/input-error.js';
import { isReplaced, type ListedFile, unreadable } from './list-files.js';
import { STANDARD_INPUT, takeStandardInput } from './standard-input.js';

/** Each read wakes another thread, so they are large. A file's first are small, to start soon. */
const [FIRST_CHUNK_BYTES, CHUNK_BYTES] = [1 << 18, 1 << 22];

/** What the last reading used. Fresh memory for each would cost a fault for every page. */
let spare: Buffer[] | undefined;

/** The file's bytes, or some of them. One chunk is fetched while the one before it is in use. */
export async function* fileChunks(
  listed: ListedFile,
  start = 0,
  end = Infinity,
): AsyncGenerator<Uint8Array> {
  const { path, size } = listed;
  if (path === STANDARD_INPUT) return yield* takeStandardInput();
  const file = await open(path).catch(unreadable(path));
  const buffers = spare ?? Array.from({ length: 2 }, () => Buffer.allocUnsafeSlow(CHUNK_BYTES));
  spare = undefined;
  const fetch = async (at: number): Promise<Buffer> => {
    const [buffer] = buffers.reverse();
    const wanted = Math.min(Math.max(at, FIRST_CHUNK_BYTES), CHUNK_BYTES, end - at);
    const { bytesRead } = await file.read(buffer, 0, wanted, start > 0 ? at : null);
    return buffer.subarray(0, bytesRead);
  };
  try {
    if (start > 0 && (await isReplaced(listed, file))) {
      throw InputError.at('', 'the file was replaced while it was read');
    }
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
    spare = buffers;
  }
}
