import type { Format } from '../format.js';
import { cutShort } from '../report.js';
import type { SeekableFile } from '../bytes/seekable.js';

const BOX_HEADER_BYTES = 8;
const [TO_THE_END, LARGE_SIZE] = [0, 1];
/** A day of one-second fragments, twice over. Any more are left to the library. */
const MAX_CHECKED_BOXES = 400_000;

/** MP4 and QuickTime, whole or fragmented. */
export const mp4: Format = {
  options: ['fps', 'unit'],
  detect: ({ head }) =>
    head[0] === 0 && /^(ftyp|styp|moov|wide)$/.test(head.toString('latin1', 4, 8)),
  read: async (input) => (await import('./video-file.js')).readVideoFile(input, checkWhole),
};

/** An index at the front still lists the frames that a cut has lost, so the boxes are measured. */
async function checkWhole(file: SeekableFile): Promise<void> {
  for (let at = 0, boxes = 0; at < file.size && boxes < MAX_CHECKED_BOXES; boxes++) {
    const header = await file.read(at, 2 * BOX_HEADER_BYTES);
    let size = header.length < BOX_HEADER_BYTES ? Infinity : header.readUInt32BE();
    if (size === TO_THE_END) return;
    if (size === LARGE_SIZE)
      size = header.length < 16 ? Infinity : Number(header.readBigUInt64BE(8));
    at += Math.max(size, BOX_HEADER_BYTES);
    if (at > file.size) throw cutShort('', 'its last box runs past its end');
  }
}
