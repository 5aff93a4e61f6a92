import type { NumberColumn } from '../../engine/core/trace.js';
import { ColumnBuilder } from './column-builder.js';
import { emptyTable } from './memory.js';
import { nameReader, type Names, type NameTable } from './name-table.js';

/**
 * Changes numbers among `names` to those in `table`, in place. The table must have none waiting.
 * What it returns spares the look-ups of a later call, for the same names and more.
 */
export function renumber(
  numbers: NumberColumn,
  names: Names,
  table: NameTable,
  earlier: Int32Array = new Int32Array(),
): Int32Array {
  const count = names.nameEnds.length;
  /** Each name's new number plus one. */
  const known = count > earlier.length ? emptyTable(2 * count) : earlier;
  if (known !== earlier) known.set(earlier);
  const [nameOf, found] = [nameReader(names), new ColumnBuilder()];
  const asked: number[] = [];
  for (let row = 0; row < numbers.length; row++) {
    const number = numbers[row];
    if (known[number] !== 0) continue;
    known[number] = -1;
    asked.push(number);
    table.enqueue(nameOf(number), found);
  }
  table.flush(found);
  const answers = found.finishIds();
  for (let at = 0; at < asked.length; at++) known[asked[at]] = answers[at] + 1;
  for (let row = 0; row < numbers.length; row++) numbers[row] = known[numbers[row]] - 1;
  return known;
}
