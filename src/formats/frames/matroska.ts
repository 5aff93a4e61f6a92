import type { Format } from '../format.js';
import { cutShort } from '../report.js';
import type { SeekableFile } from '../bytes/seekable.js';

const EBML_MAGIC = '1a45dfa3';
const MAX_HEADER_BYTES = 12;
const MAX_CHECKED_ELEMENTS = 400_000;

export const mkv: Format = {
  options: ['fps', 'unit'],
  detect: ({ head }) => head.toString('hex', 0, 4) === EBML_MAGIC,
  read: async (input) => (await import('./video-file.js')).readVideoFile(input, checkWhole),
};

export const webm: Format = {
  ...mkv,
  detect: (input) => mkv.detect(input) && input.head.subarray(0, 64).includes('webm'),
};

/** Steps over each element, and into those of unknown size, which a live recording has. */
async function checkWhole(file: SeekableFile): Promise<void> {
  for (let at = 0, elements = 0; at < file.size && elements < MAX_CHECKED_ELEMENTS; elements++) {
    const header = await file.read(at, MAX_HEADER_BYTES);
    if (header[0] === 0) return;
    const idBytes = widthOf(header[0]);
    const sizeBytes = widthOf(header[idBytes] ?? 0x80);
    const digits = header.subarray(idBytes, idBytes + sizeBytes);
    const marked = digits.reduce((value, byte) => (value << 8n) | BigInt(byte), 0n);
    const size = BigInt.asUintN(7 * sizeBytes, marked);
    const isUnknown = size === (1n << BigInt(7 * sizeBytes)) - 1n;
    at += idBytes + sizeBytes + (isUnknown ? 0 : Number(size));
    if (at > file.size) throw cutShort('', 'its last element runs past its end');
  }
}

/** An EBML number has as many bytes after its first as that has leading zeros. */
function widthOf(firstByte: number): number {
  return Math.clz32(firstByte) - 23;
}
