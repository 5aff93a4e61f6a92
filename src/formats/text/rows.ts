import { isDigit, QUOTE, SPACE, Span } from '../bytes/span.js';
import { cutShort } from '../report.js';
import type { TraceInput } from '../trace-input.js';
import { Cells } from './cells.js';
import { DELIMITERS, isComment } from './head-rows.js';
import { forEachLine } from './lines.js';
import type { Table } from './table.js';

const [HASH, SLASH] = [0x23, 0x2f];
/** How many lines one quoted cell may run over, before its quote is taken for a stray one. */
const MAX_JOINED_LINES = 50;

/** Returns what is wrong with the row, if anything. */
type RowVisitor = (cells: Cells) => string | undefined;

/** Whether a line is a comment or has only blanks. */
function isRemark(line: Span): boolean {
  const { bytes, end } = line;
  let at = line.start;
  while (at < end && bytes[at] <= SPACE) at++;
  if (at === end) return true;
  if (bytes[at] === QUOTE) at++;
  const couldBe = bytes[at] === HASH || (bytes[at] === SLASH && bytes[at + 1] === SLASH);
  return couldBe && isComment(line.toString());
}

/** Visits each line that is no comment. A bad last line with no line end means a cut file. */
export async function forEachRecord(
  input: TraceInput,
  visit: (line: Span) => string | undefined,
): Promise<void> {
  const tally = new RowTally(input);
  await forEachLine(input, (line, number, ended) => {
    if (!isRemark(line)) tally.count(line.bytes[line.start], number, ended, visit(line));
  });
}

/**
 * Visits each row of a table. `onHeader` is asked about each bad row, and about each comment that
 * is a directive, and says whether it took it as a new header.
 */
export async function forEachRow(
  input: TraceInput,
  table: Table,
  visit: RowVisitor,
  onHeader?: (names: string[]) => boolean,
): Promise<void> {
  input.report.note({
    delimiter: DELIMITERS.get(table.delimiter),
    firstRowAtLine: input.lines.find(({ number }) => number >= table.firstLine)?.number,
  });
  const rows = new TableRows(input, table, visit, onHeader);
  await forEachLine(input, (line, number, ended) => rows.take(line, number, ended));
  rows.finish();
}

class RowTally {
  private startsWithDigit?: boolean;

  constructor(private readonly input: TraceInput) {}

  count(firstByte: number, number: number, ended: boolean, fault: string | undefined): void {
    if (fault === undefined) this.startsWithDigit = isDigit(firstByte);
    // A footer, such as a total, does not start as the rows do.
    else if (!ended && this.startsWithDigit === isDigit(firstByte)) {
      throw cutShort(`line ${number}`, 'it ends in the middle of this line');
    }
    this.input.report.count(number, fault);
  }
}

interface HeldLine {
  readonly text: string;
  readonly number: number;
  readonly ended: boolean;
}

class TableRows {
  private readonly cells = new Cells();
  private readonly tally: RowTally;
  private width: number;
  /** The fewest cells in a sound row so far. */
  private narrowest = Infinity;
  /** The lines since a quote was left open. */
  private held: HeldLine[] = [];

  constructor(
    private readonly input: TraceInput,
    private readonly table: Table,
    private readonly visit: RowVisitor,
    private readonly onHeader?: (names: string[]) => boolean,
  ) {
    this.tally = new RowTally(input);
    this.width = table.width;
  }

  take(line: Span, number: number, ended: boolean): void {
    if (number < this.table.firstLine) return;
    if (this.held.length > 0) this.hold({ text: line.toString(), number, ended });
    else if (isRemark(line)) this.takeDirective(line);
    else if (this.cells.split(line, this.table.delimiter)) this.takeRow(line, number, ended);
    else {
      this.held.push({ text: line.toString(), number, ended });
      this.input.hasChanged = true;
    }
  }

  finish(): void {
    while (this.held.length > 0) this.giveUpQuote();
  }

  private takeRow(line: Span, number: number, ended: boolean): void {
    const { cells } = this;
    const { filled, count } = cells;
    if (filled === 0) return;
    let fault: string | undefined;
    if (filled > this.width) fault = `has ${filled} cells where ${this.width} were expected`;
    else if (!ended && count < Math.min(this.narrowest, this.width) && this.narrowest < Infinity) {
      fault = 'has too few cells';
    } else fault = this.visit(cells);
    if (fault === undefined) this.narrowest = Math.min(this.narrowest, count);
    else if (this.takeHeader(cells.texts())) return;
    this.tally.count(line.bytes[line.start], number, ended, fault);
  }

  /** A W3C log may change its fields on the way. */
  private takeDirective(line: Span): void {
    const [, fields] = /^#Fields:(.*)/i.exec(line.toString()) ?? [];
    if (fields) this.takeHeader(fields.trim().split(/\s+/));
  }

  /** Files that were joined end to end each bring their header. */
  private takeHeader(names: string[]): boolean {
    if (names.join() === this.table.header?.join() && !this.onHeader) return true;
    if (!this.onHeader?.(names)) return false;
    this.input.hasChanged ||= names.join() !== this.table.header?.join();
    this.width = names.length;
    this.narrowest = Infinity;
    return true;
  }

  private hold(line: HeldLine): void {
    const { held, cells } = this;
    held.push(line);
    // A line whose quotes come in pairs closes no cell.
    if (line.text.split('"').length % 2 === 0) {
      const joined = Span.of(held.map(({ text }) => text).join('\n'));
      if (!cells.split(joined, this.table.delimiter) || cells.filled > this.width) {
        return this.giveUpQuote();
      }
      this.held = [];
      return this.takeRow(joined, held[0].number, line.ended);
    }
    if (held.length > MAX_JOINED_LINES) this.giveUpQuote();
  }

  private giveUpQuote(): void {
    const [first, ...rest] = this.held;
    this.held = [];
    const fault = 'has a quote that is never closed';
    this.tally.count(first.text.charCodeAt(0), first.number, first.ended, fault);
    for (const { text, number, ended } of rest) this.take(Span.of(text), number, ended);
  }
}
