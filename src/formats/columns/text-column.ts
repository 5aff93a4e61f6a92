import type { NumberColumn } from '../../engine/core/trace.js';
import { Span } from '../bytes/span.js';
import { ColumnBuilder } from './column-builder.js';
import { type Names, NameTable } from './name-table.js';
import { renumber } from './renumber.js';

/** Each row's text, as its number among the names. */
export interface Texts extends Names {
  readonly numbers: NumberColumn;
}

const NO_TEXT = Span.of('');

/** A column of texts, numbered from 1 in the order first met. Rows that are passed over are 0. */
export class TextColumn {
  private table = new NameTable();
  private readonly column = new ColumnBuilder();
  private rows = 0;

  /** How many different texts it has, less the newest few. */
  get count(): number {
    return this.table.count;
  }

  /** Rows must come in order. */
  put(row: number, text: Span): void {
    if (row > this.rows || row === 0) this.passTo(row);
    this.table.enqueue(text, this.column);
    this.rows++;
  }

  /** Adds the rows of another column, from row `at` on. This uses them up. */
  append(texts: Texts, at: number): void {
    this.passTo(at);
    renumber(texts.numbers, texts, this.table);
    this.column.putAll(at, texts.numbers);
    this.rows = this.column.length;
  }

  /** The column, if it has any text. It then starts again. */
  take(rows: number): Texts | undefined {
    const { table, column } = this;
    table.flush(column);
    const numbers = column.take(rows);
    this.table = new NameTable();
    this.rows = 0;
    return numbers && table.count > 1 ? { ...table.finish(), numbers } : undefined;
  }

  private passTo(row: number): void {
    const { table, column } = this;
    table.flush(column);
    if (table.count === 0) table.numberOf(NO_TEXT);
    column.padTo(row);
    this.rows = row;
  }
}
