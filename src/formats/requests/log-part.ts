import type { AnyColumn } from '../../engine/core/trace.js';
import { urlEnd } from '../../engine/workload/object-names.js';
import { ColumnBuilder } from '../columns/column-builder.js';
import { copyBytes, withRoomFor } from '../columns/memory.js';
import { hashName, nameReader, type Names, NameTable } from '../columns/name-table.js';
import { renumber } from '../columns/renumber.js';
import type { Columns } from '../text/header.js';
import type { OptionalPart } from './optional-columns.js';
import { isInSample, type RowsPart } from './request-builder.js';
import type { Source } from './vendors.js';

const WIDEST = Float64Array.BYTES_PER_ELEMENT;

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
  /** What the rows' objects are numbers among. */
  readonly names: Names;
  /** The names of the last rows, which have no object yet. */
  readonly waiting: Int32Array;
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

/** Adds each row's object to `objects`, as its number in `table`. This uses up the part's own. */
export function addObjects(part: LogPart, table: NameTable, objects: ColumnBuilder): void {
  table.flush(objects);
  renumber(part.rows.objects, part.names, table);
  objects.putAll(objects.length, part.rows.objects);
  table.numberAll(part.waiting, objects);
}

function withNoneWaiting(part: LogPart): LogPart {
  if (part.waiting.length === 0) return part;
  const [table, objects] = [new NameTable(), new ColumnBuilder()];
  addObjects(part, table, objects);
  const rows = { ...part.rows, objects: objects.finish() };
  return { ...part, rows, names: table.finish(), waiting: table.waiting };
}

/** The part with only the rows of a smaller sample, which are closed up in place. */
export function thinned(whole: LogPart, sampleRate: number): LogPart {
  const part = withNoneWaiting(whole);
  const { rows, names } = part;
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
  return withColumns(
    { ...part, rows: { ...rows, sampleRate, leftOut, leftOutBytes } },
    (column) => {
      let length = 0;
      for (let row = 0; row < picked.length; row++) if (picked[row]) column[length++] = column[row];
      return column.subarray(0, length);
    },
  );
}

/** The part with its columns in `memory`, so that the log that gave it may go on. */
export function copiedTo(memory: SharedArrayBuffer, part: LogPart): LogPart {
  let used = 0;
  return withColumns(part, (column) => {
    const Type = column.constructor as new (
      ...place: [SharedArrayBuffer, number, number]
    ) => AnyColumn;
    const start = used;
    used += WIDEST * Math.ceil(column.byteLength / WIDEST);
    const copy = new Type(withRoomFor(memory, used), start, column.length);
    copyBytes(column, copy);
    return copy;
  });
}

/** `change` must keep a column's type. */
function withColumns(part: LogPart, change: (column: AnyColumn) => AnyColumn): LogPart {
  const { rows, optional } = part;
  const [times, objects, sizes] = [rows.times, rows.objects, rows.sizes].map(change);
  const numbers = Object.entries(optional.numbers).map(([key, each]) => [
    key,
    each && change(each),
  ]);
  const texts = Object.entries(optional.texts).map(([key, each]) => [
    key,
    each && { ...each, numbers: change(each.numbers) },
  ]);
  return {
    ...part,
    rows: { ...rows, times, objects, sizes } as RowsPart,
    optional: {
      numbers: Object.fromEntries(numbers),
      texts: Object.fromEntries(texts),
    } as OptionalPart,
  };
}
