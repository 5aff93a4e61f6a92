import { COMMA, QUOTE, SPACE, Span, TAB } from '../bytes/span.js';
import { hashName } from '../columns/name-table.js';
import { Cells } from './cells.js';
import { closingQuote } from './json-cells.js';

const MAX_KEYS = 1000;
const MAX_KEY_LENGTH = 64;
const [COLON, EQUALS] = Buffer.from(':=');
const IS_IN_KEY = Array.from({ length: 256 }, (_, byte) =>
  /[\w.@-]/.test(String.fromCharCode(byte)),
);

/** Reads LTSV, or lines of key=value, as rows with a column for each key. */
export class PairCells extends Cells {
  /** The keys met so far, in the order of their columns. */
  readonly keys: string[] = [];
  private readonly columnByHash = new Map<number, number>();
  private readonly key = new Span();
  private readonly unnamed = Span.of('time');
  private readonly mark: number;

  constructor(private readonly isLtsv: boolean) {
    super();
    this.mark = isLtsv ? COLON : EQUALS;
  }

  /** False unless the line has pairs. What stands before the first is taken for its time. */
  parse(line: Span): boolean {
    this.reset(line, this.keys.length);
    const { bytes, end } = line;
    let at = this.nextKey(line, line.start);
    if (at === end) return false;
    if (at > line.start) this.put(this.unnamed, line, line.start, at);
    while (at < end) {
      const mark = line.find(this.mark, at);
      const key = this.key.point(line, at, mark);
      if (!this.isLtsv && mark + 1 < end && bytes[mark + 1] === QUOTE) {
        const closing = closingQuote(line, mark + 1);
        this.put(key, line, mark + 2, closing);
        at = this.nextKey(line, closing);
      } else {
        at = this.nextKey(line, this.nextWord(line, mark));
        this.put(key, line, mark + 1, at);
      }
    }
    return true;
  }

  /** Where the next key starts. Words that are no key belong to the value before them. */
  private nextKey(line: Span, at: number): number {
    const { bytes, end } = line;
    for (; at < end; at = this.nextWord(line, at)) {
      let mark = at;
      while (mark < end && mark - at < MAX_KEY_LENGTH && IS_IN_KEY[bytes[mark]]) mark++;
      if (mark > at && mark < end && bytes[mark] === this.mark) return at;
    }
    return end;
  }

  private nextWord(line: Span, at: number): number {
    return Math.min(line.end, (this.isLtsv ? line.find(TAB, at) : line.findAtMost(SPACE, at)) + 1);
  }

  private put(key: Span, { bytes }: Span, start: number, end: number): void {
    const hash = hashName(key);
    let column = this.columnByHash.get(hash);
    if (column === undefined) {
      if (this.keys.length === MAX_KEYS) return;
      this.columnByHash.set(hash, (column = this.keys.push(key.toString()) - 1));
      this.add(0, 0);
    }
    const isTrimmed = end > start && bytes[end - 1] <= SPACE;
    while (end > start && bytes[end - 1] <= SPACE) end--;
    if (isTrimmed && !this.isLtsv && end > start && bytes[end - 1] === COMMA) end--;
    this.set(column, start, end);
  }
}
