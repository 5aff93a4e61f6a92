import type { Place } from './pattern.js';

const VIDEO_SEGMENT = /\.(ts|m4s|mp4|m4v|cmfv|fmp4|webm)$/i;
const NOT_VIDEO = /(^|[^a-z])(audio|aac|init|subs?|subtitles?)([^a-z]|$)/i;
/** Such as 720p, 1280x720, 3000k, video_2, v1 or high. */
const RENDITION_FOLDER =
  /(^|[^a-z\d])(\d{3,4}p\d*|\d{3,4}x\d{3,4}|\d+k(bps)?)([^a-z\d]|$)|^(v|video|stream|level|track|rendition|quality|q|r)[-_=]?\d{1,2}$|^(low|mid|medium|high|sd|hd|fhd|uhd)$/i;
/** A folder that has more numbered folders than this holds titles, not renditions. */
const MAX_RENDITIONS = 12;
const MAX_NUMBERS = 8;

/** A path cut at its folders, with the numbers of its file name apart from the text around them. */
interface Parts {
  readonly parent: string;
  readonly folder: string;
  /** Text and numbers in turn. */
  readonly pieces: string[];
  readonly shape: string;
}

/**
 * Tells titles, renditions and segments from paths alone; undefined for what is no video segment.
 * The segment is the number that varies most among the files of one folder. The rendition is what
 * else varies in their names, and the last folder if that looks like one. The rest is the title.
 */
export function guessPlaces(paths: readonly string[]): (Place | undefined)[] {
  const all = paths.map(partsOf);
  const counterOf = segmentCounters(all);
  const siblings = new Map<string, Set<string>>();
  for (const { parent, folder } of all.filter((parts) => parts !== undefined)) {
    siblings.set(parent, (siblings.get(parent) ?? new Set<string>()).add(folder));
  }
  return all.map((parts) => {
    if (!parts) return undefined;
    const { parent, folder, pieces, shape } = parts;
    const counter = counterOf.get(shape) ?? 1;
    const name = pieces.with(counter, '#').join('');
    const isFew = (siblings.get(parent)?.size ?? 0) <= MAX_RENDITIONS;
    const isNumbered = /^\d+$/.test(folder) && isFew && parent.lastIndexOf('/') > 0;
    const number = Number(pieces[counter]);
    return RENDITION_FOLDER.test(folder) || isNumbered
      ? { title: parent, rendition: `${folder}/${name}`, number }
      : { title: `${parent}/${folder}`, rendition: name, number };
  });
}

function partsOf(path: string): Parts | undefined {
  if (!VIDEO_SEGMENT.test(path.slice(-5))) return undefined;
  const folders = path.split('/');
  const [file, folder] = [folders.pop() ?? '', folders.pop() ?? ''];
  const pieces = file.slice(0, file.lastIndexOf('.')).split(/(\d+)/);
  const numbers = (pieces.length - 1) / 2;
  if (numbers < 1 || numbers > MAX_NUMBERS) return undefined;
  if (NOT_VIDEO.test(`${folder}/${file}`) && !/video/i.test(file)) return undefined;
  const shape = pieces.filter((_, piece) => piece % 2 === 0).join('#');
  return { parent: folders.join('/'), folder, pieces, shape };
}

/** For each shape of file name, which of its pieces counts the segments: the last among equals. */
function segmentCounters(all: readonly (Parts | undefined)[]): Map<string, number> {
  const seen = new Map<string, Set<string>[]>();
  for (const parts of all) {
    if (!parts || parts.pieces.length === 3) continue;
    const { parent, folder, pieces, shape } = parts;
    const values = seen.get(shape) ?? pieces.map(() => new Set<string>());
    seen.set(shape, values);
    for (let piece = 1; piece < pieces.length; piece += 2) {
      values[piece].add(`${parent}/${folder}/${pieces[piece]}`);
    }
  }
  return new Map(
    Array.from(seen, ([shape, values]) => {
      const counts = values.map(({ size }) => size);
      return [shape, counts.lastIndexOf(Math.max(...counts))];
    }),
  );
}
