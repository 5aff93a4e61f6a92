import { crc32 } from 'node:zlib';
import { formatValue } from '../engine/core/format.js';
import { InputError } from '../engine/core/input-error.js';
import type { TraceKind } from '../engine/core/trace.js';
import type { PlainFile, SourceFile, Unpacker } from './bytes/unpack.js';
import { chooseFormat, unknownFormat } from './choose-format.js';
import type { Gathering, Reading } from './format.js';
import type { ReadLimits } from './limits.js';
import type { ReaderOptions } from './options.js';
import { inFile, Report, type ReportPart, shortName } from './report.js';
import type { LogPart } from './requests/log-part.js';
import type { RequestLog } from './requests/request-log.js';
import type { TimeOrigin } from './text/times.js';
import { unwrapped } from './text/wrappers.js';
import { type ReadContext, TraceInput } from './trace-input.js';

const LISTED_FILES = 3;

interface FileRead {
  readonly name: string;
  /** None for a file that is empty, or in no format that we know. */
  readonly format?: string;
  /** A digest of its first bytes; none for an empty file. */
  readonly head?: string;
  readonly rows: number;
}

/** What one thread has read of a log. */
export interface SeriesPart {
  readonly files: readonly FileRead[];
  /** For a part inside a file: how many of its lines were taken before the part, and after. */
  readonly lines: readonly [number, number];
  readonly report: ReportPart;
  readonly log: LogPart;
}

/** Reads plain files one after another into one trace. Each may have its own format and columns. */
export class FileSeries implements ReadContext {
  readonly report = new Report();
  earlier?: Gathering;
  private result?: Reading | Gathering;
  private files: FileRead[] = [];
  private firstRefusal?: unknown;
  /** The file that is being read. */
  private current?: TraceInput;
  private linesBefore = 0;

  constructor(
    private readonly kind: TraceKind,
    readonly options: ReaderOptions,
    readonly limits: ReadLimits,
  ) {}

  async addAll(
    sources: AsyncIterable<SourceFile> | Iterable<SourceFile>,
    unpacker: Unpacker,
  ): Promise<void> {
    for await (const source of sources) {
      for await (const file of unpacker.plainFiles(source)) await this.add(file);
    }
  }

  /** The moment that a log's times count from, once its first time is read. */
  get origin(): TimeOrigin | undefined {
    const origin = this.log?.origin;
    return origin && !Number.isNaN(origin.seconds) ? origin : undefined;
  }

  get sampleRate(): number {
    return this.log?.builder.sampleRate ?? 1;
  }

  /** Whether the rest of the current file could be read with only its head to go by. */
  get isAtCleanCut(): boolean {
    const input = this.current;
    if (this.options.encoding || this.origin?.hasTimesOfDay) return false;
    return input?.linesTaken !== undefined && !input.hasChanged;
  }

  /** What was read of a log so far, which is then forgotten here. */
  take(): SeriesPart {
    const { files, log } = this;
    if (!log) throw new Error('only a log of requests can be read in parts');
    const lines = [this.linesBefore, this.current?.linesTaken ?? 0] as const;
    this.files = [];
    this.linesBefore = lines[1];
    return { files, lines, report: this.report.take(), log: log.take() };
  }

  /** Adds what another thread read: the next lines of the current file, or else the next files. */
  append({ files, lines: [from, to], report, log }: SeriesPart): void {
    const input = this.current;
    const shift = input ? (input.linesTaken ?? 0) - from : 0;
    this.report.append(report, shift);
    this.log?.append(log);
    this.log?.keepWithinMemory();
    if (input) input.linesTaken = to + shift;
    else this.files = this.files.concat(files);
  }

  finish(): Reading & { format: string } {
    const { result, report, kind } = this;
    if (!result) throw this.firstRefusal ?? InputError.at('', nothingToRead(this.files.length));
    const { formats } = this;
    const files = this.files.filter(({ format }) => format).length;
    if (files > 1) report.note({ files, formats: formats.length > 1 ? formats : undefined });
    const unknown = this.files
      .filter(({ format, head }) => head && !format)
      .map(({ name }) => name);
    this.warnOf(unknown, `left out, being in no ${kind} format that we know`);
    this.warnOf(this.copies(), 'counted, but may be a copy of another');
    return { format: formats[0], ...('finish' in result ? result.finish() : result) };
  }

  private get formats(): string[] {
    return [...new Set(this.files.flatMap(({ format }) => format ?? []))];
  }

  private get log(): RequestLog | undefined {
    const log = this.earlier ?? this.current?.begun;
    return log && 'take' in log ? (log as RequestLog) : undefined;
  }

  private async add(file: PlainFile): Promise<void> {
    try {
      // A log that was rotated in a quiet hour is empty.
      if ((await file.content.peek(1)).length === 0) this.files.push({ name: '', rows: 0 });
      else await this.read(file);
    } catch (error) {
      throw inFile(error, file.name);
    }
  }

  private async read({ name, content, path, archive, compression }: PlainFile): Promise<void> {
    const { report, kind } = this;
    const shown = shortName(name ?? '');
    const opened = await TraceInput.open(content, this, path);
    const rowsBefore = report.soundRows;
    const input = kind === 'requests' ? await unwrapped(opened) : opened;
    const head = `${input.head.length} ${crc32(input.head)}`;
    const [formatName, format] = (await chooseFormat(input, kind)) ?? [];
    if (!formatName || !format) {
      this.firstRefusal ??= inFile(unknownFormat(input, kind), name);
      this.files.push({ name: shown, head, rows: 0 });
      return;
    }
    if (this.result && !this.earlier) {
      throw InputError.at('', `a ${kind} trace is one file, and this is a second`);
    }
    report.file = shown || undefined;
    report.note({ archive, compression });
    this.current = input;
    const result = await format.read(input);
    this.current = undefined;
    if (this.earlier && result !== this.earlier) {
      throw InputError.at('', `${formatName} cannot be merged with ${this.formats.join(', ')}`);
    }
    this.result = result;
    if ('finish' in result) this.earlier = result;
    this.files.push({ name: shown, format: formatName, head, rows: report.soundRows - rowsBefore });
  }

  /** Such as a.log beside a.log.gz, or a folder beside its own archive. */
  private copies(): string[] {
    const nameByContent = new Map<string, string>();
    return this.files.flatMap(({ name, head, rows }) => {
      if (name === '' || rows === 0) return [];
      const original = nameByContent.get(`${rows} ${head}`);
      if (original !== undefined) return `${name} (as ${original})`;
      nameByContent.set(`${rows} ${head}`, name);
      return [];
    });
  }

  private warnOf(names: readonly string[], what: string): void {
    if (names.length === 0) return;
    const count = names.length === 1 ? 'a file was' : `${formatValue(names.length)} files were`;
    const more = names.length > LISTED_FILES ? ' and others' : '';
    this.report.warn(`${count} ${what}: ${names.slice(0, LISTED_FILES).join(', ')}${more}`);
  }
}

function nothingToRead(emptyFiles: number): string {
  if (emptyFiles === 0) return 'there is no file to read';
  return emptyFiles === 1 ? 'the file is empty' : 'every file is empty';
}
