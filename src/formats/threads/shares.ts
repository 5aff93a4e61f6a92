import { open } from 'node:fs/promises';
import { sum } from '../../engine/statistics/summary.js';
import { LINE_FEED } from '../bytes/span.js';
import type { ListedFile } from '../list-files.js';

/** A file, or the lines of it between two places. */
export interface Stretch extends ListedFile {
  readonly start: number;
  /** Left out where it runs to the end, which may move while the file is read. */
  readonly end?: number;
  /** For a stretch that starts inside its file: where the lines end that show the format. */
  readonly headEnd?: number;
}

export interface Division {
  /** One for each thread, in the order of the log. */
  readonly shares: readonly (readonly Stretch[])[];
  readonly leastBytes: number;
}

/** Enough for the head that a reader judges a file by, even inside wrappers. */
const HEAD_BYTES = 1 << 19;
const PROBE_BYTES = 1 << 16;
/** A compressed log takes about this many times as long to read as a plain one of its size. */
const PACKED_WEIGHT = 8;
/** What the first thread reads in the time that another takes to start. */
const START_BYTES = 25e6;
/** The first share is this much larger than the rest, since only it can be cut again. */
const SPARE_SHARE = 0.25;
/** Under half, since the thread that takes it meets every name anew. */
const GIVEN_AWAY = 0.42;
/** A thread that is running is worth using for this part of what a new one would need. */
const RUNNING_SHARE = 0.1;

/**
 * Divides files between at most `threads`, in order, so that each has `leastBytes` or more. A plain
 * text file may be cut between two lines.
 */
export async function divide(
  files: readonly ListedFile[],
  threads: number,
  leastBytes: number,
): Promise<Division> {
  const whole = files.map((file) => ({ ...file, start: 0 }));
  const total = sum(whole.map(weightOf));
  const count = Math.min(threads, Math.floor(total / leastBytes)) || 1;
  const lead = Math.min(START_BYTES, leastBytes) + (SPARE_SHARE * total) / count;
  const places = Array.from(
    { length: count - 1 },
    (_, share) => lead + ((share + 1) * (total - lead)) / count,
  );
  return { shares: await cutAt(whole, places), leastBytes };
}

/** What is left of a share, in two if it can be cut and is long enough. */
export function divideAgain(
  left: readonly Stretch[],
  { leastBytes }: Division,
): Promise<Stretch[][]> {
  const total = sum(left.map(weightOf));
  const given = GIVEN_AWAY * total;
  return cutAt(left, given >= RUNNING_SHARE * leastBytes ? [total - given] : []);
}

function isPacked({ path }: Stretch): boolean {
  return /\.(t?gz|zstd?|xz|bz2|zip|parquet)$/i.test(path);
}

/** The time that it takes to read, in bytes of plain text. NaN for a pipe. */
function weightOf(stretch: Stretch): number {
  const { start, size = NaN, end = size } = stretch;
  return (isPacked(stretch) ? PACKED_WEIGHT : 1) * (end - start);
}

/** Cuts near each of the weights in `places`, which it uses up. No share is empty. */
async function cutAt(stretches: readonly Stretch[], places: number[]): Promise<Stretch[][]> {
  const shares: Stretch[][] = [[]];
  let passed = 0;
  for (const stretch of stretches) {
    const weight = weightOf(stretch);
    let rest = stretch;
    for (; places[0] < passed + weight; places.shift()) {
      const place = places[0] - passed;
      const cut = isPacked(stretch) ? undefined : await cutNear(rest, stretch.start + place);
      if (cut) shares[shares.length - 1].push({ ...rest, end: cut.start });
      else if (rest.start > 0 || place > weight / 2) break;
      if (shares[shares.length - 1].length === 0) break;
      shares.push([]);
      rest = cut ?? rest;
    }
    shares[shares.length - 1].push(rest);
    passed += weight;
  }
  return shares;
}

/** The rest of a file from the first line after `place`, if it is text that can be cut there. */
async function cutNear(stretch: Stretch, place: number): Promise<Stretch | undefined> {
  if (place < stretch.start + 2 * HEAD_BYTES) return undefined;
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
    const [headEnd, start] = [await lineAfter(HEAD_BYTES), await lineAfter(Math.floor(place))];
    return headEnd < start && start < (stretch.end ?? Infinity)
      ? { ...stretch, start, headEnd }
      : undefined;
  } finally {
    await file.close();
  }
}
