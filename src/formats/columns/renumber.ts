import type { NumberColumn } from '../../engine/core/trace.js';
import { ColumnBuilder } from './column-builder.js';
import { emptyTable } from './memory.js';
import { nameReader, type Names, type NameTable } from './name-table.js';

/** Changes numbers among `names` to those in `table`, in place. The table must have none waiting. */
export function renumber(numbers: NumberColumn, names: Names, table: NameTable): void {
  if (numbers.length === 0) return;
  /** Each name's place in the order first met, from 1. */
  const places = emptyTable(names.nameEnds.length);
  const [nameOf, found] = [nameReader(names), new ColumnBuilder()];
  for (let row = 0, met = 0; row < numbers.length; row++) {
    const number = numbers[row];
    if (places[number] === 0) {
      places[number] = ++met;
      table.enqueue(nameOf(number), found);
    }
    numbers[row] = places[number] - 1;
  }
  table.flush(found);
  const answers = found.finishIds();
  for (let row = 0; row < numbers.length; row++) numbers[row] = answers[numbers[row]];
}
