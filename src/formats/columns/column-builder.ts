import type { AnyColumn, NumberColumn } from '../../engine/core/trace.js';
import { copyBytes, growableSharedBuffer, withRoomFor } from './memory.js';

const BLOCK_ROWS = 1 << 13;
const MAX_UINT32 = 2 ** 32 - 1;
const narrowBlock = new Uint32Array(BLOCK_ROWS);

/**
 * A column of unknown length. It grows in place, in memory that threads can share, so it is never
 * copied. While its values are whole and within 2^32 of each other, only their low 32 bits are kept.
 */
export class ColumnBuilder {
  private readonly memory = growableSharedBuffer();
  private readonly newest = new Float64Array(BLOCK_ROWS);
  private filled = 0;
  private sealedRows = 0;
  private least = Infinity;
  private greatest = -Infinity;
  private isNarrow = true;

  get length(): number {
    return this.sealedRows + this.filled;
  }

  push(value: number): void {
    this.newest[this.filled++] = value;
    if (this.filled === BLOCK_ROWS) this.seal();
  }

  /** Fills with zeros up to `length`, for a column that only some rows have. */
  padTo(length: number): this {
    while (this.length < length) this.push(0);
    return this;
  }

  /** Rows must come in order. */
  put(row: number, value: number): void {
    this.padTo(row).push(value);
  }

  putAll(firstRow: number, values: AnyColumn): void {
    this.padTo(firstRow).seal();
    if (this.isNarrow && values instanceof Uint32Array && this.putNarrow(values)) return;
    for (let at = 0; at < values.length; at += BLOCK_ROWS) {
      const block = values.subarray(at, at + BLOCK_ROWS);
      this.newest.set(block);
      this.filled = block.length;
      this.seal();
    }
  }

  get min(): number {
    this.seal();
    return this.least;
  }

  /** The values less `origin`, in the narrowest type that holds them. This uses the builder up. */
  finish(origin = 0): NumberColumn {
    this.seal();
    const fits = this.least >= origin && this.greatest - origin <= MAX_UINT32;
    if (!fits) this.widen();
    const column = this.isNarrow ? this.narrow() : this.wide();
    // In the narrow type this wraps round, which makes up for the bits that were not kept.
    if (origin !== 0) for (let row = 0; row < column.length; row++) column[row] -= origin;
    return column;
  }

  /** The column, if it has any value. It then starts again, and writes over what it gave. */
  take(rows: number): NumberColumn | undefined {
    if (this.length === 0) return undefined;
    const column = this.padTo(rows).finish();
    this.sealedRows = 0;
    this.least = Infinity;
    this.greatest = -Infinity;
    this.isNarrow = true;
    return column;
  }

  finishWide(): Float64Array {
    this.seal();
    this.widen();
    return this.wide();
  }

  /** For values that are known to be whole, from 0 and below 2^31. */
  finishIds(): Int32Array {
    return new Int32Array(this.finish().buffer, 0, this.length);
  }

  /** Copies them as they are. False if the column would then have to be wide. */
  private putNarrow(values: Uint32Array): boolean {
    if (this.least < 0 || this.greatest > MAX_UINT32) return false;
    let { least, greatest } = this;
    for (let row = 0; row < values.length; row++) {
      if (values[row] < least) least = values[row];
      if (values[row] > greatest) greatest = values[row];
    }
    const first = this.sealedRows;
    this.sealedRows += values.length;
    this.least = least;
    this.greatest = greatest;
    copyBytes(values, this.narrow().subarray(first));
    return true;
  }

  private seal(): void {
    const { newest, filled } = this;
    let { least, greatest } = this;
    let whole = true;
    for (let row = 0; row < filled; row++) {
      const value = newest[row];
      if (value < least) least = value;
      if (value > greatest) greatest = value;
      if (Math.floor(value) !== value) whole = false;
    }
    if (!whole || greatest - least > MAX_UINT32) this.widen();
    const first = this.sealedRows;
    this.sealedRows += filled;
    this.filled = 0;
    this.least = least;
    this.greatest = greatest;
    const block = this.isNarrow ? narrowBlock : newest;
    if (this.isNarrow) for (let row = 0; row < filled; row++) narrowBlock[row] = newest[row];
    // Into shared memory, `set` goes value by value.
    copyBytes(
      block.subarray(0, filled),
      (this.isNarrow ? this.narrow() : this.wide()).subarray(first),
    );
  }

  /** From the last row back, so that no value is overwritten before it is read. */
  private widen(): void {
    if (!this.isNarrow) return;
    this.isNarrow = false;
    const { least } = this;
    const [narrow, wide] = [this.narrow(), this.wide()];
    for (let row = wide.length - 1; row >= 0; row--) {
      wide[row] = least + ((narrow[row] - least) >>> 0);
    }
  }

  private narrow(): Uint32Array {
    return new Uint32Array(withRoomFor(this.memory, 4 * this.sealedRows), 0, this.sealedRows);
  }

  private wide(): Float64Array {
    return new Float64Array(withRoomFor(this.memory, 8 * this.sealedRows), 0, this.sealedRows);
  }
}
