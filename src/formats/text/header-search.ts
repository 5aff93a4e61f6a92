import { SPACE } from '../bytes/span.js';
import type { TraceInput } from '../trace-input.js';
import { splitText } from './cells.js';
import { DELIMITERS, hasValue, isComment, SEARCHED_LINES } from './head-rows.js';
import { type HeaderMatch, matchHeader, type Vocabulary } from './header.js';

const MAX_COLUMNS = 2000;
const ROWS_BELOW = 8;

interface FoundHeader extends HeaderMatch {
  /** Its place among the head's lines. */
  readonly at: number;
  readonly delimiter: number;
  readonly header: string[];
}

/** A line under one delimiter. */
interface Shape {
  readonly width: number;
  readonly isRow: boolean;
}

const known = new WeakMap<TraceInput, FoundHeader | undefined>();

/** The line that does best as a header, even if it lacks some roles. */
export function bestHeader(input: TraceInput, vocabulary: Vocabulary): FoundHeader | undefined {
  if (!known.has(input)) {
    const all = [...DELIMITERS.keys()].flatMap((by) => candidates(input, vocabulary, by));
    known.set(input, all.sort((a, b) => score(b) - score(a) || a.at - b.at).at(0));
  }
  return known.get(input);
}

function score({ columns, missing, header }: FoundHeader): number {
  return -100 * missing.length + Object.keys(columns).length + Math.min(header.length, 99) / 100;
}

function candidates(input: TraceInput, vocabulary: Vocabulary, delimiter: number): FoundHeader[] {
  const lines = input.lines.slice(0, SEARCHED_LINES + ROWS_BELOW);
  const shapes = lines.map(({ text }): Shape | undefined => {
    const cells = isComment(text) ? undefined : splitText(text, delimiter);
    return cells && { width: cells.length, isRow: hasValue(cells) };
  });
  const found: FoundHeader[] = [];
  for (const [at, { text }] of lines.slice(0, SEARCHED_LINES).entries()) {
    if (shapes[at]?.isRow) continue;
    const header = headerCells(text, delimiter);
    if (header.length === 0 || header.length > MAX_COLUMNS || hasValue(header)) continue;
    // The names are quoted in refusals, so a row of a log must not pass for them.
    if (header.some((name) => /\t|\d[.:]\d+[.:]\d/.test(name))) continue;
    const above = shapes.slice(0, at).filter((shape) => shape !== undefined);
    const below = shapes.slice(at + 1).filter((shape) => shape !== undefined);
    const isAlone = below.length === 0 && above.length === 0;
    if (!isAlone && !fitsRows(header.length, below.slice(0, ROWS_BELOW), delimiter)) continue;
    const match = matchHeader(header, vocabulary, input.options);
    const isWhole = match.missing.length === 0;
    // Under rows of its own width it is a bad row, or the header of a second file.
    const rowsAbove = above.filter(({ width, isRow }) => isRow && width === header.length).length;
    if (rowsAbove > (isWhole ? 1 : 0) || (isComment(text) && !isWhole)) continue;
    found.push({ at, delimiter, header, ...match });
    if (isWhole && !isComment(text)) break;
  }
  return found;
}

function headerCells(text: string, delimiter: number): string[] {
  const bare = text
    .replace(/^#+ *(?=[\p{L}"@])/u, '')
    // A remark such as "action [read:1, write:2]" is part of one name.
    .replace(/(?<=[\p{L} ])[[(][^[\]()]{0,200}[\])]/gu, (remark) => remark.replace(/[,;|]/g, '/'));
  // Between blanks, a unit in brackets belongs to the name before it.
  return splitText(delimiter === SPACE ? bare.replace(/(?<!\s)\s+(?=[[(])/g, '') : bare, delimiter);
}

/** Where a delimiter marks each cell, a row may leave out its last ones. */
function fitsRows(names: number, rows: readonly Shape[], delimiter: number): boolean {
  const isExact = delimiter === SPACE || names === 1;
  return rows.some(
    ({ width, isRow }) => isRow && (isExact ? width === names : width > 1 && width <= names + 1),
  );
}
