import { objectName, type RequestTrace } from '../../core/trace.js';
import { percentile } from '../../statistics/summary.js';
import { pathOfName, RANGE_MARK } from '../../workload/object-names.js';
import { unnamedAudio } from './audio.js';
import { numberRanges } from './byte-ranges.js';
import { guessPlaces } from './guess-places.js';
import { joinTitles } from './join-titles.js';
import { contentOf } from './path-words.js';
import { patternReader, type Places } from './pattern.js';

/** A file under this many bytes, and under this share of the usual segment, is a track's header. */
const HEADER = { bytes: 4096, share: 1 / 20 };

/** By object. Only video segments have a place. */
export interface LoggedObjects {
  readonly paths: readonly string[];
  readonly places: Places;
  readonly isAudio: Uint8Array;
  /** Whether some segments are byte ranges. */
  readonly hasRanges: boolean;
}

/** Tells what each object of a log is. `sizes` are the objects' own, and 0 if nobody asked. */
export function placeObjects(
  log: RequestTrace,
  sizes: Float64Array,
  pattern?: string,
): LoggedObjects {
  const names = Array.from(sizes, (size, object) => (size > 0 ? objectName(log, object) : ''));
  const paths = names.map(pathOfName);
  const isRanged = pattern?.includes('{segment}') === false;
  const ranges = pattern && !isRanged ? new Map<number, number>() : numberRanges(names, isRanged);
  const contents = paths.map(contentOf);
  // Any other part of a file is no segment, whatever number the file's name has.
  const isWhole = (name: string): boolean =>
    !isRanged && (!name.includes(RANGE_MARK) || name.endsWith(`${RANGE_MARK}0-`));
  const eligible = paths.map((path, object) =>
    ranges.has(object) || isWhole(names[object]) ? path : '',
  );
  const told = pattern ? byPattern(eligible, ranges, pattern) : guessPlaces(eligible, ranges);
  // A pattern may match audio and headers too. If it matches nothing else, their names mislead.
  const isForeign = (object: number): boolean =>
    contents[object] === 'audio' || contents[object] === 'other';
  const hasVideo = told.some((place, object) => place && !isForeign(object));
  const usual = percentile(sizes.filter((_, object) => told[object]).sort(), 0.5);
  const least = Math.min(HEADER.bytes, HEADER.share * usual);
  const named = told.map((place, object) =>
    sizes[object] < least || (hasVideo && isForeign(object)) ? undefined : place,
  );
  const places = [...(pattern ? named : joinTitles(log, named))];
  const isAudio = Uint8Array.from(
    contents,
    (content, object) => +(content === 'audio' && !places[object]),
  );
  for (const object of unnamedAudio(log, places, sizes)) {
    isAudio[object] = 1;
    places[object] = undefined;
  }
  return { paths, places, isAudio, hasRanges: ranges.size > 0 };
}

function byPattern(paths: string[], ranges: Map<number, number>, pattern: string): Places {
  const read = patternReader(pattern);
  return paths.map((path, object) => {
    const place = path ? read(path) : undefined;
    return place && { ...place, number: ranges.get(object) ?? place.number };
  });
}
