import { InputError } from '../../engine/core/input-error.js';
import { mixBits } from '../../engine/core/random.js';
import { sum } from '../../engine/statistics/summary.js';
import type { NumberColumn, RequestTrace, SampleShares } from '../../engine/core/trace.js';
import { findTokens } from '../../engine/workload/find-tokens.js';
import { ColumnBuilder } from '../columns/column-builder.js';
import type { Names } from '../columns/name-table.js';
import { sortByTime } from '../../engine/structures/sort-by-time.js';
import type { OptionName, Reading } from '../format.js';
import { pastLimit } from '../limits.js';
import type { ReadContext } from '../trace-input.js';
import type { SettledColumns } from './labels.js';
import { profileRequests } from './profile.js';
import { rangeColumns } from './ranges.js';
import { warnOfTokens, warnOfUnknownStatuses } from './trace-warnings.js';
import type { Source } from './vendors.js';

export const REQUEST_OPTIONS: readonly OptionName[] = [
  'sample',
  'sampleBeyond',
  'dropNames',
  'unit',
];

/** The rows of some of a log. */
export interface RowsPart {
  readonly sampleRate: number;
  readonly times: NumberColumn;
  /** The last rows may have none yet. */
  readonly objects: NumberColumn;
  readonly sizes: NumberColumn;
  readonly leftOut: number;
  readonly leftOutBytes: number;
}

/** What a log tells besides the time, object and size of each request. */
interface Besides extends Source {
  /** The date that time 0 stands for, in seconds since 1970. */
  readonly epoch?: number;
  readonly optional?: SettledColumns;
  /** Whether the names may be URLs, and not mere numbers. */
  readonly hasUrls?: boolean;
  readonly hasRanges?: boolean;
}

interface Objects {
  readonly count: number;
  finish(): Names;
}

/** Up to this many seconds, a double holds a time to well within a nanosecond. */
const NANOSECOND_SPAN = 2 ** 20;

/** Whether a sample has the object with this hash. A smaller sample is part of a larger one. */
export function isInSample(hash: number, sampleRate: number): boolean {
  return mixBits(~hash) >>> 0 < sampleRate * 2 ** 32;
}

/** Gathers the requests that count, whatever their format, into a trace. */
export class RequestBuilder {
  sampleRate: number;
  private readonly times = new ColumnBuilder();
  /** Each request's object, which the reader pushes once its table has numbered it. */
  readonly objects = new ColumnBuilder();
  private readonly sizes = new ColumnBuilder();
  private rows = 0;
  private leftOut = 0;
  private leftOutBytes = 0;

  constructor(private readonly input: ReadContext) {
    this.sampleRate = input.options.sample ?? 1;
  }

  get length(): number {
    return this.rows;
  }

  /** The requests that count, in the sample or not. */
  get seen(): number {
    return this.rows + this.leftOut;
  }

  /** Whether the sample has the object with this hash. A request that is left out is counted. */
  samples(hash: number, size: number): boolean {
    if (isInSample(hash, this.sampleRate)) return true;
    this.leftOut++;
    this.leftOutBytes += size;
    return false;
  }

  add(time: number, size: number): void {
    if (++this.rows > this.input.limits.rows) throw pastLimit(this.input.limits, 'rows');
    this.times.push(time);
    this.sizes.push(size);
  }

  /** The rows so far. The builder starts again, and writes over them. */
  take(): RowsPart {
    const { sampleRate, leftOut, leftOutBytes } = this;
    const [times, objects, sizes] = [this.times, this.objects, this.sizes].map(
      (column) => column.take(column.length) ?? new Uint32Array(),
    );
    this.rows = this.leftOut = this.leftOutBytes = 0;
    return { sampleRate, times, objects, sizes, leftOut, leftOutBytes };
  }

  /** As with `add`, the objects are left to the caller. */
  append({ times, sizes, leftOut, leftOutBytes }: RowsPart): void {
    const { rows } = this;
    this.rows += times.length;
    if (this.rows > this.input.limits.rows) throw pastLimit(this.input.limits, 'rows');
    this.leftOut += leftOut;
    this.leftOutBytes += leftOutBytes;
    this.times.putAll(rows, times);
    this.sizes.putAll(rows, sizes);
  }

  finish(table: Objects, besides: Besides = {}): Reading {
    const { epoch, vendor, server, hasRanges } = besides;
    const optional = defined(besides.optional ?? {});
    const { report, options } = this.input;
    const { rows, leftOut, sampleRate } = this;
    report.checkKept(rows + leftOut, 'requests that count');
    if (rows === 0) throw InputError.at('sample', `keeps none of ${leftOut} requests; raise it`);

    const names = options.dropNames && !besides.hasUrls ? undefined : table.finish();
    const origin = this.times.min;
    const times = this.times.finish(origin);
    const objects = this.objects.finishIds();
    const sizes = this.sizes.finish();
    const sorted = sortByTime(times, [objects, sizes, ...Object.values(optional)]);
    if (origin !== 0) roundOff(times);
    report.note({ sortedByTime: sorted || undefined });

    const timeIs = options.timeIs ?? besides.timeIs;
    report.note({ timeIs });
    const trace: RequestTrace = {
      kind: 'requests',
      objectCount: table.count,
      sampleRate,
      ...(sampleRate < 1 && { sampleShares: this.sharesKept(sum(sizes)) }),
      ...(epoch !== undefined && { startTime: epoch + origin }),
      ...defined({ server, timeIs }),
      ...{ times, objects, sizes, ...optional },
      ...(hasRanges && names && !options.bare && rangeColumns(objects, names)),
      ...(!options.dropNames && names),
    };
    const named = { ...trace, ...names };
    const tokens = besides.hasUrls ? findTokens(named) : { dropParams: [], dropPath: [] };
    warnOfTokens(named, tokens, report);
    warnOfUnknownStatuses(trace, report);
    return {
      trace,
      profile: (audience) => profileRequests(trace, { leftOut, vendor, tokens }, audience),
    };
  }

  private sharesKept(bytes: number): SampleShares {
    const { rows, leftOut, leftOutBytes } = this;
    return { requests: rows / (rows + leftOut), bytes: bytes / (bytes + leftOutBytes) };
  }
}

function defined<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value)) as Fields;
}

/** Takes out the binary noise that moving the origin leaves, as in 0.3 − 0.1. */
function roundOff(times: NumberColumn): void {
  if (times instanceof Uint32Array) return;
  const ticks = times[times.length - 1] < NANOSECOND_SPAN ? 1e9 : 1e6;
  for (let row = 0; row < times.length; row++) times[row] = Math.round(times[row] * ticks) / ticks;
}
