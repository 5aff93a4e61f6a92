import { formatValue } from '../../engine/core/format.js';
import { InputError } from '../../engine/core/input-error.js';
import { NameTable } from '../columns/name-table.js';
import type { Gathering, Reading } from '../format.js';
import { printable } from '../report.js';
import type { TimeOrigin } from '../text/times.js';
import { noteColumns } from '../text/values.js';
import type { ReadContext } from '../trace-input.js';
import { settleColumns } from './labels.js';
import { addObjects, bothFound, type LogPart, nothingFound, thinned } from './log-part.js';
import { OptionalColumns } from './optional-columns.js';
import { RequestBuilder } from './request-builder.js';

const MIN_DOUBTFUL_ROWS = 3;
/** About what a request takes in a trace that has all that a cache logs. */
const ROW_BYTES = 32;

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

  /** What was read so far, which stays valid until more is added. The rows start again. */
  take(): LogPart {
    const { builder, names, found } = this;
    this.found = nothingFound();
    const optional = this.optional.take(builder.length);
    return { rows: builder.take(), names: names.finish(), waiting: names.waiting, optional, found };
  }

  /** While it has no rows: starts a part, whose names may wait in `batch`. */
  begin(sampleRate: number, batch?: Int32Array): void {
    this.names = new NameTable(batch);
    this.builder.sampleRate = sampleRate;
  }

  /** Adds a part as if its rows were read now. */
  append(part: LogPart): void {
    const { builder } = this;
    if (part.rows.sampleRate < builder.sampleRate) this.sampleAt(part.rows.sampleRate);
    if (builder.sampleRate < part.rows.sampleRate) part = thinned(part, builder.sampleRate);
    addObjects(part, this.names, builder.objects);
    this.optional.append(part.optional, builder.length);
    builder.append(part.rows);
    this.found = bothFound(this.found, part.found);
  }

  /** Halves the sample until it fits in `sampleBeyond`. The end result is as if `sample` were given. */
  keepWithinMemory(): void {
    const { sampleBeyond = Infinity } = this.context.options;
    const { builder } = this;
    while (
      ROW_BYTES * builder.length + this.names.storedBytes > sampleBeyond &&
      this.names.count > 1
    ) {
      this.sampleAt(builder.sampleRate / 2);
    }
  }

  finish(): Reading {
    const { builder, context } = this;
    this.names.flush(builder.objects);
    this.keepWithinMemory();
    const { columns, source, hasRanges } = this.found;
    const { range, rangeStart, rangeEnd, ...others } = columns;
    noteColumns(context, hasRanges ? columns : others);
    this.checkSizes();
    this.warnOfIdentity();
    this.warnOfMixedTimes();
    return builder.finish(this.names, {
      ...source,
      epoch: this.origin.epoch,
      optional: settleColumns(this.optional, builder.length, columns, context.report),
      hasUrls: true,
      hasRanges,
    });
  }

  private sampleAt(rate: number): void {
    this.names.flush(this.builder.objects);
    const part = this.take();
    this.begin(rate);
    this.append(part);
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

  private warnOfMixedTimes(): void {
    const { timesAre, source, columns } = this.found;
    if (this.context.options.timeIs || !columns.responseTime) return;
    if (!timesAre.includes('start') || !timesAre.includes('end')) return;
    this.context.report.warn(
      'some files log the start of a request and some its end, and every time was taken as the ' +
        `${source?.timeIs ?? 'start'}; read the two kinds apart, or give timeIs`,
    );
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
