import type { RequestTrace } from '../../engine/core/trace.js';
import { RANGE_MARK, urlEnd } from '../../engine/workload/object-names.js';
import { isDigit, ZERO } from '../bytes/span.js';
import { sharedArray } from '../columns/memory.js';
import { nameReader, type Names, NameTable } from '../columns/name-table.js';

export type RangeColumns = Pick<RequestTrace, 'rangeStarts' | 'rangeEnds' | 'files' | 'fileCount'>;

const DASH = 0x2d;
const MAX_UINT32 = 2 ** 32 - 1;

/** Each row's file and range, from the end of its object's name. */
export function rangeColumns(objects: Int32Array, names: Names): RangeColumns {
  const { length } = names.nameEnds;
  const [starts, ends] = [new Float64Array(length), new Float64Array(length)];
  const fileOf = new Int32Array(length);
  const table = new NameTable();
  const nameOf = nameReader(names);
  for (let object = 0; object < length; object++) {
    const name = nameOf(object);
    const { bytes, start, end } = name;
    name.end = urlEnd(bytes, start, end);
    if (name.end < end) {
      [starts[object], ends[object]] = boundsOf(bytes, name.end + RANGE_MARK.length, end);
    }
    fileOf[object] = table.numberOf(name);
  }
  const files = sharedArray(Int32Array, objects.length);
  for (let row = 0; row < objects.length; row++) files[row] = fileOf[objects[row]];
  return {
    rangeStarts: byRow(objects, starts),
    rangeEnds: byRow(objects, ends),
    files,
    fileCount: table.count,
  };
}

/** Several ranges, as in "0-9,50-59", count from the first byte of all to the last. */
function boundsOf(bytes: Uint8Array, start: number, end: number): [start: number, end: number] {
  let lastStart = end;
  while (lastStart > start && isDigit(bytes[lastStart - 1])) lastStart--;
  const last = wholeAt(bytes, lastStart, end);
  if (bytes[start] === DASH) return [-last, Infinity];
  return [wholeAt(bytes, start, end), lastStart === end ? Infinity : last + 1];
}

function wholeAt(bytes: Uint8Array, at: number, end: number): number {
  let value = 0;
  while (at < end && isDigit(bytes[at])) value = 10 * value + (bytes[at++] - ZERO);
  return Math.min(value, Number.MAX_SAFE_INTEGER);
}

function byRow(objects: Int32Array, values: Float64Array): Uint32Array | Float64Array {
  const column = values.every((value) => value >= 0 && value <= MAX_UINT32)
    ? sharedArray(Uint32Array, objects.length)
    : sharedArray(Float64Array, objects.length);
  for (let row = 0; row < objects.length; row++) column[row] = values[objects[row]];
  return column;
}
