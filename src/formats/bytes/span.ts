/** Scans read four bytes at a time, so every buffer has this much room after its last byte. */
export const PADDING = 8;

export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const COMMA = 0x2c;
export const BACKSLASH = 0x5c;
export const ZERO = 0x30;

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** A stretch of a buffer, such as a line or a name. It is used again and again, to save garbage. */
export class Span {
  bytes: Buffer;
  view: DataView;
  start = 0;
  end = 0;

  constructor(capacity = 256) {
    this.bytes = Buffer.alloc(capacity + PADDING);
    this.view = new DataView(this.bytes.buffer);
  }

  static of(text: string): Span {
    return new Span(Buffer.byteLength(text)).write(text);
  }

  /** A span in bytes that have `PADDING` after them in their buffer. */
  static over({ buffer, byteOffset, length }: Uint8Array): Span {
    const span = new Span(0);
    span.bytes = Buffer.from(buffer, byteOffset, length + PADDING);
    span.view = new DataView(buffer, byteOffset, length + PADDING);
    return span;
  }

  get length(): number {
    return this.end - this.start;
  }

  /** Makes this a stretch of the buffer that `other` is in. */
  point(other: Span, start: number, end: number): this {
    if (this.bytes !== other.bytes) {
      this.bytes = other.bytes;
      this.view = other.view;
    }
    this.start = start;
    this.end = end;
    return this;
  }

  /** Makes room for `count` more bytes after the end. */
  reserve(count: number): void {
    if (this.end + count + PADDING <= this.bytes.length) return;
    const larger = new Span(2 * (this.end + count));
    this.bytes.copy(larger.bytes, 0, 0, this.end);
    this.point(larger, this.start, this.end);
  }

  /** Becomes `text`, in its own buffer if that has room. */
  write(text: string): this {
    this.start = this.end = 0;
    this.reserve(Buffer.byteLength(text));
    this.end = this.bytes.write(text);
    return this;
  }

  append(other: Span): void {
    this.reserve(other.length);
    const { view } = this;
    for (let from = other.start, to = this.end; from < other.end; from += 4, to += 4) {
      view.setInt32(to, other.view.getInt32(from, true), true);
    }
    this.end += other.length;
  }

  /** Where `byte` first stands from `at` on, or the end. */
  find(byte: number, at: number, end = this.end): number {
    return this.findBelow(1, Math.imul(byte, 0x01010101), at, end);
  }

  /** Where the first byte that is at most `byte` stands from `at` on, or the end. */
  findAtMost(byte: number, at: number): number {
    return this.findBelow(byte + 1, 0, at, this.end);
  }

  /** Whether the bytes of `other` stand at `at`. */
  hasAt(at: number, other: Span): boolean {
    const { length } = other;
    if (at < 0 || at + length > this.end) return false;
    const { view } = this;
    const from = other.start;
    let index = 0;
    for (; index + 4 < length; index += 4) {
      if (view.getInt32(at + index, true) !== other.view.getInt32(from + index, true)) return false;
    }
    const last = view.getInt32(at + index, true) ^ other.view.getInt32(from + index, true);
    return length === 0 || last << (8 * (index + 4 - length)) === 0;
  }

  toString(): string {
    return this.bytes.toString('utf8', this.start, this.end);
  }

  /** In a word less `bound` in each byte, the lowest byte that borrowed is the first below it. */
  private findBelow(bound: number, flip: number, at: number, end: number): number {
    const { view } = this;
    const bounds = Math.imul(bound, 0x01010101);
    for (; at < end; at += 4) {
      const word = view.getInt32(at, true) ^ flip;
      const borrowed = (word - bounds) & ~word & 0x80808080;
      if (borrowed !== 0) return Math.min(end, at + ((31 - Math.clz32(borrowed & -borrowed)) >> 3));
    }
    return end;
  }
}
