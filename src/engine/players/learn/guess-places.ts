import { MAX_RENDITIONS } from './logged-titles.js';
import { contentOf, isInsideTitle, isQuality, qualitiesIn } from './path-words.js';
import type { Place } from './pattern.js';

/** A folder that has more numbered folders than this holds titles, not renditions. */
const MAX_NUMBERED_FOLDERS = 12;
const MAX_NUMBERS = 40;
/** Wowza writes the viewer's session into every name. */
const SESSION = /_w\d{5,}(?=_)/;

/** A video file's path, with the numbers of its name apart from the text around them. */
interface Parts {
  readonly folder: string;
  /** Text and numbers in turn. */
  readonly pieces: string[];
  readonly shape: string;
  readonly extension: string;
}

/** The files that differ only in their segment's number. */
interface Track {
  title: string;
  readonly rendition: string;
  readonly extension: string;
}

/**
 * Tells titles, renditions and segments from paths alone; undefined for what is no video segment.
 * `ranges` has the numbers of the segments that are byte ranges, whose paths hold none.
 */
export function guessPlaces(
  paths: readonly string[],
  ranges: ReadonlyMap<number, number> = new Map(),
): (Place | undefined)[] {
  const all = paths.map((path, object) => partsOf(path, ranges.has(object)));
  const files = all.filter((parts) => parts !== undefined);
  const counterOf = segmentCounters(files);
  const siblings = valuesBy(files, ({ folder }) => [parentOf(folder), folder]);
  const tracks = new Map<string, Track>();
  const found = all.map((parts, object) => {
    if (!parts) return undefined;
    const { folder, pieces, shape, extension } = parts;
    const counter = counterOf.get(shape) ?? 1;
    const name = ranges.has(object) ? pieces[0] : pieces.with(counter, '#').join('');
    const key = `${folder}/${name}${extension}`;
    const isFew = (siblings.get(parentOf(folder))?.size ?? 0) <= MAX_NUMBERED_FOLDERS;
    const track = tracks.get(key) ?? { ...divide(folder, name, isFew), extension };
    tracks.set(key, track);
    return { track, number: ranges.get(object) ?? Number(pieces[counter]) };
  });
  separateTitles([...tracks.values()]);
  return found.map(
    (one) => one && { title: one.track.title, rendition: one.track.rendition, number: one.number },
  );
}

export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));

function partsOf(path: string, isRange: boolean): Parts | undefined {
  if (contentOf(path) !== 'video') return undefined;
  const file = path.slice(path.lastIndexOf('/') + 1).replace(SESSION, '');
  const extension = /\.\w+$/.exec(file)?.[0] ?? '';
  const stem = file.slice(0, file.length - extension.length);
  const pieces = isRange ? [stem] : stem.split(/(\d+)/);
  if (!isRange && (pieces.length === 1 || pieces.length > 2 * MAX_NUMBERS)) return undefined;
  const shape = pieces.filter((_, piece) => piece % 2 === 0).join('#');
  return { folder: parentOf(path), pieces, shape, extension };
}

/**
 * For each shape of file name, which of its pieces counts the segments: the last that has too many
 * values in a folder to be a rendition, or else the one that has the most.
 */
function segmentCounters(files: readonly Parts[]): Map<string, number> {
  const seen = new Map<string, Set<string>[]>();
  for (const { folder, pieces, shape } of files) {
    if (pieces.length <= 3) continue;
    const values = seen.get(shape) ?? pieces.map(() => new Set<string>());
    seen.set(shape, values);
    values[0].add(folder);
    for (let piece = 1; piece < pieces.length; piece += 2) {
      values[piece].add(`${folder}/${pieces[piece]}`);
    }
  }
  return new Map(
    Array.from(seen, ([shape, values]) => {
      const counts = values.map(({ size }) => size);
      const enough = Math.min(Math.max(...counts), counts[0] * (MAX_RENDITIONS + 1));
      return [shape, counts.findLastIndex((count) => count >= enough)];
    }),
  );
}

/** The rendition is the file's name and the folders that look like one. The rest is the title. */
function divide(folder: string, name: string, hasFewSiblings: boolean): Omit<Track, 'extension'> {
  const folders = folder.split('/');
  const isNumbered = /^\d+$/.test(folders[folders.length - 1]) && folders.length > 3;
  const inner = isNumbered && hasFewSiblings && !qualitiesIn(name).qualities ? 1 : 0;
  const end = folders.findLastIndex(
    (one, at) => at < folders.length - inner && !isInsideTitle(one),
  );
  const outer = folders.slice(0, end + 1);
  return {
    title: outer.filter((one) => !isQuality(one)).join('/'),
    rendition: [...outer.filter(isQuality), ...folders.slice(end + 1), name].join('/'),
  };
}

/**
 * A title has each quality once. Where `oak_720p` lies beside `elm_720p`, the rest of the names tells
 * titles apart. So does the extension, since HLS and DASH copies are cached apart.
 */
function separateTitles(tracks: Track[]): void {
  const named = tracks.map((track) => {
    const { qualities, around } = qualitiesIn(track.rendition);
    const label = qualities ? around[0] + lettersOf(around.slice(1).join()) : lettersOf(around[0]);
    const quality = qualities || track.rendition.replace(/\D+/g, ' ');
    return { track, label, key: `${track.title}\n${quality}` };
  });
  const labels = valuesBy(named, ({ key, label }) => [key, label]);
  const crowded = named.filter(({ key }) => (labels.get(key)?.size ?? 0) > 1);
  const shared = new Set(crowded.map(({ track }) => track.title));
  for (const { track, label } of named) if (shared.has(track.title)) track.title += `/${label}`;
  const extensions = valuesBy(tracks, ({ title, extension }) => [title, extension]);
  for (const track of tracks) {
    if ((extensions.get(track.title)?.size ?? 0) > 1) track.title += track.extension;
  }
}

const lettersOf = (text: string): string => text.replace(/\P{L}+/gu, '');

function valuesBy<Item>(
  items: readonly Item[],
  pairOf: (item: Item) => [key: string, value: string],
): Map<string, Set<string>> {
  const values = new Map<string, Set<string>>();
  for (const item of items) {
    const [key, value] = pairOf(item);
    values.set(key, (values.get(key) ?? new Set<string>()).add(value));
  }
  return values;
}
