import { isDigit, QUOTE, SPACE, Span, TAB, ZERO } from '../bytes/span.js';

const MAX_SMALL_DIGITS = 9;
const BLANK = Span.of(' ');
const [SLASH, DASH] = Buffer.from('/-');

/** The cells of one row, as places in its line. */
export class Cells {
  count = 0;
  private readonly line = new Span();
  private readonly cell = new Span();
  private readonly joined = new Span();
  private bounds = new Int32Array(64);

  /** Starts a row of `count` empty cells. */
  reset(line: Span, count = 0): void {
    this.line.point(line, line.start, line.end);
    this.count = 0;
    while (this.count < count) this.add(0, 0);
  }

  add(start: number, end: number): void {
    if (2 * this.count === this.bounds.length) {
      const larger = new Int32Array(2 * this.bounds.length);
      larger.set(this.bounds);
      this.bounds = larger;
    }
    this.set(this.count++, start, end);
  }

  set(index: number, start: number, end: number): void {
    this.bounds[2 * index] = start;
    this.bounds[2 * index + 1] = end;
  }

  /** A cell, which is empty past the end of the row. It is valid until the next is asked for. */
  at(index: number): Span {
    if (index >= this.count) return this.cell.point(this.line, 0, 0);
    return this.cell.point(this.line, this.bounds[2 * index], this.bounds[2 * index + 1]);
  }

  /** The value of a cell that is only a few digits, and otherwise −1. */
  digitsAt(index: number): number {
    if (index >= this.count) return -1;
    const { bytes } = this.line;
    const end = this.bounds[2 * index + 1];
    let at = this.bounds[2 * index];
    let value = 0;
    if (at === end || end - at > MAX_SMALL_DIGITS) return -1;
    for (; at < end && isDigit(bytes[at]); at++) value = 10 * value + (bytes[at] - ZERO);
    return at === end ? value : -1;
  }

  /** Whether a cell is more than empty or a dash. */
  has(index: number): boolean {
    if (index >= this.count) return false;
    const start = this.bounds[2 * index];
    const length = this.bounds[2 * index + 1] - start;
    return length > 1 || (length === 1 && this.line.bytes[start] !== DASH);
  }

  /** A column's cell, or its several cells with blanks between them, except before a path. */
  of({ index, parts }: { readonly index: number; readonly parts?: readonly number[] }): Span {
    if (!parts) return this.at(index);
    const { joined } = this;
    joined.start = joined.end = 0;
    for (const part of parts) {
      const cell = this.at(part);
      const startsPath = cell.length > 0 && cell.bytes[cell.start] === SLASH;
      if (part !== index && !startsPath) joined.append(BLANK);
      joined.append(cell);
    }
    return joined;
  }

  /** The number of cells, less the empty ones that trailing separators make. */
  get filled(): number {
    const { bounds } = this;
    let count = this.count;
    while (count > 0 && bounds[2 * count - 2] === bounds[2 * count - 1]) count--;
    return count;
  }

  texts(): string[] {
    const texts: string[] = [];
    const { filled } = this;
    for (let index = 0; index < filled; index++) texts.push(this.at(index).toString());
    return texts;
  }

  /** Splits a line, where a space stands for any run of blanks. False if a quote is left open. */
  split(line: Span, delimiter: number): boolean {
    this.reset(line);
    const { bytes, end } = line;
    let quoted = false;
    for (let at = line.start; at <= end; at++) {
      while (at < end && isPadding(bytes[at], delimiter)) at++;
      if (at === end && delimiter === SPACE) break;
      if (at < end && bytes[at] === QUOTE) {
        at = this.addQuoted(line, at, delimiter);
        if (at < 0) return false;
        quoted = true;
      } else {
        const stop = delimiter === SPACE ? line.findAtMost(SPACE, at) : line.find(delimiter, at);
        this.addTrimmed(bytes, at, stop);
        at = stop;
      }
    }
    if (quoted) this.undoubleQuotes();
    return true;
  }

  private addTrimmed(bytes: Buffer, start: number, end: number): void {
    while (start < end) {
      if (bytes[end - 1] <= SPACE) end--;
      else if (bytes[start] <= SPACE) start++;
      else if (isNoBreakSpace(bytes, end - 2)) end -= 2;
      else if (isNoBreakSpace(bytes, start)) start += 2;
      else break;
    }
    this.add(start, end);
  }

  /** Returns where the cell's delimiter stands, or −1. A quote with no delimiter after it is text. */
  private addQuoted(line: Span, opening: number, delimiter: number): number {
    const { bytes, end } = line;
    for (let at = line.find(QUOTE, opening + 1); at < end; at = line.find(QUOTE, at + 1)) {
      let next = at + 1;
      while (next < end && bytes[next] !== delimiter && bytes[next] <= SPACE) next++;
      if (next === end || bytes[next] === delimiter || (delimiter === SPACE && next > at + 1)) {
        this.addTrimmed(bytes, opening + 1, at);
        return delimiter === SPACE ? at + 1 : next;
      }
      if (bytes[at + 1] === QUOTE) at++;
    }
    return -1;
  }

  private undoubleQuotes(): void {
    for (let index = 0; index < this.count; index++) {
      const cell = this.at(index);
      const { bytes, start, end } = cell;
      let to = cell.find(QUOTE, start);
      for (let from = to; from < end; from++) {
        if (bytes[from] === QUOTE && from + 1 < end && bytes[from + 1] === QUOTE) from++;
        bytes[to++] = bytes[from];
      }
      this.set(index, start, to);
    }
  }
}

function isPadding(byte: number, delimiter: number): boolean {
  return byte === SPACE || (byte === TAB && delimiter !== TAB);
}

function isNoBreakSpace(bytes: Buffer, at: number): boolean {
  return bytes[at + 1] === 0xa0 && bytes[at] === 0xc2;
}

const scratch = new Cells();
const scratchLine = new Span();

/** The cells of a line from the head of a file. */
export function splitText(text: string, delimiter: number): string[] {
  scratch.split(scratchLine.write(text), delimiter);
  return scratch.texts();
}
