import { IdTable } from '../columns/id-table.js';
import { PackedColumn } from '../columns/packed-column.js';

/**
 * Takes hashes of addresses, and gives a trace only their numbers: from 1 in the order first met,
 * and 0 for a row that has none.
 */
export class ViewerColumn {
  private readonly column = new PackedColumn<Int32Array>(Int32Array);
  private table = new IdTable();
  private hashOf: number[] = [];
  /** The rows before this have their numbers in place of their hashes. */
  private numbered = 0;

  /** Rows must come in order. */
  put(row: number, hash: number): void {
    this.column.put(row, hash);
  }

  /** It numbers all rows so far, since other threads work meanwhile, and at the end they do not. */
  putAll(firstRow: number, hashes: ArrayBufferView & ArrayLike<number>): void {
    this.number(this.column.putAll(firstRow, hashes));
  }

  /** The hashes, if it has any. It then starts again, and writes over what it gave. */
  take(rows: number): Int32Array | undefined {
    const { hashOf, numbered } = this;
    const values = this.column.take(rows);
    if (values) for (let row = 0; row < numbered; row++) values[row] = hashOf[values[row]];
    [this.table, this.hashOf, this.numbered] = [new IdTable(), [], 0];
    return values;
  }

  finish(rows: number): Uint32Array | undefined {
    const values = this.column.take(rows);
    if (!values) return undefined;
    this.number(values);
    return new Uint32Array(values.buffer, values.byteOffset, values.length);
  }

  private number(values: Int32Array): void {
    const { table, hashOf } = this;
    hashOf[table.numberOf(0, 0)] = 0;
    for (let row = this.numbered; row < values.length; row++) {
      const hash = values[row];
      values[row] = table.numberOf(hash, 0);
      if (table.count > hashOf.length) hashOf.push(hash);
    }
    this.numbered = values.length;
  }
}
