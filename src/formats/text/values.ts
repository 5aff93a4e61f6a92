import { InputError } from '../../engine/core/input-error.js';
import { Span } from '../bytes/span.js';
import type { Role } from '../options.js';
import type { ReadContext, TraceInput } from '../trace-input.js';
import type { Cells } from './cells.js';
import { isDate } from './dates.js';
import { SEMICOLON } from './head-rows.js';
import { scaleOf } from './column-names.js';
import type { Column, Columns } from './header.js';
import { NumberReader } from './numbers.js';
import type { Layout } from './table.js';
import { TimeReader } from './times.js';

const BLANK = Span.of(' ');
const NUMERIC_ROLES: Role[] = ['time', 'size', 'duration', 'bitRate', 'rate'];

/** The texts of one column in the sample rows. */
export function samplesOf({ samples }: Layout, column: Column | undefined): string[] {
  if (!column) return [];
  const { index, parts } = column;
  const texts: string[] = [];
  for (const cells of samples) {
    const text = (parts ? parts.map((at) => cells[at]).join(' ') : (cells[index] ?? '')).trim();
    if (text) texts.push(text);
  }
  return texts;
}

export function expected(what: string, { name }: Column): string {
  return `expected ${what} in ${name.startsWith('column ') ? name : `"${name}"`}`;
}

export function noteColumns({ report }: ReadContext, columns: Columns): void {
  const names = Object.entries(columns).map(([role, column]) => [role, column?.name]);
  report.note({ columns: Object.fromEntries(names) as Record<string, string> });
}

export function numberReaderFor({ options }: TraceInput, layout: Layout): NumberReader {
  const { columns, delimiter } = layout;
  const isInBytes = (columns.size?.scale ?? scaleOf(options.unit ?? 'B', 'bytes') ?? 1) <= 1;
  const byRole = NUMERIC_ROLES.map((role) => samplesOf(layout, columns[role]));
  const grouped = byRole.find((texts, at) =>
    looksGrouped(texts, isInBytes && NUMERIC_ROLES[at] === 'size'),
  );
  const samples = byRole.flat().filter((text) => !grouped || /,|\..*\./.test(text));
  // Where the comma is the decimal mark, spreadsheets part cells with semicolons.
  return new NumberReader(options, samples, delimiter === SEMICOLON || grouped !== undefined);
}

/** Whether each point could part thousands, in a column that is otherwise of whole numbers. */
function looksGrouped(texts: readonly string[], mustBeWhole: boolean): boolean {
  const pointed = texts.filter((text) => text.includes('.'));
  const whole = texts.filter((text) => /^\d+$/.test(text));
  if (pointed.length === 0 || whole.some((text) => text.length > 3)) return false;
  const allFit = pointed.every((text) => /^[1-9]\d{0,2}(\.\d{3})+$/.test(text));
  return allFit && (mustBeWhole || whole.filter((text) => text.length === 3).length >= 3);
}

/** Spreadsheets count days from 1900: these are the years 2000 to 2063, with a time of day. */
function looksLikeSerials(texts: readonly string[]): boolean {
  const inRange = texts.every((text) => /^(3[6-9]|[45]\d)\d{3}([.,]\d+)?$/.test(text));
  return inRange && texts.some((text) => /[.,]\d{5}/.test(text));
}

/** The time of each row, from one column or from a date and a time of day. */
export class RowClock {
  readonly times: TimeReader;
  /** Whether the file or an option says what unit a plain number is in. */
  readonly hasUnit: boolean;
  private readonly joined = new Span();

  /** `usualScale` is the format's own unit in seconds, where it has one. */
  constructor(input: TraceInput, layout: Layout, numbers: NumberReader, usualScale?: number) {
    const { time, date } = layout.columns;
    const { timeUnit } = input.options;
    const asked = timeUnit && scaleOf(timeUnit, 'seconds');
    if (asked && time?.scale && asked !== time.scale) {
      throw InputError.at('timeUnit', `is ${timeUnit}, but the file states another; leave it out`);
    }
    const scale = asked ?? time?.scale ?? usualScale;
    const samples = [...samplesOf(layout, date), ...samplesOf(layout, time)];
    if (scale === undefined && looksLikeSerials(samples)) {
      const why = 'the times could be the days of a spreadsheet';
      throw InputError.at('timeUnit', `is required, as d or s: ${why}`);
    }
    this.times = new TimeReader(input.options, numbers, samples, scale);
    this.hasUnit = scale !== undefined;
  }

  read(cells: Cells, time: Column, date?: Column): number {
    if (!date) return this.times.read(cells.of(time));
    const { joined } = this;
    joined.end = 0;
    joined.append(cells.at(date.index));
    joined.append(BLANK);
    joined.append(cells.at(time.index));
    return this.times.read(joined);
  }
}

/** The columns with `date` kept only where `time` is a time of day; a date alone is the time. */
export function withWholeTime(layout: Layout): Columns {
  const { date, time, ...others } = layout.columns;
  if (!date) return layout.columns;
  if (!time) return { time: date, ...others };
  const timesOfDay = samplesOf(layout, time).filter((text) => /^\d\d?:/.test(text) && isDate(text));
  return timesOfDay.length > 0 || layout.samples.length === 0
    ? layout.columns
    : { time, ...others };
}
