import { hasTokens, RANGE_MARK, TokenDropper } from '../../engine/workload/object-names.js';
import { isDigit, SPACE, Span } from '../bytes/span.js';
import { hashName } from '../columns/name-table.js';
import type { ReaderOptions } from '../options.js';
import type { Cells } from '../text/cells.js';
import type { Column, Columns } from '../text/header.js';
import { isAbsent } from '../text/numbers.js';

const [QUESTION_MARK, SLASH] = Buffer.from('?/');
const [QUERY_START, DASH, PROTOCOL] = ['?', '-', ' HTTP/'].map(Span.of);
const RANGE_START = Span.of(RANGE_MARK);

/** What tells a row's object from others: its URL or id as written, and any byte range. */
export class ObjectKey {
  /** Whether the last key had a range. */
  hasRange = false;
  private readonly joined = new Span();
  private readonly file = new Span();
  private urlEnd = 0;
  private readonly dropQuery: boolean;
  private readonly dropper?: TokenDropper;

  /** With `inRequestLine`, the object's cell is as "GET /a.ts HTTP/1.1". */
  constructor(
    options: ReaderOptions,
    private readonly inRequestLine: boolean,
  ) {
    this.dropQuery = options.dropQuery ?? false;
    if (hasTokens(options)) this.dropper = new TokenDropper(options);
  }

  /** Undefined if the row names no object. */
  of(cells: Cells, columns: Columns, object: Column): Span | undefined {
    const { host, query, range, rangeStart } = columns;
    const name = this.nameIn(cells, object);
    if (name.length === 0 || (name.length === 1 && name.hasAt(name.start, DASH))) return undefined;
    this.hasRange = false;
    const first = range ?? rangeStart;
    if (!host && !query && !this.dropper && !(first && cells.has(first.index))) return name;

    const { joined } = this;
    joined.end = 0;
    if (host) joined.append(cells.at(host.index));
    joined.append(host ? this.nameIn(cells, object) : name);
    // A URL that has its query already does not get it twice.
    if (query && !this.dropQuery && joined.find(QUESTION_MARK, 0) === joined.end) {
      this.addQuery(cells.at(query.index));
    }
    if (this.dropper) joined.end = this.dropper.apply(joined.bytes, 0, joined.end);
    this.urlEnd = joined.end;
    this.hasRange = this.addRange(cells, columns);
    return joined;
  }

  /** The hash of the last key without its range, so that a sample has all the parts of a file. */
  fileHash(key: Span): number {
    return hashName(this.hasRange ? this.file.point(key, 0, this.urlEnd) : key);
  }

  private nameIn(cells: Cells, object: Column): Span {
    const name = cells.of(object);
    if (this.inRequestLine) narrowToTarget(name);
    if (this.dropQuery) name.end = name.find(QUESTION_MARK, name.start);
    return name;
  }

  private addQuery(query: Span): void {
    if (isAbsent(query) || (query.length === 1 && query.hasAt(query.start, QUERY_START))) return;
    if (query.bytes[query.start] !== QUESTION_MARK) this.joined.append(QUERY_START);
    this.joined.append(query);
  }

  /** "bytes=0-99", "bytes 0-99/500", "0-99" and a start with an end are all one range. */
  private addRange(cells: Cells, { range, rangeStart, rangeEnd }: Columns): boolean {
    const { joined } = this;
    const first = range ?? rangeStart;
    if (!first) return false;
    const cell = cells.at(first.index);
    if (isAbsent(cell)) return false;
    const { bytes } = cell;
    // A first byte of −1 means that there is no range.
    if (!range && !isDigit(bytes[cell.start])) return false;
    while (cell.length > 0 && !isDigit(bytes[cell.start]) && !cell.hasAt(cell.start, DASH)) {
      cell.start++;
    }
    cell.end = cell.find(SLASH, cell.start);
    if (cell.length <= 0) return false;
    joined.append(RANGE_START);
    joined.append(cell);
    if (!range) {
      joined.append(DASH);
      const last = rangeEnd && cells.at(rangeEnd.index);
      if (last && last.length > 0 && isDigit(last.bytes[last.start])) joined.append(last);
    }
    return true;
  }
}

/** Leaves only the target of a request line. It may have spaces, as some clients send them raw. */
function narrowToTarget(line: Span): void {
  line.start = Math.min(line.end, line.find(SPACE, line.start) + 1);
  let last = line.end - 1;
  while (last > line.start && line.bytes[last] !== SPACE) last--;
  if (last > line.start && line.hasAt(last, PROTOCOL)) line.end = last;
}
