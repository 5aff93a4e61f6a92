import { open } from 'node:fs/promises';
import { sum } from '../../engine/statistics/summary.js';
import { LINE_FEED } from '../bytes/span.js';
import type { ListedFile } from '../list-files.js';

/** A file, or the lines of it between two places. */
export interface Stretch extends ListedFile {
  readonly start: number;
  /** Left out where it runs to the end, which may move while the file is read. */
  readonly end?: number;
  /** For a share inside a file: where the lines end that show the format. */
  readonly headEnd?: number;
}

/** What a helper reads at one go: whole files, or one stretch that has neither end of its file. */
export interface Share {
  readonly stretches: readonly Stretch[];
}

export interface Team {
  readonly helpers: number;
  readonly shareBytes: number;
}

/** A share, and what comes before and after it. */
type Cut<Given> = [(Stretch | Given)[], Stretch[], (Stretch | Given)[]];

/** Enough for the head that a reader judges a file by, even inside wrappers. */
const HEAD_BYTES = 1 << 19;
const PROBE_BYTES = 1 << 16;
/** A compressed log takes about this many times as long to read as a plain one of its size. */
const PACKED_WEIGHT = 8;
/** The first thread has this many times a share to read before it, so that it seldom waits. */
const LEAD = 1.5;
/** To merge a share takes about this part of the time that it takes to read. */
const MERGING = 0.3;
/** A share is worth giving down to this part of the usual size. */
const SMALLEST = 0.1;

export function isStretch(leg: Stretch | Share): leg is Stretch {
  return 'path' in leg;
}

/** The time that it takes to read, in bytes of plain text. NaN for a pipe. */
export function weightOf(stretch: Stretch): number {
  const { start, size = NaN, end = size } = stretch;
  return (isPacked(stretch) ? PACKED_WEIGHT : 1) * (end - start);
}

/**
 * Finds a helper's next share among what is left of a log, of which the first stretch is being
 * read. The helper has its `backlog` to read first. Shares shrink towards the end, so that all
 * threads finish together.
 */
export async function cutShare<Given extends Share>(
  left: readonly (Stretch | Given)[],
  { helpers, shareBytes }: Team,
  backlog: number,
): Promise<Cut<Given> | undefined> {
  const size = Math.min(shareBytes, (sum(left.map(workFor)) - backlog) / (LEAD + helpers));
  if (size < SMALLEST * shareBytes) return undefined;
  let ahead = -backlog;
  for (const [index, leg] of left.entries()) {
    const weight = workFor(leg);
    if (isWholeFile(leg) && ahead >= Math.max(LEAD * size, weight)) {
      return wholeFiles(left, index, size);
    }
    const passed = Math.max(0, LEAD * size - ahead);
    const isWorthCutting = isStretch(leg) && weight - passed >= size / 4;
    const parts = isWorthCutting && (await cutInside(leg, leg.start + passed, size));
    if (parts) {
      const [before, share, after] = parts;
      return [[...left.slice(0, index), before], [share], [after, ...left.slice(index + 1)]];
    }
    ahead += weight;
  }
  const last = left.findLastIndex(isWholeFile);
  return last > 0 && backlog <= shareBytes ? wholeFiles(left, last, size) : undefined;
}

/** What the first thread has to do for it. */
function workFor(leg: Stretch | Share): number {
  return isStretch(leg) ? weightOf(leg) : MERGING * sum(leg.stretches.map(weightOf));
}

function isPacked({ path }: Stretch): boolean {
  return /\.(t?gz|zstd?|xz|bz2|zip|parquet)$/i.test(path);
}

function isWholeFile(leg: Stretch | Share): leg is Stretch {
  return isStretch(leg) && leg.start === 0 && leg.end === undefined;
}

/** One file, and as many of the next as fit in `size`. */
function wholeFiles<Given extends Share>(
  left: readonly (Stretch | Given)[],
  first: number,
  size: number,
): Cut<Given> {
  const files: Stretch[] = [];
  for (const leg of left.slice(first)) {
    if (!isWholeFile(leg) || ((size -= weightOf(leg)) < 0 && files.length > 0)) break;
    files.push(leg);
  }
  return [left.slice(0, first), files, left.slice(first + files.length)];
}

/** A stretch in three, with up to `size` bytes of lines from `place` in the middle, if it is text. */
async function cutInside(
  stretch: Stretch,
  place: number,
  size: number,
): Promise<Stretch[] | undefined> {
  const from = Math.max(place, 2 * HEAD_BYTES);
  const to = Math.min(from + size, (stretch.end ?? stretch.size ?? 0) - PROBE_BYTES);
  if (isPacked(stretch) || to <= from) return undefined;
  const file = await open(stretch.path).catch(() => undefined);
  if (!file) return undefined;
  try {
    const probe = async (at: number): Promise<Buffer> => {
      const { buffer, bytesRead } = await file.read(Buffer.alloc(PROBE_BYTES), 0, PROBE_BYTES, at);
      return buffer.subarray(0, bytesRead);
    };
    const lineAfter = async (at: number): Promise<number> =>
      at + ((await probe(at)).indexOf(LINE_FEED) + 1 || NaN);
    // Archives, binary records and wide encodings all have zeros.
    if ((await probe(0)).includes(0)) return undefined;
    const places = [HEAD_BYTES, from, to].map(Math.floor);
    const [headEnd, start, end] = await Promise.all(places.map(lineAfter));
    if (!(headEnd < start && start < end)) return undefined;
    return [
      { ...stretch, end: start },
      { ...stretch, start, end, headEnd },
      { ...stretch, start: end },
    ];
  } finally {
    await file.close();
  }
}
