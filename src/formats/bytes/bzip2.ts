import { createRequire } from 'node:module';
import { InputError } from '../../engine/core/input-error.js';
import { cutShort } from '../report.js';
import type { ByteStream } from './byte-stream.js';

/** Gives the next bits as a number; null asks it to go on to the start of a byte. */
type Bits = (count: number | null) => number;

interface BlockDecoder {
  /** Returns the size of the stream's blocks, in units of 100 kB. */
  header(bits: Bits): number;
  /** Returns the stream's checksum so far, or null at its end. */
  decompress(
    bits: Bits,
    put: (byte: number) => void,
    room: Int32Array,
    roomLength: number,
    checksum: number,
  ): number | null;
}

const decoder = createRequire(import.meta.url)('unbzip2-stream/lib/bzip2.js') as BlockDecoder;

const MAX_BLOCK_SYMBOLS = 900_000;
/** A block's symbols at their longest code of 20 bits, and its tables. */
const MAX_PACKED_BLOCK_BYTES = 2_400_000;

/**
 * Gives the decoder one block at a time. The package's own stream unpacks all that it holds at once,
 * and a megabyte of bzip2 can unpack to a terabyte.
 */
export async function* bunzip2(packed: ByteStream): AsyncGenerator<Uint8Array> {
  const input = new BitReader(packed);
  const room = new Int32Array(MAX_BLOCK_SYMBOLS);
  let block = Buffer.allocUnsafe(MAX_BLOCK_SYMBOLS);
  let length = 0;
  const put = (byte: number): void => {
    if (length === block.length) block = Buffer.concat([block], 2 * length);
    block[length++] = byte;
  };
  // pbzip2 and cat write several streams end to end.
  while (await input.fill()) {
    input.decode((bits) => decoder.header(bits));
    for (let checksum: number | null = 0; checksum !== null; length = 0) {
      await input.fill();
      const before: number = checksum;
      checksum = input.decode((bits) => decoder.decompress(bits, put, room, room.length, before));
      if (length > 0) yield block.subarray(0, length);
    }
  }
}

class BitReader {
  private bytes: Uint8Array = new Uint8Array();
  private at = 0;
  private held = 0;
  private heldBits = 0;

  constructor(private readonly packed: ByteStream) {}

  /** Makes sure of a whole block, since the decoder cannot wait for more. False at the end. */
  async fill(): Promise<boolean> {
    if (this.bytes.length - this.at < MAX_PACKED_BLOCK_BYTES) {
      const more = await this.packed.take(MAX_PACKED_BLOCK_BYTES);
      if (more.length > 0) {
        this.bytes = Buffer.concat([this.bytes.subarray(this.at), more]);
        this.at = 0;
      }
    }
    return this.at < this.bytes.length;
  }

  decode<T>(step: (bits: Bits) => T): T {
    try {
      return step(this.bits);
    } catch (error) {
      throw error instanceof InputError ? error : InputError.at('', 'the bzip2 data is damaged');
    }
  }

  private readonly bits: Bits = (count) => {
    if (count === null) return (this.heldBits = 0);
    if (count > 24) return (this.bits(count - 16) << 16) | this.bits(16);
    for (; this.heldBits < count; this.heldBits += 8) {
      if (this.at === this.bytes.length) throw cutShort('', 'its bzip2 data ends early');
      this.held = (this.held << 8) | this.bytes[this.at++];
    }
    this.heldBits -= count;
    return (this.held >>> this.heldBits) & ((1 << count) - 1);
  };
}
