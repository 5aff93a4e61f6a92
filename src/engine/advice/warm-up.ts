import { sampleSharesOf } from '../core/trace.js';
import type { PreparedLog } from '../models/cdn/log/prepared-log.js';

const [LEAST_SHARE, MOST_SHARE] = [0.25, 0.5];

/** A quarter of the requests, or as many as it takes to fill `space`, up to a half. */
export function chooseWarmup({ log, files, order }: PreparedLog, space: number | null): number {
  const rows = files.ofRow.length;
  const seen = new Uint8Array(files.sizes.length);
  let place = 0;
  for (let room = (space ?? 0) * log.sampleRate; room > 0 && place < MOST_SHARE * rows; place++) {
    const file = files.ofRow[order ? order[place] : place];
    if (!seen[file]) room -= files.sizes[file];
    seen[file] = 1;
  }
  const warm = Math.min(MOST_SHARE * rows, Math.max(LEAST_SHARE * rows, place));
  return Math.floor(warm / sampleSharesOf(log).requests);
}
