import type { NumberColumn } from '../../engine/core/trace.js';
import { urlEnd } from '../../engine/workload/object-names.js';
import { hashName, nameReader, type Names } from '../columns/name-table.js';
import type { Columns } from '../text/header.js';
import type { OptionalPart } from './optional-columns.js';
import { isInSample, type RowsPart } from './request-builder.js';
import type { Source } from './vendors.js';

/** What the files have shown, whether or not the rows that showed it are in the sample. */
export interface Findings {
  /** The roles that any of the files had. */
  readonly columns: Columns;
  source?: Source;
  /** Which ends of a request the files' formats log. */
  timesAre: Source['timeIs'][];
  partsWithoutRange: number;
  hasRanges: boolean;
  /** The hashes of the first two hosts met. */
  hosts: number[];
  hostColumn?: string;
}

/** Some of a log, in a form that can pass between threads. */
export interface LogPart {
  readonly rows: RowsPart;
  readonly names: Names;
  /** Which of the names still have rows, where not all do. */
  readonly isKept?: Uint8Array;
  readonly optional: OptionalPart;
  readonly found: Findings;
}

export function nothingFound(): Findings {
  return { columns: {}, timesAre: [], partsWithoutRange: 0, hasRanges: false, hosts: [] };
}

export function bothFound(first: Findings, next: Findings): Findings {
  return {
    columns: { ...first.columns, ...next.columns },
    source: first.source ?? next.source,
    timesAre: [...new Set([...first.timesAre, ...next.timesAre])],
    partsWithoutRange: first.partsWithoutRange + next.partsWithoutRange,
    hasRanges: first.hasRanges || next.hasRanges,
    hosts: [...new Set([...first.hosts, ...next.hosts])],
    hostColumn: next.hostColumn ?? first.hostColumn,
  };
}

/** The part with only the rows of a smaller sample, which are closed up in place. */
export function thinned({ rows, names, optional, found }: LogPart, sampleRate: number): LogPart {
  const nameOf = nameReader(names);
  const isKept = new Uint8Array(names.nameEnds.length).map((_, object) => {
    const name = nameOf(object);
    name.end = urlEnd(name.bytes, name.start, name.end);
    return Number(isInSample(hashName(name), sampleRate));
  });
  const picked = new Uint8Array(rows.objects.length);
  let { leftOut, leftOutBytes } = rows;
  for (let row = 0; row < picked.length; row++) {
    picked[row] = isKept[rows.objects[row]];
    if (picked[row]) continue;
    leftOut++;
    leftOutBytes += rows.sizes[row];
  }
  const closeUp = <Column extends NumberColumn | Uint8Array | Int32Array | Float32Array>(
    column: Column,
  ): Column => {
    let length = 0;
    for (let row = 0; row < picked.length; row++) if (picked[row]) column[length++] = column[row];
    return column.subarray(0, length) as Column;
  };
  const [times, objects, sizes] = [rows.times, rows.objects, rows.sizes].map(closeUp);
  const numbers = Object.entries(optional.numbers).map(([key, each]) => [
    key,
    each && closeUp(each),
  ]);
  const texts = Object.entries(optional.texts).map(([key, each]) => [
    key,
    each && { ...each, numbers: closeUp(each.numbers) },
  ]);
  return {
    rows: { sampleRate, times, objects, sizes, leftOut, leftOutBytes },
    optional: {
      numbers: Object.fromEntries(numbers),
      texts: Object.fromEntries(texts),
    } as OptionalPart,
    ...{ names, isKept, found },
  };
}
