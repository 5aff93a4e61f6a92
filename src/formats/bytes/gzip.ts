import { createGunzip, createInflateRaw, type Gunzip } from 'node:zlib';
import { InputError } from '../../engine/core/input-error.js';
import { cutShort } from '../report.js';

/** A slice of a log that shrank by up to 32 times fits in one buffer. Node makes room for more. */
const [SLICE_BYTES, BUFFER_BYTES] = [1 << 15, 1 << 20];

/** What the last inflater used. */
let spare: Buffer[] | undefined;

export function gunzip(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  return inflate(packed, createGunzip, 'gzip');
}

export function inflateZipMember(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  return inflate(packed, createInflateRaw, 'zip');
}

/** One slice is unpacked while what the one before it gave is in use. */
async function* inflate(
  packed: AsyncIterable<Uint8Array>,
  create: () => Gunzip,
  name: string,
): AsyncGenerator<Uint8Array> {
  const buffers = spare ?? Array.from({ length: 2 }, () => Buffer.allocUnsafeSlow(BUFFER_BYTES));
  spare = undefined;
  const batches = inflateSlices(packed, create(), buffers);
  try {
    for (let next = batches.next(); ;) {
      const { done, value } = await next;
      if (done) break;
      next = batches.next();
      next.catch(() => undefined);
      yield* value;
    }
    spare = buffers;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'Z_BUF_ERROR') throw cutShort('', `its ${name} data ends early`);
    throw code?.startsWith('Z_')
      ? InputError.at('', `the ${name} data is damaged: ${message}`)
      : error;
  } finally {
    // This does not wait, since the source may have stalled.
    batches.return(undefined).catch(() => undefined);
  }
}

/** Gives what each slice unpacks to, which stays valid while the next is unpacked. */
async function* inflateSlices(
  packed: AsyncIterable<Uint8Array>,
  inflater: Gunzip,
  buffers: Buffer[],
): AsyncGenerator<Buffer[]> {
  const parts: Buffer[] = [];
  let settle: (error?: Error | null) => void = () => undefined;
  inflater.on('data', (part: Buffer) => parts.push(part));
  inflater.on('error', (error) => settle(error)).on('end', () => settle());
  const unpack = (slice?: Uint8Array): Promise<Buffer[]> =>
    new Promise((resolve, reject) => {
      settle = (error) => (error ? reject(error) : resolve(parts.splice(0)));
      writeNextTo(inflater, buffers.reverse()[0]);
      if (slice) inflater.write(slice, settle);
      else inflater.end();
    });
  try {
    let given = 0;
    for await (const chunk of packed) {
      for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
        const slice = chunk.subarray(at, at + SLICE_BYTES);
        yield await unpack(slice);
        // The data has ended, and padding follows.
        if (inflater.bytesWritten < (given += slice.length)) return;
      }
    }
    yield await unpack();
  } finally {
    inflater.destroy();
  }
}

/**
 * Left alone, Node takes fresh memory for all that it unpacks, which sets off a full garbage
 * collection every 20 MB. It has no option for this, so a Node without these fields is left alone.
 */
function writeNextTo(inflater: Gunzip, buffer: Buffer): void {
  const fields = { _outBuffer: buffer, _outOffset: 0, _chunkSize: buffer.length };
  if (Object.keys(fields).every((name) => name in inflater)) Object.assign(inflater, fields);
}
