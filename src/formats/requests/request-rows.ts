import { isDigit, SPACE, type Span, ZERO } from '../bytes/span.js';
import { hashName } from '../columns/name-table.js';
import { type Gathering, type OptionName, TEXT_OPTIONS, TIME_OPTIONS } from '../format.js';
import type { Cells } from '../text/cells.js';
import {
  type Column,
  type Columns,
  joinedColumns,
  namedColumn,
  optionScale,
} from '../text/header.js';
import { isAbsent, type NumberReader } from '../text/numbers.js';
import { forEachRow } from '../text/rows.js';
import type { Table } from '../text/table.js';
import { expected, numberReaderFor, RowClock, samplesOf } from '../text/values.js';
import type { TraceInput } from '../trace-input.js';
import { type RequestLayout, requestLayout } from './column-choice.js';
import { most, REQUEST_LINE } from './evidence.js';
import { columnsUnder } from './later-header.js';
import { ObjectKey } from './object-key.js';
import { OptionalValues } from './optional-values.js';
import { REQUEST_OPTIONS } from './request-builder.js';
import { RequestLog } from './request-log.js';
import { internalMarks, type Source } from './vendors.js';
import { InputError } from '../../engine/core/input-error.js';

export const LOG_OPTIONS: readonly OptionName[] = [
  ...REQUEST_OPTIONS,
  'dropQuery',
  'dropParams',
  'keepParams',
  'dropPath',
  'timeIs',
  ...TEXT_OPTIONS,
  ...TIME_OPTIONS,
];

const GET = Buffer.from('get\0').readInt32LE();
const ROWS_BETWEEN_CHECKS = 1 << 14;
const [OK, PARTIAL_CONTENT] = [200, 206];

/** Reads a whole table of requests. */
export async function readRequestTable(
  input: TraceInput,
  table: Table & RequestLayout,
): Promise<Gathering> {
  const { header, samples, firstLine } = table;
  const chosen = header && requestLayout(input, header, samples, { line: firstLine - 1 });
  const rows = new RequestRows(input, { ...table, ...chosen });
  const onHeader = table.header && ((names: string[]): boolean => rows.takeHeader(names));
  await forEachRow(input, table, (cells) => rows.add(cells), onHeader);
  return rows.finish();
}

/** Turns the rows of one file into requests: every text format of logs ends here. */
export class RequestRows {
  private columns: Columns;
  private readonly object: Column;
  private readonly numbers: NumberReader;
  private readonly clock: RowClock;
  private readonly key: ObjectKey;
  private readonly log: RequestLog;
  private readonly sizeScale: number;
  private readonly optional?: OptionalValues;
  private hosts?: Column;
  private readonly source?: Source;
  private internal: [Column, RegExp][];

  constructor(
    private readonly input: TraceInput,
    layout: RequestLayout,
  ) {
    const { object, size } = layout.columns;
    if (!object) throw InputError.at('columns.object', 'is required');
    const inRequestLine = layout.inRequestLine ?? most(samplesOf(layout, object), REQUEST_LINE);
    this.object = object;
    this.columns = joinedColumns(inRequestLine ? { method: object } : {}, layout.columns);
    this.hosts = layout.hosts;
    this.source = layout.source;
    this.internal = internalMarks(layout.source, layout.header ?? []);
    this.numbers = numberReaderFor(input, layout);
    this.clock = new RowClock(input, { ...layout, columns: this.columns }, this.numbers);
    this.key = new ObjectKey(input.options, inRequestLine);
    input.begun = this.log = RequestLog.of(input);
    this.log.found.source ??= layout.source;
    this.clock.times.origin = this.log.origin;
    if (!input.options.bare) {
      this.optional = new OptionalValues(this.log.optional, this.numbers, input.report);
    }
    this.sizeScale = optionScale(input.options, 'bytes', size?.scale) ?? 1;
  }

