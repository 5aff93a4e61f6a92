import { formatValue } from '../../engine/core/format.js';
import { InputError } from '../../engine/core/input-error.js';
import { urlEnd } from '../../engine/workload/object-names.js';
import { Span } from '../bytes/span.js';
import { hashName, type Names, NameTable, spanOfName } from '../columns/name-table.js';
import { renumbering } from '../columns/text-column.js';
import type { Gathering, Reading } from '../format.js';
import { printable } from '../report.js';
import type { Columns } from '../text/header.js';
import type { TimeOrigin } from '../text/times.js';
import { noteColumns } from '../text/values.js';
import type { ReadContext } from '../trace-input.js';
import { settleColumns } from './labels.js';
import { OptionalColumns, type OptionalPart } from './optional-columns.js';
import { RequestBuilder, type RowsPart } from './request-builder.js';
import type { Source } from './vendors.js';

const MIN_DOUBTFUL_ROWS = 3;
/** About what a request takes in a trace that has all that a cache logs. */
const ROW_BYTES = 32;

/** What the files have shown, whether or not the rows that showed it are in the sample. */
interface Findings {
  /** The roles that any of the files had. */
  readonly columns: Columns;
  source?: Source;
  partsWithoutRange: number;
  hasRanges: boolean;
  /** The hashes of the first two hosts met. */
  hosts: number[];
  hostColumn?: string;
}

/** Some of a log, in a form that can pass between threads. */
export interface LogPart {
  readonly rows: RowsPart;
  readonly names: Names;
  readonly optional: OptionalPart;
  readonly found: Findings;
}

const nothingFound = (): Findings => ({
  columns: {},
  partsWithoutRange: 0,
  hasRanges: false,
  hosts: [],
});

/** All that outlives one file of a log, so that what is numbered is numbered across its files. */
export class RequestLog implements Gathering {
  names = new NameTable();
  found = nothingFound();
  readonly builder: RequestBuilder;
  readonly optional = new OptionalColumns();

  /** The times of every file count from `origin`, which the first time that is read sets. */
  constructor(
    private readonly context: ReadContext,
    readonly origin: TimeOrigin = { seconds: NaN, nanoseconds: 0 },
  ) {
    this.builder = new RequestBuilder(context);
  }

  /** The log that earlier files began, or a new one. */
  static of(context: ReadContext): RequestLog {
    return context.earlier instanceof RequestLog ? context.earlier : new RequestLog(context);
  }

  /** What was read so far, which stays valid until more is added. The log starts again. */
  take(): LogPart {
    const { builder, names, found } = this;
    names.flush(builder.objects);
    this.names = new NameTable();
    this.found = nothingFound();
    const optional = this.optional.take(builder.length);
    return { rows: builder.take(), names: names.finish(), optional, found };
  }

  /** Adds a part as if its rows were read now. */
  append({ rows, names, optional, found }: LogPart): void {
    const { builder } = this;
    if (rows.sampleRate < builder.sampleRate) this.sampleAt(rows.sampleRate);
    this.names.flush(builder.objects);
    const picked = new Uint8Array(rows.objects.length).fill(1);
    if (builder.sampleRate < rows.sampleRate) this.pickSample(picked, rows.objects, names);
    this.optional.append(optional, picked, builder.length);
    builder.append(rows, picked, renumbering(names, this.names));
    const before = this.found;
    this.found = {
      columns: { ...before.columns, ...found.columns },
      source: before.source ?? found.source,
      partsWithoutRange: before.partsWithoutRange + found.partsWithoutRange,
      hasRanges: before.hasRanges || found.hasRanges,
      hosts: [...new Set([...before.hosts, ...found.hosts])],
      hostColumn: found.hostColumn ?? before.hostColumn,
    };
  }

  /** Halves the sample until it fits in `sampleBeyond`. The end result is as if `sample` were given. */
  keepWithinMemory(): void {
    const { sampleBeyond = Infinity } = this.context.options;
    const { builder } = this;
    for (; sampleBeyond < Infinity; this.sampleAt(builder.sampleRate / 2)) {
      this.names.flush(builder.objects);
      if (
        ROW_BYTES * builder.length + this.names.storedBytes <= sampleBeyond ||
        this.names.count <= 1
      )
        return;
    }
  }

  finish(): Reading {
    this.keepWithinMemory();
    const { builder, context } = this;
    const { columns, source, hasRanges } = this.found;
    const { range, rangeStart, rangeEnd, ...others } = columns;
    noteColumns(context, hasRanges ? columns : others);
    this.names.flush(builder.objects);
    this.checkSizes();
    this.warnOfIdentity();
    return builder.finish(this.names, {
      ...source,
      epoch: this.origin.epoch,
      optional: settleColumns(this.optional.take(builder.length), columns, context.report),
      hasUrls: true,
      hasRanges,
    });
  }

  private sampleAt(rate: number): void {
    const part = this.take();
    this.builder.sampleRate = rate;
    this.append(part);
  }

  private pickSample(picked: Uint8Array, objects: ArrayLike<number>, names: Names): void {
    const name = new Span();
    const isKept = new Uint8Array(names.nameEnds.length).map((_, object) => {
      name.end = urlEnd(spanOfName(names, object, name).bytes, 0, name.end);
      return Number(this.builder.isInSample(hashName(name)));
    });
    for (let row = 0; row < picked.length; row++) picked[row] = isKept[objects[row]];
  }

  private warnOfIdentity(): void {
    const { partsWithoutRange, hosts, hostColumn } = this.found;
    const { report } = this.context;
    if (partsWithoutRange > 0) {
      report.warn(
        `the log has partial responses (206) with no byte range, ${partsWithoutRange} in all, ` +
          'so the parts of a file count as one object',
      );
    }
    if (hosts.length > 1) {
      report.warn(
        'the log has several hosts, whose equal paths count as one object; to keep them apart, ' +
          `give columns host=${hostColumn}`,
      );
    }
  }

  /** Most responses have a body, so a column that is mostly 0 or empty is seldom the size. */
  private checkSizes(): void {
    const { report, options } = this.context;
    const [lacking, sized] = [report.skippedBy.size, this.builder.seen];
    const { size } = this.found.columns;
    if (!size || sized === 0 || lacking <= sized || lacking < MIN_DOUBTFUL_ROWS) return;
    const fault =
      `${formatValue(lacking)} of ${formatValue(lacking + sized)} requests have a size of zero ` +
      `or none in "${printable(size.name)}"`;
    if (size.chosen || options.logFormat) return report.warn(`${fault}, and were skipped`);
    throw InputError.at(
      'columns.size',
      `is required: ${fault}. Name the column of the bytes sent, even if it is that one, ` +
        'or give logFormat',
    );
  }
}
