import { pipeline, type Transform } from 'node:stream';
import { createGunzip, createInflateRaw } from 'node:zlib';
import { InputError } from '../../engine/core/input-error.js';
import { cutShort } from '../report.js';

const OPTIONS = { chunkSize: 1 << 18 };

export function gunzip(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  return inflate(packed, createGunzip(OPTIONS), 'gzip');
}

export function inflateZipMember(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  return inflate(packed, createInflateRaw(OPTIONS), 'zip');
}

async function* inflate(
  packed: AsyncIterable<Uint8Array>,
  inflater: Transform,
  name: string,
): AsyncGenerator<Uint8Array> {
  // A fault on either side destroys the inflater, and so comes out of the loop below.
  pipeline(copies(packed), inflater, () => undefined);
  try {
    yield* inflater;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'Z_BUF_ERROR') throw cutShort('', `its ${name} data ends early`);
    throw code?.startsWith('Z_')
      ? InputError.at('', `the ${name} data is damaged: ${message}`)
      : error;
  }
}

/** The inflater works on a chunk while the next is read. */
async function* copies(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}
