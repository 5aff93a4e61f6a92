import { InputError } from '../../engine/core/input-error.js';
import { SPACE } from '../bytes/span.js';
import type { Role } from '../options.js';
import { printable } from '../report.js';
import type { TraceInput } from '../trace-input.js';
import { splitText } from './cells.js';
import { DELIMITERS, hasValue, isComment, mostRows, rowsOf } from './head-rows.js';
import { bestHeader } from './header-search.js';
import { isNumber } from './numbers.js';
import { type Columns, matchHeader, missingColumns, type Vocabulary } from './header.js';

/** Where the values of a file stand, and some rows to show how they are written. */
export interface Layout {
  readonly columns: Columns;
  readonly samples: readonly (readonly string[])[];
  readonly delimiter?: number;
}

export interface Table extends Layout {
  readonly delimiter: number;
  /** Everything above this line is a title or the header. */
  readonly firstLine: number;
  /** The most cells that a row may have. */
  readonly width: number;
  readonly header?: readonly string[];
}

/** A table under a header in which the vocabulary, or `columns`, finds every role that it needs. */
function headedTable(input: TraceInput, vocabulary: Vocabulary): Table | undefined {
  const found = bestHeader(input, vocabulary);
  if (!found || found.missing.length > 0) return undefined;
  const { at, delimiter, header, columns } = found;
  for (const [role, { name, chosen }] of Object.entries(columns)) {
    if (chosen || header.indexOf(name) === header.lastIndexOf(name)) continue;
    const why = `several columns are named "${printable(name)}"`;
    throw InputError.at(`columns.${role}`, `is required, as a column number: ${why}`);
  }
  const samples = rowsOf(input.lines.slice(at + 1), delimiter);
  const firstLine = input.lines[at].number + 1;
  return { delimiter, firstLine, width: header.length, header, columns, samples };
}

/** The delimiter of a file that has a header, even one that lacks some roles. */
export function headerDelimiter(input: TraceInput, vocabulary: Vocabulary): number | undefined {
  const found = bestHeader(input, vocabulary);
  if (!found || found.missing.length === 0) return found?.delimiter;
  // A word or two, or a sentence with no name that we know, is a title.
  const isTitle = found.delimiter === SPACE && Object.keys(found.columns).length === 0;
  return isTitle || found.header.length === 1 ? undefined : found.delimiter;
}

/** Whether the file is a table that its header, or the user, describes. */
export function isDescribed(input: TraceInput, vocabulary: Vocabulary): boolean {
  if (input.isBinary) return false;
  return input.options.columns !== undefined || headerDelimiter(input, vocabulary) !== undefined;
}

/** A table by its header, or by the column numbers in `columns`; else the refusal that says why. */
export function requireTable(input: TraceInput, vocabulary: Vocabulary): Table {
  const { lines, options } = input;
  const headed = headedTable(input, vocabulary);
  if (headed) return headed;
  const bare = widestTable(input);
  const unnamed = Array.from({ length: bare?.width ?? 0 }, () => '');
  const { columns, missing } = matchHeader(unnamed, vocabulary, options);
  if (bare && missing.length === 0) return { ...bare, columns };
  const found = bestHeader(input, vocabulary);
  if (found)
    throw missingColumns(found.header, found.missing, `line ${lines[found.at].number}`, options);
  if (bare) throw missingColumns(unnamed, missing, `line ${bare.firstLine}`, options);
  throw InputError.at('line 1', 'expected a header, and rows of values below it');
}

/** The rows of a file with no header, by the first delimiter that parts them evenly. */
function widestTable(input: TraceInput): Table | undefined {
  const fits = (cells: readonly string[]): boolean => cells.length > 1 && hasValue(cells);
  return bareTable(input, fits, {}) ?? bareTable(input, hasValue, {});
}

/** A table whose columns stand in a fixed order, if most rows fit it under some delimiter. */
export function bareTable(
  input: TraceInput,
  fits: (cells: readonly string[]) => boolean,
  places: Partial<Record<Role, number>>,
): Table | undefined {
  const { lines } = input;
  for (const delimiter of DELIMITERS.keys()) {
    const test = (text: string): boolean => fits(splitText(text, delimiter));
    if (!mostRows(input, test)) continue;
    // A line that starts with a digit, or has the shape of the rows, is a row, even if a bad one.
    const cellsOf = (text = ''): string[] => splitText(text, delimiter);
    const { length } = cellsOf(lines.find(({ text }) => !isComment(text) && test(text))?.text);
    const isRow = (text: string): boolean =>
      /^\d/.test(text) ||
      test(text) ||
      (cellsOf(text).length >= length - 1 && cellsOf(text).slice(-1).some(isNumber));
    const at = lines.findIndex(({ text }) => !isComment(text) && isRow(text));
    const samples = rowsOf(lines.slice(at), delimiter);
    const widths = samples.filter(fits).map((cells) => cells.length);
    const width = widths.sort((a, b) => a - b)[Math.floor(0.75 * widths.length)];
    const columns = Object.entries(places).map(([role, index]) => [
      role,
      { index, name: `column ${index + 1}` },
    ]);
    const firstLine = lines[at].number;
    return {
      delimiter,
      firstLine,
      width,
      samples,
      columns: Object.fromEntries(columns) as Columns,
    };
  }
  return undefined;
}

/** The table of a format that the user named or that was detected; else says what was expected. */
export function expectTable(input: TraceInput, table: Table | undefined, expected: string): Table {
  if (table) return table;
  const first = input.lines.find(({ text }) => !isComment(text));
  throw InputError.at(`line ${first?.number ?? 1}`, `expected ${expected}`);
}

/** The text above a table's first row. */
export function titleOf({ lines }: TraceInput, { firstLine }: Table): string {
  const above = lines.filter(({ number }) => number < firstLine);
  return above.map(({ text }) => text).join('\n');
}
