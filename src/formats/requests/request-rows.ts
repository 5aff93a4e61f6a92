import { isDigit, SPACE, type Span, ZERO } from '../bytes/span.js';
import { hashName } from '../columns/name-table.js';
import { type Gathering, type OptionName, TEXT_OPTIONS, TIME_OPTIONS } from '../format.js';
import type { Cells } from '../text/cells.js';
import { type Column, type Columns, matchHeader, optionScale } from '../text/header.js';
import { isAbsent, type NumberReader } from '../text/numbers.js';
import { forEachRow } from '../text/rows.js';
import type { Layout, Table } from '../text/table.js';
import {
  expected,
  noteColumns,
  numberReaderFor,
  RowClock,
  samplesOf,
  withWholeTime,
} from '../text/values.js';
import type { TraceInput } from '../trace-input.js';
import { ObjectKey } from './object-key.js';
import { REQUEST_OPTIONS } from './request-builder.js';
import { RequestLog } from './request-log.js';
import { REQUEST_VOCABULARY } from './vocabulary.js';
import { InputError } from '../../engine/core/input-error.js';

export const LOG_OPTIONS: readonly OptionName[] = [
  ...REQUEST_OPTIONS,
  'dropQuery',
  ...TEXT_OPTIONS,
  ...TIME_OPTIONS,
];

const METHODS = 'GET|HEAD|POST|PUT|DELETE|OPTIONS|PATCH|CONNECT|TRACE|PURGE';
const METHOD = new RegExp(`^(${METHODS})\\b`, 'i');
const REQUEST_LINE = new RegExp(`^(${METHODS}) \\S`);
const GET = Buffer.from('get\0').readInt32LE();
const [OK, PARTIAL_CONTENT] = [200, 206];

/** Reads a whole table of requests. */
export async function readRequestTable(input: TraceInput, table: Table): Promise<Gathering> {
  const rows = new RequestRows(input, table);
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
  private hasRanges = false;

  constructor(
    private readonly input: TraceInput,
    layout: Layout,
  ) {
    const { object, size } = layout.columns;
    if (!object) throw InputError.at('columns.object', 'is required');
    const inRequestLine = most(samplesOf(layout, object), REQUEST_LINE);
    this.object = object;
    this.columns = { ...(inRequestLine && { method: object }), ...believable(layout, input) };
    this.numbers = numberReaderFor(input, layout);
    this.clock = new RowClock(input, { ...layout, columns: this.columns }, this.numbers);
    this.key = new ObjectKey(input.options.dropQuery ?? false, inRequestLine);
    this.log = RequestLog.of(input);
    this.log.takeTimes(this.clock.times);
    this.sizeScale = optionScale(input.options, 'bytes', size?.scale) ?? 1;
  }

  /** Returns what is wrong with the row, if anything. */
  add(cells: Cells): string | undefined {
    const { columns, log } = this;
    const { builder } = log;
    const { report } = this.input;
    const time = columns.time ? this.clock.read(cells, columns.time, columns.date) : 0;
    if (columns.time && Number.isNaN(time)) return expected('a time', columns.time);
    if (columns.method && !isGet(cells.at(columns.method.index))) return report.skip('method');
    const status = columns.status ? statusIn(cells.at(columns.status.index)) : OK;
    if (status !== OK && status !== PARTIAL_CONTENT) return report.skip('status');

    const size = columns.size ? this.sizeIn(cells, columns.size) : 1;
    if (columns.size && Number.isNaN(size)) return expected('a size of zero or more', columns.size);
    if (size === 0) return report.skip('size');
    const object = columns.object ?? this.object;
    const key = this.key.of(cells, columns, object);
    if (!key) return expected('a URL or an id', object);

    if (builder.sampleRate < 1 && !builder.samples(hashName(key), size)) return undefined;
    log.names.enqueue(key, builder.objects);
    if (status === PARTIAL_CONTENT && !this.key.hasRange) log.partsWithoutRange++;
    this.hasRanges ||= this.key.hasRange;
    log.extras.add(builder.length, cells, columns, this.numbers);
    builder.add(time, size);
    return undefined;
  }

  /** Follows a header met on the way, if it has the same roles, in whatever order. */
  takeHeader(names: readonly string[]): boolean {
    const { columns, missing } = matchHeader(names, REQUEST_VOCABULARY, this.input.options);
    if (missing.length > 0) return false;
    const { time, date, method, status, ...others } = columns;
    const before = this.columns;
    const methodIn = before.method === before.object ? others.object : method;
    this.columns = {
      ...others,
      time: time ?? date,
      date: before.date && date,
      method: before.method && methodIn,
      status: before.status && status,
    };
    return true;
  }

  /** Takes up the optional columns among keys that JSON records bring later on. */
  takeKeys(keys: readonly string[]): void {
    const { columns } = matchHeader(keys, REQUEST_VOCABULARY, this.input.options);
    const { time, date, method, status, ...optional } = columns;
    this.columns = { ...optional, ...this.columns };
  }

  finish(): RequestLog {
    const { input, columns, log } = this;
    const { range, rangeStart, rangeEnd, ...others } = columns;
    noteColumns(input, this.hasRanges ? columns : others);
    input.report.note({ time: this.clock.times.style || undefined });
    Object.assign(log.columns, columns);
    return log;
  }

  /** Whole bytes; 0 for none, and NaN for what is no size. */
  private sizeIn(cells: Cells, { index }: Column): number {
    const cell = cells.at(index);
    if (isAbsent(cell)) return index < cells.count ? 0 : NaN;
    const size = this.numbers.read(cell, this.sizeScale, 'bytes');
    return size >= 0 && size <= Number.MAX_SAFE_INTEGER ? Math.round(size) : NaN;
  }
}

/** The columns, less any that only has a usual name: a "status" of HIT or MISS is not HTTP's. */
function believable(layout: Layout, { report }: TraceInput): Columns {
  const { method, status, ...others } = withWholeTime(layout);
  const fits = (column: Column | undefined, pattern: RegExp, what: string): boolean => {
    if (!column) return false;
    const samples = samplesOf(layout, column);
    if (column.chosen || samples.length === 0 || samples.some((text) => pattern.test(text)))
      return true;
    report.warn(`"${column.name}" was not used: it holds no HTTP ${what}`);
    return false;
  };
  return {
    ...others,
    ...(fits(method, METHOD, 'methods') && { method }),
    ...(fits(status, /^\D*\d{3}\b/, 'status codes') && { status }),
  };
}

function most(samples: readonly string[], pattern: RegExp): boolean {
  return 2 * samples.filter((text) => pattern.test(text)).length > samples.length;
}

/** GET in either case, alone or at the start of a request line. */
function isGet({ view, bytes, start, end }: Span): boolean {
  if (end - start < 3 || (end - start > 3 && bytes[start + 3] !== SPACE)) return false;
  return ((view.getInt32(start, true) | 0x202020) & 0xffffff) === GET;
}

/** The first number in "200", "200 OK" or "TCP_MISS/200". */
function statusIn({ bytes, start, end }: Span): number {
  while (start < end && !isDigit(bytes[start])) start++;
  let status = 0;
  while (start < end && isDigit(bytes[start])) status = status * 10 + (bytes[start++] - ZERO);
  return status;
}
