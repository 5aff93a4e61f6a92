import { copyBytes, growableSharedBuffer, withRoomFor } from './memory.js';

const BLOCK_ROWS = 1 << 13;

interface ArrayType<View> {
  new (length: number): View;
  new (buffer: ArrayBufferLike, offset: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
}

/** A column of one narrow type and unknown length. Rows that are passed over stay 0. */
export class PackedColumn<View extends Uint8Array | Int32Array | Float32Array> {
  private readonly memory = growableSharedBuffer();
  private readonly newest: View;
  private firstRow = 0;
  private hasValues = false;

  constructor(private readonly Type: ArrayType<View>) {
    this.newest = new Type(BLOCK_ROWS);
  }

  /** Rows must come in order. */
  put(row: number, value: number): void {
    if (row - this.firstRow >= BLOCK_ROWS) this.seal(row);
    this.newest[row - this.firstRow] = value;
    this.hasValues = true;
  }

  /** The values must be of this column's type. It returns all rows so far. */
  putAll(firstRow: number, values: ArrayBufferView & ArrayLike<number>): View {
    this.seal(firstRow);
    this.firstRow += values.length;
    this.hasValues = true;
    const column = this.view(this.firstRow);
    copyBytes(values, column.subarray(firstRow));
    return column;
  }

  /** The column, if it has any value. It then starts again, and writes over what it gave. */
  take(rows: number): View | undefined {
    if (!this.hasValues) return undefined;
    this.seal(rows);
    this.firstRow = 0;
    this.hasValues = false;
    return this.view(rows);
  }

  private seal(nextRow: number): void {
    const { newest, firstRow } = this;
    const column = this.view(nextRow);
    copyBytes(newest, column.subarray(firstRow));
    column.fill(0, firstRow + BLOCK_ROWS);
    newest.fill(0);
    this.firstRow = nextRow;
  }

  private view(rows: number): View {
    const { memory, Type } = this;
    return new Type(withRoomFor(memory, rows * Type.BYTES_PER_ELEMENT), 0, rows);
  }
}
