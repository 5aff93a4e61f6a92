import { CacheStatus } from '../../engine/core/cache-status.js';
import type { BaseUnit } from '../../engine/core/units.js';
import { COMMA, isDigit, Span } from '../bytes/span.js';
import type { ColumnBuilder } from '../columns/column-builder.js';
import { hashName } from '../columns/name-table.js';
import type { TextColumn } from '../columns/text-column.js';
import type { Report } from '../report.js';
import type { Cells } from '../text/cells.js';
import type { Column, Columns } from '../text/header.js';
import { isAbsent, type NumberReader } from '../text/numbers.js';
import { cacheStatusOf } from './cache-words.js';
import { MAX_LABELS } from './labels.js';
import type { OptionalColumns } from './optional-columns.js';

const [COLON, POINT, OPEN_BRACKET, SLASH] = Buffer.from(':.[/');
const MAX_REMEMBERED = 10_000;
const ZERO_LIFETIME = -1;
const MAX_MEASURE = 1e15;

/** Reads the optional values of rows. One that cannot be read is "not logged": the row counts. */
export class OptionalValues {
  /** What the texts met so far mean, by their hashes. */
  private readonly statusByHash = new Map<number, number>();
  private readonly lifetimeByHash = new Map<number, number>();

  constructor(
    private readonly into: OptionalColumns,
    private readonly numbers: NumberReader,
    private readonly report: Report,
  ) {}

  add(row: number, cells: Cells, columns: Columns): void {
    const { cacheStatus, responseTime, objectSize, range, maxAge, client } = columns;
    const { duration, bitRate, quality, edge } = columns;
    const { numbers, texts } = this.into;
    if (cacheStatus) {
      const status = this.statusIn(cells.of(cacheStatus), cacheStatus);
      if (status > 0) numbers.cacheStatuses.put(row, status);
    }
    if (responseTime) {
      const seconds = secondsIn(cells, responseTime, this.numbers);
      if (seconds > 0) numbers.responseTimes.put(row, seconds);
    }
    if (objectSize || (range && cells.has(range.index))) {
      const bytes = wholeSizeIn(cells, columns, this.numbers);
      if (bytes >= 1 && bytes < MAX_MEASURE) numbers.objectSizes.put(row, Math.round(bytes));
    }
    if (maxAge) {
      const seconds = this.lifetimeIn(cells.at(maxAge.index), maxAge, this.numbers);
      if (seconds !== 0) numbers.maxAges.put(row, seconds);
    }
    if (client) this.putViewer(row, addressIn(cells.of(client)));
    if (duration) this.putMeasure(numbers.durations, row, cells, duration, 'seconds');
    if (bitRate) this.putMeasure(numbers.bitRates, row, cells, bitRate, 'bit/s');
    if (quality) putLabel(texts.qualities, row, cells.at(quality.index));
    if (edge) putLabel(texts.edges, row, cells.at(edge.index));
  }

  private putViewer(row: number, address: Span): void {
    // 0 stands for a row without an address.
    if (!isAbsent(address)) this.into.numbers.viewers.put(row, hashName(address) || 1);
  }

  private putMeasure(
    into: ColumnBuilder,
    row: number,
    cells: Cells,
    column: Column,
    base: BaseUnit,
  ): void {
    const cell = cells.at(column.index);
    const value = isAbsent(cell) ? 0 : this.numbers.read(cell, column.scale, base);
    if (value > 0 && value < MAX_MEASURE) into.put(row, value);
    else if (value !== 0) {
      this.report.warn(`some values in "${column.name}" are not numbers, and were left out`);
    }
  }

  private statusIn(cell: Span, { name }: Column): number {
    // A flag for hits may be left out where it is false.
    if (cell.length === 0) return /\.cacheHit$/.test(name) ? CacheStatus.miss : CacheStatus.unknown;
    const hash = hashName(cell);
    const known = this.statusByHash.get(hash);
    if (known !== undefined) return known;
    const status = isAbsent(cell) ? CacheStatus.unknown : cacheStatusOf(cell.toString());
    if (status === undefined) {
      this.report.warn(`some values in "${name}" are no cache status that we know`);
    }
    return remember(this.statusByHash, hash, status ?? CacheStatus.unknown);
  }

  private lifetimeIn(cell: Span, { scale }: Column, numbers: NumberReader): number {
    if (isAbsent(cell)) return 0;
    if (isDigit(cell.bytes[cell.start])) return asLifetime(numbers.read(cell, scale, 'seconds'));
    const hash = hashName(cell);
    return (
      this.lifetimeByHash.get(hash) ??
      remember(this.lifetimeByHash, hash, lifetimeOfHeader(cell.toString()))
    );
  }
}

function putLabel(into: TextColumn, row: number, cell: Span): void {
  if (!isAbsent(cell) && into.count <= MAX_LABELS + 1) into.put(row, cell);
}

function remember(memo: Map<number, number>, hash: number, value: number): number {
  if (memo.size < MAX_REMEMBERED) memo.set(hash, value);
  return value;
}

function asLifetime(seconds: number): number {
  if (seconds === 0) return ZERO_LIFETIME;
  return seconds > 0 && seconds < MAX_MEASURE ? seconds : 0;
}

/** What a Cache-Control header allows a shared cache. */
function lifetimeOfHeader(header: string): number {
  if (/no-store|no-cache|private/i.test(header)) return ZERO_LIFETIME;
  const [, seconds] = /s-maxage=(\d+)/i.exec(header) ?? /max-age=(\d+)/i.exec(header) ?? [];
  return asLifetime(Number(seconds));
}

/** Several columns are the phases of one response, and add up. NaN where none is logged. */
function secondsIn(cells: Cells, { index, parts, scale }: Column, numbers: NumberReader): number {
  if (!parts) return measureIn(cells.at(index), scale, numbers);
  let total = NaN;
  for (const part of parts) {
    const seconds = measureIn(cells.at(part), scale, numbers);
    if (seconds >= 0) total = (total || 0) + seconds;
  }
  return total;
}

function measureIn(cell: Span, scale: number | undefined, numbers: NumberReader): number {
  const seconds = isAbsent(cell) ? NaN : numbers.read(cell, scale, 'seconds');
  return seconds < MAX_MEASURE ? seconds : NaN;
}

/** From its own column, or from the end of a Content-Range such as "bytes 0-99/500". */
function wholeSizeIn(cells: Cells, { objectSize, range }: Columns, numbers: NumberReader): number {
  const column = objectSize ?? range;
  if (!column) return 0;
  const cell = cells.at(column.index);
  const slash = cell.find(SLASH, cell.start);
  if (!objectSize || slash < cell.end) cell.start = slash + 1;
  if (cell.length <= 0 || !isDigit(cell.bytes[cell.start])) return 0;
  return numbers.read(cell, objectSize?.scale, 'bytes');
}

/** The first address of a forwarded list, without the port that changes with each connection. */
function addressIn(cell: Span): Span {
  const { bytes, start } = cell;
  cell.end = cell.find(COMMA, start);
  let at = cell.end - 1;
  while (at > start && isDigit(bytes[at])) at--;
  if (bytes[at] !== COLON) return cell;
  if (bytes[start] === OPEN_BRACKET || cell.find(POINT, start) < at) cell.end = at;
  return cell;
}
