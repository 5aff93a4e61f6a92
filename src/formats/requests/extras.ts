import { InputError } from '../../engine/core/input-error.js';
import type { BaseUnit } from '../../engine/core/quantity.js';
import type { NumberColumn } from '../../engine/core/trace.js';
import type { Span } from '../bytes/span.js';
import { ColumnBuilder } from '../columns/column-builder.js';
import { NameTable } from '../columns/name-table.js';
import type { Report } from '../report.js';
import type { Cells } from '../text/cells.js';
import type { Column, Columns } from '../text/header.js';
import { isAbsent, type NumberReader } from '../text/numbers.js';
import type { OptionalColumns } from './request-builder.js';

const MAX_LABELS = 10_000;
const LISTED_LABELS = 100;
const MAX_MEASURE = 1e15;
/** A quality above this is a height or a bit rate, not a level. */
const MAX_LEVEL = 32;
/** No video is this slow, so such a bit rate is in kbit/s or Mbit/s. */
const IMPLAUSIBLE_BIT_RATE = 30_000;
const NAMED_QUALITIES = new Map(
  Object.entries({
    ...{ lowest: 1, low: 2, medium: 3, med: 3, mid: 3, high: 4, highest: 5 },
    ...{ sd: 480, hd: 720, fhd: 1080, qhd: 1440, uhd: 2160, '4k': 2160, '8k': 4320 },
  }),
);

/** The optional columns of a log. A value that cannot be read is "not logged": the row counts. */
export class Extras {
  private durations?: ColumnBuilder;
  private bitRates?: ColumnBuilder;
  private qualities?: Labels;
  private edges?: Labels;
  private fastestBitRate = 0;
  private readonly unreadable = new Set<string>();

  constructor(private readonly report: Report) {}

  add(
    row: number,
    cells: Cells,
    { duration, bitRate, quality, edge }: Columns,
    numbers: NumberReader,
  ): void {
    if (duration) {
      const seconds = this.measure(cells, duration, 'seconds', numbers);
      if (seconds > 0) (this.durations ??= new ColumnBuilder()).put(row, seconds);
    }
    if (bitRate) {
      const rate = this.measure(cells, bitRate, 'bit/s', numbers);
      if (rate > 0) (this.bitRates ??= new ColumnBuilder()).put(row, rate);
      if (rate > this.fastestBitRate) this.fastestBitRate = rate;
    }
    if (quality) (this.qualities ??= new Labels()).add(row, cells.at(quality.index));
    if (edge) (this.edges ??= new Labels()).add(row, cells.at(edge.index));
  }

  finish(rows: number, columns: Columns): OptionalColumns {
    for (const name of this.unreadable) {
      this.report.warn(`some values in "${name}" are not numbers, and were left out`);
    }
    this.durations?.padTo(rows);
    this.bitRates?.padTo(rows);
    return {
      durations: this.durations?.finish(),
      bitRates: this.hasSoundBitRates(columns.bitRate) ? this.bitRates?.finish() : undefined,
      qualities: this.finishQualities(rows, columns.quality),
      edges: this.finishEdges(rows, columns.edge),
    };
  }

  private measure(cells: Cells, column: Column, base: BaseUnit, numbers: NumberReader): number {
    const cell = cells.at(column.index);
    if (isAbsent(cell)) return 0;
    const value = numbers.read(cell, column.scale, base);
    if (value >= 0 && value < MAX_MEASURE) return value;
    this.unreadable.add(column.name);
    return 0;
  }

  private hasSoundBitRates(column: Column | undefined): boolean {
    const { fastestBitRate } = this;
    if (!column || fastestBitRate === 0) return false;
    if (column.scale || column.chosen || fastestBitRate >= IMPLAUSIBLE_BIT_RATE) return true;
    this.leaveOut(
      'bitRate',
      column,
      'it is too small for bit/s; put the unit in its name, as bitrate_kbps',
    );
    return false;
  }

  private finishQualities(rows: number, column: Column | undefined): NumberColumn | undefined {
    const labels = this.qualities?.texts;
    if (!column || !labels?.length) return undefined;
    const values = labels.map(qualityValue);
    if (labels.length > MAX_LABELS || values.some(Number.isNaN)) {
      return this.leaveOut(
        'quality',
        column,
        'it has values other than levels, 720p or low and high',
      );
    }
    const areLevels = labels.every(
      (text) => /^\d+$/.test(text) && +text >= 1 && +text <= MAX_LEVEL,
    );
    if (areLevels) return this.qualities?.finish(rows, values);
    const ladder = [...new Set(values)].sort((a, b) => a - b);
    const lowestFirst = ladder
      .slice(0, LISTED_LABELS)
      .map((value) => labels[values.indexOf(value)]);
    this.report.note({ qualities: lowestFirst });
    return this.qualities?.finish(
      rows,
      values.map((value) => ladder.indexOf(value) + 1),
    );
  }

  private finishEdges(rows: number, column: Column | undefined): NumberColumn | undefined {
    const labels = this.edges?.texts;
    if (!column || !labels?.length) return undefined;
    if (labels.length > MAX_LABELS) {
      return this.leaveOut('edge', column, `it has more than ${MAX_LABELS} different values`);
    }
    const sortKey = (text: string): string =>
      text.replace(/\d+/g, (digits) => digits.padStart(20, '0'));
    const ordered = labels.toSorted((a, b) => (sortKey(a) < sortKey(b) ? -1 : 1));
    const numberOf = new Map(ordered.map((text, index) => [text, index + 1]));
    this.report.note({ edges: ordered.slice(0, LISTED_LABELS) });
    return this.edges?.finish(
      rows,
      labels.map((text) => numberOf.get(text) ?? 0),
    );
  }

  /** A column that only had a usual name may be something else; one that the user chose must fit. */
  private leaveOut(role: string, { name, chosen }: Column, why: string): undefined {
    if (chosen) throw InputError.at(`columns.${role}`, `"${name}" cannot be used: ${why}`);
    this.report.warn(`"${name}" was not used: ${why}`);
    return undefined;
  }
}

/** What orders a quality: 3, 720p, 1280x720, 2500k or a word. */
function qualityValue(label: string): number {
  const [, number] =
    /^(?:[a-z_ ]*|\d+x)(\d+(?:\.\d+)?)[a-z/ ]*\d*$/i.exec(label.slice(0, 32)) ?? [];
  return NAMED_QUALITIES.get(label.toLowerCase()) ?? Number(number);
}

/** A column of a few different texts, which are given their numbers once all are known. */
class Labels {
  readonly texts: string[] = [];
  private readonly table = new NameTable();
  private readonly column = new ColumnBuilder();

  add(row: number, cell: Span): void {
    if (isAbsent(cell) || this.texts.length > MAX_LABELS) return;
    const number = this.table.numberOf(cell);
    if (number === this.texts.length) this.texts.push(cell.toString());
    this.column.put(row, number + 1);
  }

  finish(rows: number, numbers: readonly number[]): NumberColumn {
    this.column.padTo(rows);
    const column = this.column.finish();
    for (let row = 0; row < rows; row++)
      if (column[row] > 0) column[row] = numbers[column[row] - 1];
    return column;
  }
}
