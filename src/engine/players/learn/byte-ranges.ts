import { mean } from '../../statistics/summary.js';
import { pathOfName, RANGE_MARK } from '../../workload/object-names.js';
import { groupBy } from './group-by.js';
import { isManifest, qualitiesIn } from './path-words.js';

/** A file's header and index begin within this many bytes. Slices are multiples of it too. */
const PAGE = 4096;
const MAX_HEADER = 16_384;
/** Unless some file has this many ranges, a log's ranges are only resumed downloads. */
const LEAST_RANGES = 5;
/** The ranges of such a file are parts of one segment. */
const SEGMENT_NAME =
  /(seg|segment|chunk|frag|fragment|sequence|part)[-_]?\d[^/]*$|\/\d+\.(ts|m4s)$|\d{5}\.\w+$/i;

interface Range {
  readonly object: number;
  readonly path: string;
  readonly start: number;
  readonly length: number;
}

/**
 * Numbers the objects that are segments within one file. Such ranges never overlap, as those of a
 * progressive download do, and are not round, as slices are. `isSaid` if the user knows of them.
 */
export function numberRanges(names: readonly string[], isSaid: boolean): Map<number, number> {
  const ranges = names.flatMap((name, object): Range[] => {
    const [, first, last] = /^(\d+)-(\d+)$/.exec(name.split(RANGE_MARK)[1] ?? '') ?? [];
    if (!last) return [];
    return [{ object, path: pathOfName(name), start: +first, length: +last - +first + 1 }];
  });
  if (ranges.length === 0) return new Map();
  const isStreamed = names.some((name) => isManifest(pathOfName(name)));
  const mayHoldSegments = (path: string): boolean =>
    !SEGMENT_NAME.test(path) && (isStreamed || qualitiesIn(path).qualities !== '');
  const files = Array.from(groupBy(ranges, ({ path }) => path).values(), withoutHeaders).filter(
    (file) => file.length > 0 && (isSaid || (mayHoldSegments(file[0].path) && isSegmented(file))),
  );
  const isCommon = isSaid || files.some(({ length }) => length >= LEAST_RANGES);
  return new Map(isCommon ? files.flatMap(numbered) : []);
}

function withoutHeaders(file: Range[]): Range[] {
  const most = Math.max(MAX_HEADER, mean(file.map(({ length }) => length)) / 4);
  const isHeader = ({ start, length }: Range): boolean => start < PAGE && length < most;
  return file.filter((range) => !isHeader(range)).sort((a, b) => a.start - b.start);
}

function isSegmented(file: readonly Range[]): boolean {
  const odd = file.filter(({ start, length }, at) => {
    const next = file[at + 1]?.start ?? Infinity;
    return length % PAGE === 0 || (next > start && next < start + length);
  });
  return odd.length <= file.length / 4;
}

/** What nobody asked for is taken to hold segments of the usual size. */
function numbered(file: readonly Range[]): [object: number, number: number][] {
  const usual = mean(file.map(({ length }) => length));
  let [number, end] = [-1, 0];
  return file.map(({ object, start, length }) => {
    if (start >= end) number += 1 + Math.round((start - end) / usual);
    end = Math.max(end, start + length);
    return [object, number];
  });
}
