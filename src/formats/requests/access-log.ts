import { InputError } from '../../engine/core/input-error.js';
import { isDigit, QUOTE, SPACE, Span } from '../bytes/span.js';
import type { Format } from '../format.js';
import { Cells } from '../text/cells.js';
import { type Column, type Columns, joinedColumns } from '../text/header.js';
import { bestHeader } from '../text/header-search.js';
import { isOtherLine, rowLines } from '../text/other-lines.js';
import { forEachRecord } from '../text/rows.js';
import type { TraceInput } from '../trace-input.js';
import { requestLayout } from './column-choice.js';
import { most } from './evidence.js';
import { type ChosenFormat, chooseLineFormat, samplesUnder } from './lines/choose-line-format.js';
import { parseFormatString, PREFERRED } from './lines/format-string.js';
import { LinePattern } from './lines/line-pattern.js';
import { LOG_OPTIONS, RequestRows } from './request-rows.js';
import { REQUEST_VOCABULARY } from './vocabulary.js';

const COMMON_SHAPE = /\[\d[^\]]{8,40}\][^"]{0,200}"(?:[^"\\]|\\.)*"\s+\d{3}\s+[\d-]/;
/** What every variant of the common log has, for a line that is unlike the others. */
const COMMON_CORE = parseFormatString('$a[$time_local]$b"$request" $status $body_bytes_sent');
const CORE_FIELDS = { time: 1, object: 3, status: 4, size: 5 };
const RANGE = Span.of('bytes=');
const [OK, STATUS_DIGITS] = [200, 3];
const [EQUALS, DASH, POINT] = Buffer.from('=-.');

/**
 * Lines with values in fixed places, as web servers, proxies and CDNs write them. The referrer and
 * the user agent are never taken out of the line.
 */
export const accessLog: Format = {
  options: [...LOG_OPTIONS, 'columns', 'logFormat'],
  detect(input) {
    const texts = rowLines(input).map(({ text }) => text.slice(0, 10_000));
    if (most(texts.slice(0, 100), COMMON_SHAPE)) return true;
    // A header, or columns by number, describe a table.
    const isNumbered = Object.values(input.options.columns ?? {}).some((name) => /^\d/.test(name));
    const couldBe = (text: string): boolean => text.includes('/') && /\b\d{3}\b/.test(text);
    if (isNumbered || !most(texts.slice(0, 100), couldBe)) return false;
    if (!chooseLineFormat(input)) return false;
    return bestHeader(input, REQUEST_VOCABULARY)?.missing.length !== 0;
  },
  async read(input) {
    const format = chooseLineFormat(input) ?? coreFormat(input);
    const lines = new RequestLines(input, format);
    await forEachRecord(input, (line) => lines.add(line));
    return lines.rows.finish();
  },
};

function coreFormat(input: TraceInput): ChosenFormat {
  const first = rowLines(input).at(0);
  if (!first || rowLines(input).some(({ text }) => COMMON_SHAPE.test(text.slice(0, 10_000)))) {
    return { ...COMMON_CORE, source: {}, sizes: [] };
  }
  throw InputError.at(`line ${first.number}`, 'is of no access log that we know; give logFormat');
}

class RequestLines {
  readonly rows: RequestRows;
  private readonly cells = new Cells();
  private readonly pattern: LinePattern;
  private readonly columns: Columns;
  /** How many fields there are up to the last that is used, and the last that must be there. */
  private readonly wanted: number;
  private readonly needed: number;
  /** With no format string to go by, a range may stand anywhere. It gets a cell of its own. */
  private readonly strayRange?: Column;
  private readonly core?: LinePattern;
  private readonly coreCells = new Cells();

  constructor(
    private readonly input: TraceInput,
    format: ChosenFormat,
  ) {
    const { fields, sizes } = format;
    const source = { ...format.source, columns: { ...PREFERRED, ...format.source.columns } };
    const names = fields.map(({ name }) => name.replace(/^upstream_(?=field )/, ''));
    const layout = requestLayout(input, names, samplesUnder(format, input), { source });
    const { time, object, method, status, size, range } = layout.columns;
    this.pattern = new LinePattern(format);
    this.wanted = reachOf([...Object.values(layout.columns), layout.hosts]);
    this.needed = reachOf([time, object, method, status, size]);
    if (sizes && !range && !input.options.columns?.range) {
      this.strayRange = { index: this.wanted, name: 'http_range' };
    }
    this.columns = joinedColumns(layout.columns, this.strayRange && { range: this.strayRange });
    const isCommon = object?.name === 'request' && size?.index === object.index + 2;
    if (sizes && isCommon) this.core = new LinePattern(COMMON_CORE);
    if (sizes && sizes.length > 1 && !size?.chosen) {
      input.report.warn(
        `field ${sizes[0]} was taken as the bytes sent, but field ${sizes[1]} could be; give ` +
          `logFormat, the server’s own format string, or columns size=${sizes[0]} or size=${sizes[1]}`,
      );
    }
    const inRequestLine = object?.name === 'request' || undefined;
    this.rows = new RequestRows(input, { ...layout, columns: this.columns, inRequestLine });
  }

  add(line: Span): string | undefined {
    const { cells, core } = this;
    this.pattern.match(line, cells, this.wanted);
    let fault = cells.count >= this.needed ? this.addRow(line) : this.misfit();
    if (fault === undefined) return undefined;
    if (core && this.takeCore(line, core)) fault = this.addRow(line);
    return fault && isOtherLine(line.toString()) ? this.input.report.skip('other') : fault;
  }

  private addRow(line: Span): string | undefined {
    const { cells, columns, strayRange } = this;
    if (!columns.status) return this.rows.add(cells);
    const isUsual = cells.digitsAt(columns.status.index) === OK;
    if (isUsual && columns.size && cells.digitsAt(columns.size.index) >= 0)
      return this.rows.add(cells);
    const status = cells.at(columns.status.index);
    const first = status.bytes[status.start];
    if (status.length > STATUS_DIGITS || !(isDigit(first) || first === DASH)) return this.misfit();
    if (strayRange && !isUsual) this.findRange(line, status.end, strayRange);
    // A number with a fraction is a time, which a changed format has put where the size was.
    const size = columns.size && !columns.size.chosen ? cells.at(columns.size.index) : undefined;
    if (size && size.find(POINT, size.start) < size.end) return this.misfit();
    return this.rows.add(cells);
  }

  private findRange(line: Span, from: number, { index }: Column): void {
    const { cells } = this;
    for (let at = line.find(EQUALS, from); at < line.end; at = line.find(EQUALS, at + 1)) {
      const start = at + 1 - RANGE.length;
      const before = line.bytes[start - 1];
      if (!line.hasAt(start, RANGE) || (before !== QUOTE && before > SPACE && before !== EQUALS))
        continue;
      const end = line.find(before === QUOTE ? QUOTE : SPACE, at);
      if (line.find(DASH, at, end) === end) continue;
      while (cells.count <= index) cells.add(0, 0);
      return cells.set(index, start, end);
    }
  }

  private takeCore(line: Span, core: LinePattern): boolean {
    const { cells, coreCells, columns } = this;
    if (core.match(line, coreCells) < COMMON_CORE.fields.length) return false;
    cells.reset(line, this.wanted);
    for (const [role, field] of Object.entries(CORE_FIELDS)) {
      const { start, end } = coreCells.at(field);
      const column = columns[role as keyof typeof CORE_FIELDS];
      if (column) cells.set(column.index, start, end);
    }
    return true;
  }

  private misfit(): string {
    return this.input.options.logFormat
      ? 'does not fit logFormat'
      : 'is not laid out like the first lines; if the format changes, split the file';
  }
}

function reachOf(columns: readonly (Column | undefined)[]): number {
  return 1 + Math.max(...columns.flatMap((column) => column?.parts ?? column?.index ?? 0));
}