  /** Returns what is wrong with the row, if anything. */
  add(cells: Cells): string | undefined {
    const { columns, log } = this;
    const { builder } = log;
    const { report } = this.input;
    const time = columns.time ? this.clock.read(cells, columns.time, columns.date) : 0;
    if (columns.time && Number.isNaN(time)) return expected('a time', columns.time);
    if (this.internal.length > 0 && this.isInternal(cells)) return report.skip('internal');
    if (columns.method && !isGet(cells.at(columns.method.index))) return report.skip('method');
    const status = columns.status ? statusIn(cells, columns.status) : OK;
    if (status !== OK && status !== PARTIAL_CONTENT) return report.skip('status');

    const size = columns.size ? this.sizeIn(cells, columns.size) : 1;
    if (columns.size && Number.isNaN(size)) return expected('a size of zero or more', columns.size);
    if (size === 0) return report.skip('size');
    const object = columns.object ?? this.object;
    const key = this.key.of(cells, columns, object);
    if (!key) return expected('a URL or an id', object);

    const { found } = log;
    if (this.key.hasRange) found.hasRanges = true;
    else if (status === PARTIAL_CONTENT) found.partsWithoutRange++;
    if (builder.sampleRate === 1 || builder.samples(this.key.fileHash(key), size)) {
      log.names.enqueue(key, builder.objects);
      this.optional?.add(builder.length, cells, columns);
      builder.add(time, size);
      if (builder.length % ROWS_BETWEEN_CHECKS === 0) log.keepWithinMemory();
    }
    if (this.hosts) this.noteHost(cells.at(this.hosts.index), this.hosts);
    return undefined;
  }

  /** Follows a header met on the way, if it has the same roles, in whatever order. */
  takeHeader(names: readonly string[]): boolean {
    const columns = columnsUnder(names, this.columns, this.input);
    if (!columns) return false;
    this.columns = columns;
    this.hosts &&= namedColumn(names, 'host', this.hosts.name);
    this.internal = internalMarks(this.source, names);
    return true;
  }

  /** Takes up the optional columns among keys that JSON records bring later on. */
  takeKeys(keys: readonly string[]): void {
    const used = (): number => Object.keys(this.columns).length + this.internal.length;
    const before = used();
    this.columns = joinedColumns(columnsUnder(keys, this.columns, this.input), this.columns);
    this.internal = internalMarks(this.source, keys);
    this.input.hasChanged ||= used() > before;
  }

  /** Whether a record tells of a request at all, and is not one of a server's messages. */
  isRequest(cells: Cells): boolean {
    const { object = this.object, size = object } = this.columns;
    return cells.of(object).length > 0 || cells.at(size.index).length > 0;
  }

  finish(): RequestLog {
    const { input, columns, log } = this;
    input.report.note({ time: this.clock.times.style || undefined });
    Object.assign(log.found.columns, columns);
    log.found.timesAre = [...new Set([...log.found.timesAre, this.source?.timeIs])];
    return log;
  }

  private isInternal(cells: Cells): boolean {
    return this.internal.some(([{ index }, value]) => value.test(cells.at(index).toString()));
  }

  private noteHost(host: Span, { name }: Column): void {
    const { found } = this.log;
    if (found.hosts.length > 1 || isAbsent(host)) return;
    const hash = hashName(host);
    if (hash !== found.hosts[0]) found.hosts.push(hash);
    found.hostColumn = name;
  }

  /** Whole bytes; 0 for none, and NaN for what is no size. */
  private sizeIn(cells: Cells, { index }: Column): number {
    const digits = cells.digitsAt(index);
    if (digits >= 0 && this.sizeScale === 1) return digits;
    const cell = cells.at(index);
    if (isAbsent(cell)) return index < cells.count ? 0 : NaN;
    const size = this.numbers.read(cell, this.sizeScale, 'bytes');
    return size >= 0 && size <= Number.MAX_SAFE_INTEGER ? Math.round(size) : NaN;
  }
}

/** GET in either case, alone or at the start of a request line. */
function isGet({ view, bytes, start, end }: Span): boolean {
  if (end - start < 3 || (end - start > 3 && bytes[start + 3] !== SPACE)) return false;
  return ((view.getInt32(start, true) | 0x202020) & 0xffffff) === GET;
}

/** The first number in "200", "200 OK" or "TCP_MISS/200". */
function statusIn(cells: Cells, { index }: Column): number {
  const digits = cells.digitsAt(index);
  if (digits >= 0) return digits;
  const cell = cells.at(index);
  const { bytes, end } = cell;
  let { start } = cell;
  while (start < end && !isDigit(bytes[start])) start++;
  let status = 0;
  while (start < end && isDigit(bytes[start])) status = status * 10 + (bytes[start++] - ZERO);
  return status;
}
