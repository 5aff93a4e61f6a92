import type { ByteStream } from './bytes/byte-stream.js';
import { pastLimit, type ReadLimits } from './limits.js';
import type { ReaderOptions } from './options.js';
import type { Gathering } from './reading.js';
import type { Report } from './report.js';
import { decodeText, decoderFor, markLength, toUtf8, wideEncodingOf } from './text/encoding.js';

const HEAD_BYTES = 1 << 17;
const HEAD_LINES = 2000;

export interface HeadLine {
  readonly number: number;
  /** Never blank, and without spaces at its ends. */
  readonly text: string;
}

/** What the files of one trace have in common. */
export interface ReadContext {
  readonly options: ReaderOptions;
  readonly limits: ReadLimits;
  readonly report: Report;
  /** What the files before this one gave. */
  readonly earlier?: Gathering;
}

/** An unpacked file on its way to a reader: its head to judge it by, and then all of it, once. */
export class TraceInput implements ReadContext {
  readonly options: ReaderOptions;
  readonly limits: ReadLimits;
  readonly report: Report;
  readonly earlier?: Gathering;
  /** The log that this file's rows go into. */
  begun?: Gathering;
  /** How many lines were taken, where a reader is between two. Those read elsewhere are added. */
  linesTaken?: number;
  /** Whether a line after the head has changed how later ones are read, as a new header does. */
  hasChanged = false;
  private decoded?: string;
  private headLines?: HeadLine[];

  private constructor(
    readonly content: ByteStream,
    /** The first bytes: the same ones however the source was cut into chunks. */
    readonly head: Buffer,
    context: ReadContext,
    /** Where the same bytes lie as a file, for a reader that has to seek. */
    readonly path?: string,
  ) {
    this.options = context.options;
    this.limits = context.limits;
    this.report = context.report;
    this.earlier = context.earlier;
  }

  static async open(content: ByteStream, context: ReadContext, path?: string): Promise<TraceInput> {
    const head = Buffer.from(await content.peek(HEAD_BYTES));
    return new TraceInput(content, head, context, path);
  }

  /** The head as text. */
  get text(): string {
    return (this.decoded ??= this.decodeHead());
  }

  get isBinary(): boolean {
    const start = this.text.slice(0, 4096);
    return (start.match(/[^\t-\r -\uffff]/g) ?? []).length > 1 + start.length / 25;
  }

  /** The head's lines. */
  get lines(): readonly HeadLine[] {
    return (this.headLines ??= this.isBinary ? [] : this.splitHead());
  }

  /** The whole file with any declared encoding turned into UTF-8. */
  async *textChunks(): AsyncGenerator<Uint8Array> {
    const encoding = this.declaredEncoding();
    this.report.note({ encoding });
    if (encoding) return yield* toUtf8(this.content, encoding);
    await this.content.take(markLength(this.head));
    yield* this.content;
  }

  private declaredEncoding(): string | undefined {
    if (markLength(this.head) > 0) return undefined;
    return wideEncodingOf(this.head) ?? this.options.encoding;
  }

  private decodeHead(): string {
    const { head } = this;
    const encoding = this.declaredEncoding();
    if (encoding) return decoderFor(encoding).decode(head, { stream: true });
    // A head that stops inside a character would not pass for UTF-8.
    const end = head.length < HEAD_BYTES ? head.length : head.findLastIndex((byte) => byte < 0x80);
    return decodeText(head.subarray(markLength(head), end));
  }

  private splitHead(): HeadLine[] {
    const texts = this.text.split(/(?<!\r)\r*\n|\r/);
    const tooLong = texts.findIndex((text) => text.length > this.limits.lineBytes);
    if (tooLong >= 0) throw pastLimit(this.limits, 'lineBytes', `line ${tooLong + 1}`);
    if (this.head.length === HEAD_BYTES && texts.length > 1) texts.pop();
    const lines: HeadLine[] = [];
    for (let index = 0; index < texts.length && lines.length < HEAD_LINES; index++) {
      // A tab at either end may stand for an empty cell.
      let text = texts[index].replace(/^[ \ufeff]+/, '');
      if (text.endsWith(' ')) text = text.replace(/(?<! ) +$/, '');
      if (/[^\s,;|"]/.test(text)) lines.push({ number: index + 1, text });
    }
    return lines;
  }
}
