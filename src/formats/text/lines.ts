import { isUtf8 } from 'node:buffer';
import { CARRIAGE_RETURN, LINE_FEED, SPACE, Span } from '../bytes/span.js';
import { pastLimit } from '../limits.js';
import type { TraceInput } from '../trace-input.js';
import { decodeText, isInOtherCodePage, markLength } from './encoding.js';

/** Small enough to stay in the processor's cache beside the table of names. */
const SLICE_BYTES = 1 << 16;
/** What DOS put at the end of a text file. */
const END_OF_FILE_MARK = 0x1a;

/**
 * Takes a line of UTF-8 that is not empty, which it may write to but must not keep. `ended` is false
 * for a last line that has no line end.
 */
type LineVisitor = (line: Span, number: number, ended: boolean) => void;

export async function forEachLine(input: TraceInput, visit: LineVisitor): Promise<void> {
  const splitter = new LineSplitter(input, visit);
  for await (const chunk of input.textChunks()) {
    if (input.linesTaken !== undefined) splitter.number = input.linesTaken + 1;
    for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
      const length = Math.min(SLICE_BYTES, chunk.length - at);
      splitter.push(Buffer.from(chunk.buffer, chunk.byteOffset + at, length));
    }
    input.linesTaken = splitter.linesTaken;
  }
  splitter.finish();
}

/** A record in UTF-8: itself, or else what it means in the code page of Western Windows. */
export function inUtf8(record: Span, { report }: TraceInput): Span {
  const bytes = record.bytes.subarray(record.start, record.end);
  if (isUtf8(bytes)) return record;
  report.note({ encoding: 'windows-1252' });
  if (isInOtherCodePage(bytes))
    report.warn('some names are not in UTF-8; give encoding to read them');
  return Span.of(decodeText(bytes));
}

class LineSplitter {
  /** The unfinished line, and then the slice that follows it. */
  private readonly window = new Span();
  private readonly line = new Span();
  number = 1;
  /** Carriage returns just passed: each ends a line, unless a line feed follows and ends one. */
  private returns = 0;
  private allUtf8 = true;

  constructor(
    private readonly input: TraceInput,
    private readonly visit: LineVisitor,
  ) {}

  get linesTaken(): number | undefined {
    return this.window.end + this.returns === 0 ? this.number - 1 : undefined;
  }

  push(slice: Buffer): void {
    const { window } = this;
    const scanned = window.end;
    window.reserve(slice.length);
    window.bytes.set(slice, scanned);
    window.end += slice.length;
    const lastEnd = Math.max(slice.lastIndexOf(LINE_FEED), 0) || slice.length;
    this.allUtf8 = isUtf8(window.bytes.subarray(0, scanned + lastEnd));
    const isPlain = this.allUtf8 && this.returns === 0 && !slice.includes(CARRIAGE_RETURN);
    const rest = isPlain
      ? this.splitAtFeeds(scanned, scanned + slice.lastIndexOf(LINE_FEED))
      : this.splitFrom(scanned, scanned + lastEnd);
    window.bytes.copyWithin(0, rest, window.end);
    window.end -= rest;
    this.checkLength(window.end);
  }

  finish(): void {
    const { window } = this;
    this.allUtf8 = false;
    if (window.bytes[window.end - 1] === END_OF_FILE_MARK) window.end--;
    if (window.end > 0) this.emit(0, window.end, false);
  }

  /** Visits each line that ends from `at` on, and returns where the unfinished one starts. */
  private splitFrom(at: number, checkedEnd: number): number {
    const { window } = this;
    const { bytes, end } = window;
    let start = 0;
    for (; (at = window.findAtMost(CARRIAGE_RETURN, at)) < end; at++) {
      const byte = bytes[at];
      if (byte !== LINE_FEED && byte !== CARRIAGE_RETURN) continue;
      if (at > checkedEnd) this.allUtf8 = false;
      if (at > start) this.emit(start, at, true);
      this.returns = byte === LINE_FEED ? 0 : this.returns + 1;
      if (byte === LINE_FEED) this.number++;
      start = at + 1;
    }
    return start;
  }

  /** The same, quicker, where only line feeds end lines and the last of them is at `last`. */
  private splitAtFeeds(at: number, last: number): number {
    const { bytes } = this.window;
    let start = 0;
    for (; at <= last; start = ++at) {
      at = bytes.indexOf(LINE_FEED, at);
      if (at > start) this.emit(start, at, true);
      this.number++;
    }
    return start;
  }

  private emit(start: number, end: number, ended: boolean): void {
    const { window } = this;
    const { bytes } = window;
    this.checkLength(end - start);
    this.number += this.returns;
    this.returns = 0;
    // Files that were joined end to end each bring their byte-order mark.
    if (bytes[start] >= 0x80 && end - start >= 3) start += markLength(bytes, start);
    while (start < end && bytes[start] === SPACE) start++;
    if (start === end) return;
    const line = this.line.point(window, start, end);
    this.visit(this.allUtf8 ? line : inUtf8(line, this.input), this.number, ended);
  }

  private checkLength(length: number): void {
    const { limits } = this.input;
    if (length <= limits.lineBytes) return;
    throw pastLimit(limits, 'lineBytes', `line ${this.number + this.returns}`);
  }
}
