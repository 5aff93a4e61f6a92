import xz from 'xz-decompress';
import { InputError } from '../../engine/core/input-error.js';
import { cutShort } from '../report.js';
import type { ByteStream } from './byte-stream.js';

const MAGIC = Buffer.from('fd377a585a00', 'hex');
const PIECE_BYTES = 1 << 16;
/** XZ Embedded's codes for a check, a dictionary or a filter that it does not take. */
const UNSUPPORTED = /code [2346]$/;

/** The decoder stops at the end of one stream, and a file may be several, end to end. */
export async function* unxz(packed: ByteStream): AsyncGenerator<Uint8Array> {
  do yield* unpackStream(packed);
  while (await skipPadding(packed));
}

async function* unpackStream(packed: ByteStream): AsyncGenerator<Uint8Array> {
  let ranOut = false;
  const source = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const piece = await nextPiece(packed);
        ranOut = piece.length === 0;
        controller.enqueue(piece);
      },
    },
    { highWaterMark: 0 },
  );
  try {
    yield* new xz.XzReadableStream(source) as AsyncIterable<Uint8Array>;
  } catch (error) {
    const { message } = error as Error;
    if (!message.startsWith('get_next_output')) throw error;
    if (ranOut) throw cutShort('', 'its xz data ends early');
    const fault = UNSUPPORTED.test(message)
      ? 'has a setting that is not read; compress it again with plain xz'
      : 'is damaged';
    throw InputError.at('', `the xz data ${fault}`);
  }
}

/** A piece stops short of anything that may start a stream, so the decoder never takes that away. */
async function nextPiece(packed: ByteStream): Promise<Uint8Array> {
  const ahead = Buffer.from(await packed.peek(PIECE_BYTES + MAGIC.length));
  const next = ahead.indexOf(MAGIC, 1);
  const length = Math.min(next < 0 ? ahead.length : next, PIECE_BYTES);
  await packed.take(length);
  return ahead.subarray(0, length);
}

/** Passes the zeros that may follow a stream. False at the end of the file. */
async function skipPadding(packed: ByteStream): Promise<boolean> {
  for (;;) {
    const ahead = await packed.peek(PIECE_BYTES);
    const first = ahead.findIndex((byte) => byte !== 0);
    await packed.take(first < 0 ? ahead.length : first);
    if (first >= 0 || ahead.length === 0) return first >= 0;
  }
}
