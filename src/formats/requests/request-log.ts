import { formatValue } from '../../engine/core/format.js';
import { InputError } from '../../engine/core/input-error.js';
import { NameTable } from '../columns/name-table.js';
import type { Gathering, Reading } from '../format.js';
import { printable } from '../report.js';
import type { Columns } from '../text/header.js';
import type { TimeReader } from '../text/times.js';
import type { ReadContext } from '../trace-input.js';
import { Extras } from './extras.js';
import { Logged } from './logged.js';
import { RequestBuilder } from './request-builder.js';
import type { Source } from './vendors.js';

const MIN_DOUBTFUL_ROWS = 3;

/** All that outlives one file of a log, so that what is numbered is numbered across its files. */
export class RequestLog implements Gathering {
  readonly names = new NameTable();
  readonly builder: RequestBuilder;
  readonly extras: Extras;
  readonly logged: Logged;
  /** The roles that any of the files had. */
  readonly columns: Columns = {};
  source?: Source;
  partsWithoutRange = 0;
  hasRanges = false;
  /** The hashes of the first two hosts met. */
  readonly hosts: number[] = [];
  hostColumn?: string;
  private times?: TimeReader;

  private constructor(private readonly context: ReadContext) {
    this.builder = new RequestBuilder(context);
    this.extras = new Extras(context.report);
    this.logged = new Logged(context.report);
  }

  /** The log that earlier files began, or a new one. */
  static of(context: ReadContext): RequestLog {
    return context.earlier instanceof RequestLog ? context.earlier : new RequestLog(context);
  }

  /** Takes the times of the next file, which count from the same moment as those before. */
  takeTimes(times: TimeReader): void {
    if (this.times) times.follow(this.times);
    this.times = times;
  }

  finish(): Reading {
    const { builder, partsWithoutRange } = this;
    this.names.flush(builder.objects);
    this.checkSizes();
    if (partsWithoutRange > 0) {
      this.context.report.warn(
        `the log has partial responses (206) with no byte range, ${partsWithoutRange} in all, ` +
          'so the parts of a file count as one object',
      );
    }
    if (this.hosts.length > 1) {
      this.context.report.warn(
        'the log has several hosts, whose equal paths count as one object; to keep them apart, ' +
          `give columns host=${this.hostColumn}`,
      );
    }
    const { length } = builder;
    return builder.finish(this.names, {
      ...this.source,
      epoch: this.times?.epoch,
      optional: { ...this.extras.finish(length, this.columns), ...this.logged.finish(length) },
      hasUrls: true,
      hasRanges: this.hasRanges,
    });
  }

  /** Most responses have a body, so a column that is mostly 0 or empty is seldom the size. */
  private checkSizes(): void {
    const { report, options } = this.context;
    const [lacking, sized] = [report.skippedBy.size, this.builder.seen];
    const { size } = this.columns;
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
