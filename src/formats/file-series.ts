import { crc32 } from 'node:zlib';
import { formatValue } from '../engine/core/format.js';
import { InputError } from '../engine/core/input-error.js';
import type { TraceKind } from '../engine/core/trace.js';
import type { PlainFile } from './bytes/unpack.js';
import { chooseFormat, unknownFormat } from './choose-format.js';
import type { Gathering, Reading } from './format.js';
import type { ReadLimits } from './limits.js';
import type { ReaderOptions } from './options.js';
import { inFile, Report, shortName } from './report.js';
import { unwrapped } from './text/wrappers.js';
import { type ReadContext, TraceInput } from './trace-input.js';

const LISTED_FILES = 3;

/** Reads plain files one after another into one trace. Each may have its own format and columns. */
export class FileSeries implements ReadContext {
  readonly report = new Report();
  earlier?: Gathering;
  private result?: Reading | Gathering;
  private readonly formats = new Set<string>();
  private files = 0;
  private emptyFiles = 0;
  private readonly unknown: string[] = [];
  private firstRefusal?: unknown;
  private readonly nameByContent = new Map<string, string>();
  private readonly copies: string[] = [];

  constructor(
    private readonly kind: TraceKind,
    readonly options: ReaderOptions,
    readonly limits: ReadLimits,
  ) {}

  async add(file: PlainFile): Promise<void> {
    try {
      // A log that was rotated in a quiet hour is empty.
      if ((await file.content.peek(1)).length === 0) this.emptyFiles++;
      else await this.read(file);
    } catch (error) {
      throw inFile(error, file.name);
    }
  }

  finish(): Reading & { format: string } {
    const { result, report, formats, files, kind } = this;
    if (!result) throw this.firstRefusal ?? InputError.at('', nothingToRead(this.emptyFiles));
    if (files > 1) report.note({ files, formats: formats.size > 1 ? [...formats] : undefined });
    this.warnOf(this.unknown, `left out, being in no ${kind} format that we know`);
    this.warnOf(this.copies, 'counted, but may be a copy of another');
    const [format] = formats;
    return { format, ...('finish' in result ? result.finish() : result) };
  }

  private async read({ name, content, path, archive, compression }: PlainFile): Promise<void> {
    const { report, kind } = this;
    const shown = shortName(name ?? '');
    const opened = await TraceInput.open(content, this, path);
    const rowsBefore = report.soundRows;
    const input = kind === 'requests' ? await unwrapped(opened) : opened;
    const [formatName, format] = (await chooseFormat(input, kind)) ?? [];
    if (!formatName || !format) {
      this.firstRefusal ??= inFile(unknownFormat(input, kind), name);
      this.unknown.push(shown);
      return;
    }
    if (this.result && !this.earlier) {
      throw InputError.at('', `a ${kind} trace is one file, and this is a second`);
    }
    report.file = shown || undefined;
    report.note({ archive, compression });
    const result = await format.read(input);
    if (this.earlier && result !== this.earlier) {
      throw InputError.at(
        '',
        `${formatName} cannot be merged with ${[...this.formats].join(', ')}`,
      );
    }
    this.result = result;
    if ('finish' in result) this.earlier = result;
    this.formats.add(formatName);
    this.files++;
    if (report.soundRows > rowsBefore) this.noticeCopy(shown, input, report.soundRows - rowsBefore);
  }

  /** Such as a.log beside a.log.gz, or a folder beside its own archive. */
  private noticeCopy(name: string, { head }: TraceInput, rows: number): void {
    if (name === '') return;
    const content = `${rows} ${head.length} ${crc32(head)}`;
    const original = this.nameByContent.get(content);
    if (original === undefined) this.nameByContent.set(content, name);
    else this.copies.push(`${name} (as ${original})`);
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
