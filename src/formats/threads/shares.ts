import { open } from 'node:fs/promises';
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

/** Enough for the head that a reader judges a file by, even inside wrappers. */
const HEAD_BYTES = 1 << 19;
const PROBE_BYTES = 1 << 16;
/** A compressed log takes about this many times as long to read as a plain one of its size. */
const PACKED_WEIGHT = 8;
/** What the first thread reads in the time that another takes to start and to hand over. */
const START_BYTES = 60e6;

/**
 * Divides files between at most `threads`, in order, so that each has `leastBytes` or more. A plain
 * text file may be cut between two lines.
 */
export async function divide(
  files: readonly ListedFile[],
  threads: number,
  leastBytes: number,
): Promise<Stretch[][]> {
  const weights = files.map(({ path, size = NaN }) =>
    /\.(t?gz|zstd?|xz|bz2|zip|parquet)$/i.test(path) ? PACKED_WEIGHT * size : size,
  );
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const count = Math.min(threads, Math.floor(total / leastBytes)) || 1;
  const lead = Math.min(START_BYTES, leastBytes);
  const shares: Stretch[][] = [[]];
  const nextCut = (): number =>
    shares.length < count ? lead + (shares.length * (total - lead)) / count : Infinity;
  let passed = 0;
  for (const [index, file] of files.entries()) {
    let rest: Stretch = { ...file, start: 0 };
    while (nextCut() < passed + weights[index]) {
      const cut =
        weights[index] === file.size ? await cutNear(rest, nextCut() - passed) : undefined;
      if (cut) shares[shares.length - 1].push({ ...rest, end: cut.start });
      else if (rest.start > 0 || nextCut() > passed + weights[index] / 2) break;
      if (shares[shares.length - 1].length === 0) break;
      shares.push([]);
      rest = cut ?? rest;
    }
    shares[shares.length - 1].push(rest);
    passed += weights[index];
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
    return headEnd < start ? { ...stretch, start, headEnd } : undefined;
  } finally {
    await file.close();
  }
}
