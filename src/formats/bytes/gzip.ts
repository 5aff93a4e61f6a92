import { createGunzip, createInflateRaw, type Gunzip } from 'node:zlib';
import { InputError } from '../../engine/core/input-error.js';
import { cutShort } from '../report.js';

/** A slice of a log that shrank by up to 32 times fits in one buffer. Node makes room for more. */
const [SLICE_BYTES, BUFFER_BYTES] = [1 << 15, 1 << 20];

interface Packing {
  readonly name: string;
  readonly create: () => Gunzip;
  /** Sees the bytes that follow the end of the data. */
  readonly checkRest?: (bytes: Uint8Array) => void;
}

/** What the last inflater used. */
let spare: Buffer[] | undefined;

export function gunzip(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  return inflate(packed, { name: 'gzip', create: createGunzip, checkRest: checkPadding });
}

export function inflateZipMember(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  return inflate(packed, { name: 'zip', create: createInflateRaw });
}

/** One slice is unpacked while what the one before it gave is in use. */
async function* inflate(
  packed: AsyncIterable<Uint8Array>,
  packing: Packing,
): AsyncGenerator<Uint8Array> {
  const buffers = spare ?? Array.from({ length: 2 }, () => Buffer.allocUnsafeSlow(BUFFER_BYTES));
  spare = undefined;
  const batches = inflateSlices(packed, packing, buffers);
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
    if (code === 'Z_BUF_ERROR') throw cutShort('', `its ${packing.name} data ends early`);
    throw code?.startsWith('Z_')
      ? InputError.at('', `the ${packing.name} data is damaged: ${message}`)
      : error;
  } finally {
    // This does not wait, since the source may have stalled.
    batches.return(undefined).catch(() => undefined);
  }
}

/** Gives what each slice unpacks to, which stays valid while the next is unpacked. */
async function* inflateSlices(
  packed: AsyncIterable<Uint8Array>,
  { create, checkRest }: Packing,
  buffers: Buffer[],
): AsyncGenerator<Buffer[]> {
  const inflater = create();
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
        if (inflater.bytesWritten === given) yield await unpack(slice);
        given += slice.length;
        const unused = Math.min(given - inflater.bytesWritten, slice.length);
        if (unused > 0) checkRest?.(slice.subarray(slice.length - unused));
      }
    }
    if (inflater.bytesWritten === given) yield await unpack();
  } finally {
    inflater.destroy();
  }
}

/** zlib stops at the first zero after a file, and would leave out any that is joined behind it. */
function checkPadding(bytes: Uint8Array): void {
  if (Buffer.alloc(bytes.length).equals(bytes)) return;
  throw InputError.at('', 'the gzip data is damaged: it goes on after its end and some zeros');
}

/**
 * Left alone, Node takes fresh memory for all that it unpacks, which sets off a full garbage
 * collection every 20 MB. It has no option for this, so a Node without these fields is left alone.
 */
function writeNextTo(inflater: Gunzip, buffer: Buffer): void {
  const fields = { _outBuffer: buffer, _outOffset: 0, _chunkSize: buffer.length };
  if (Object.keys(fields).every((name) => name in inflater)) Object.assign(inflater, fields);
}
