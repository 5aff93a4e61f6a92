import { InputError } from '../../engine/core/input-error.js';
import { cutShort } from '../report.js';
import { type ByteStream, keptOpen, passOver } from './byte-stream.js';
import type { SourceFile } from './unpack.js';

const BLOCK_BYTES = 512;
const MAX_LONG_HEADER_BYTES = 1 << 20;
const [CHECKSUM_AT, TYPE_AT] = [148, 156];

/** What a long header, of GNU tar or of pax, says about the member after it. */
interface Overrides {
  path?: string;
  size?: string;
}

/** The plain files of a ustar, GNU or pax archive. Links, folders and devices hold no data. */
export async function* tarMembers(archive: ByteStream): AsyncGenerator<SourceFile> {
  let overrides: Overrides = {};
  // Zeros end an archive, but another may follow where they were joined.
  for (let ended = false; !ended || (await archive.peek(1)).length > 0;) {
    const header = await need(archive, BLOCK_BYTES);
    if ((ended = header.every((byte) => byte === 0))) continue;
    const type = String.fromCharCode(header[TYPE_AT]);
    const size = Number(overrides.size ?? numberAt(header, 124, 12));
    if (!hasChecksum(header) || !Number.isSafeInteger(size) || size < 0) throw damaged();
    if (type === 'L' || type === 'x') {
      if (size > MAX_LONG_HEADER_BYTES) throw damaged();
      const body = await need(archive, size);
      Object.assign(overrides, type === 'L' ? { path: textAt(body, 0, size) } : paxFields(body));
    } else {
      const chunks = keptOpen(bodyOf(archive, size));
      if ('07\0'.includes(type)) yield { name: overrides.path ?? nameIn(header), chunks };
      await passOver(chunks);
      overrides = {};
    }
    await need(archive, (BLOCK_BYTES - (size % BLOCK_BYTES)) % BLOCK_BYTES);
  }
}

async function* bodyOf(archive: ByteStream, size: number): AsyncGenerator<Uint8Array> {
  for (let left = size; left > 0;) {
    const chunk = await archive.takeUpTo(left);
    if (chunk.length === 0) throw endsEarly();
    left -= chunk.length;
    yield chunk;
  }
}

function nameIn(header: Buffer): string {
  // GNU tar keeps other things where ustar has the start of a long name.
  const prefix = textAt(header, 257, 6) === 'ustar' ? textAt(header, 345, 155) : '';
  return (prefix && `${prefix}/`) + textAt(header, 0, 100);
}

function paxFields(body: Buffer): Overrides {
  const fields = body.toString().matchAll(/^\d+ (path|size)=(.*)$/gm);
  return Object.fromEntries(Array.from(fields, ([, key, value]) => [key, value]));
}

function textAt(bytes: Buffer, start: number, length: number): string {
  return bytes.toString('utf8', start, start + length).split('\0', 1)[0];
}

/** In octal, or in binary behind a set bit for a file of 8 GiB or more. */
function numberAt(header: Buffer, start: number, length: number): number {
  if (header[start] !== 0x80) return Number(`0o0${textAt(header, start, length).trim()}`);
  return header.subarray(start + 1, start + length).reduce((value, byte) => value * 256 + byte, 0);
}

/** The sum of the header's bytes, with blanks in place of the sum itself. */
function hasChecksum(header: Buffer): boolean {
  const blanked = Buffer.from(header).fill(' ', CHECKSUM_AT, TYPE_AT);
  return blanked.reduce((sum, byte) => sum + byte, 0) === numberAt(header, CHECKSUM_AT, 8);
}

async function need(archive: ByteStream, count: number): Promise<Buffer> {
  const bytes = await archive.take(count);
  if (bytes.length < count) throw endsEarly();
  return Buffer.from(bytes);
}

function endsEarly(): InputError {
  return cutShort('', 'its tar archive ends early');
}

function damaged(): InputError {
  return InputError.at('', 'the tar archive is damaged');
}
