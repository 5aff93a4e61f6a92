import type { Role } from '../options.js';
import { printable } from '../report.js';
import { simplify } from '../text/column-names.js';
import {
  type Column,
  type Columns,
  matchHeader,
  missingColumns,
  namedColumn,
  usualColumns,
} from '../text/header.js';
import type { Layout } from '../text/table.js';
import { samplesOf, withWholeTime } from '../text/values.js';
import type { TraceInput } from '../trace-input.js';
import { ADDRESS, fitsRole, most, present, REQUEST_LINE, SHOWS } from './evidence.js';
import { type Source, vendorOf } from './vendors.js';
import { HOST_NAMES, REQUEST_VOCABULARY, SENT_NAMES } from './vocabulary.js';

/** Where the values of a log stand, and what else its rows tell. */
export interface RequestLayout extends Layout {
  readonly source?: Source;
  /** The site asked for, where it is not part of the object. */
  readonly hosts?: Column;
  /** Whether the object's cells are request lines, where no sample need show it. */
  readonly inRequestLine?: boolean;
  readonly header?: readonly string[];
}

/** Columns about the request, or about the hop to the origin, and not about the response. */
const OTHER_HOP = /upstream|origin|backend|target|shield|ssl|tls/i;
const NOT_SENT =
  /request|^req|^cs|receiv|recv|upload|read|bytes_?in\b|header|overhead|fill|uncompressed|total|cache/i;
/** Names of response times that are in seconds wherever they have a fraction. */
const IN_SECONDS = /^(requesttime|reqtime|rt|timetaken|timetoserve?)$/;

/** Chooses each role's column among named ones, by the vendor, the names and the values. */
export function requestLayout(
  input: TraceInput,
  header: readonly string[],
  samples: Layout['samples'],
  { line, source = vendorOf(header) }: { line?: number; source?: Source } = {},
): RequestLayout {
  const choice = new ColumnChoice(input, header, samples, source);
  if (choice.missing.length === 0) return choice.layout();
  const place = input.options.logFormat ? 'logFormat' : `line ${line ?? 1}`;
  throw missingColumns(header, choice.missing, place, input.options);
}

class ColumnChoice {
  readonly missing: readonly Role[];
  private readonly columns: Columns;

  constructor(
    private readonly input: TraceInput,
    private readonly header: readonly string[],
    private readonly samples: Layout['samples'],
    private readonly vendor?: Source,
  ) {
    const known: Columns = {};
    for (const [role, names] of Object.entries(this.vendor?.columns ?? {}) as [Role, string][]) {
      const columns = names.split(' | ').map((name) => namedColumn(header, role, name));
      known[role] = columns.find(Boolean);
    }
    const fits = (role: Role, column: Column): boolean => fitsRole(role, this.textsOf(column));
    const names = header.map((name) => (this.isOfRequestBody(name) ? '' : name));
    const match = matchHeader(names, REQUEST_VOCABULARY, input.options, { known, fits });
    this.columns = match.columns;
    this.missing = match.missing;
  }

  layout(): RequestLayout {
    const { vendor, samples } = this;
    for (const role of ['method', 'status', 'cacheStatus'] as const) this.findByValues(role);
    this.settleDuration();
    this.settleResponseTimeUnit();
    this.doubtSize();
    this.missStatus();
    return {
      columns: withWholeTime({ columns: this.columns, samples }),
      samples,
      source: vendor,
      hosts: this.hosts(),
      header: this.header,
    };
  }

  /** So that "request.body.bytes" does not pass for a size by its ending. */
  private isOfRequestBody(name: string): boolean {
    if (this.input.options.columns?.size) return false;
    return /(^|\.)req(uest)?\.(.*\.)?(bytes|size|content.?length)$/i.test(name);
  }

  private get isHttp(): boolean {
    const { method, status, object } = this.columns;
    return !!(method ?? status) || most(this.textsOf(object), REQUEST_LINE);
  }

  private findByValues(role: 'method' | 'status' | 'cacheStatus'): void {
    const { columns, input } = this;
    if (columns[role] || input.options.columns?.[role]) return;
    const requests = this.textsOf(columns.object).length;
    if (role === 'method' && most(this.textsOf(columns.object), REQUEST_LINE)) return;
    const found = this.unused().filter((column) => {
      const values = present(this.textsOf(column));
      const isFilled = role === 'cacheStatus' || 2 * values.length > requests;
      return values.length > 0 && isFilled && SHOWS[role]?.(values);
    });
    const near = found.filter(({ name }) => !OTHER_HOP.test(name));
    const [first, second] = near.length > 0 ? near : found;
    if (!first) return;
    // A column of 200s may be anything, unless something else says that this is HTTP.
    const saysStatus = /code|stat|resp|result|http|^sc$/i.test(first.name);
    if (role === 'status' && !saysStatus && !this.isHttp && !this.hasUrls()) return;
    columns[role] = first;
    if (second && this.differ(first, second)) this.warnOfRival(role, first, second);
  }

  /** A web server's "duration" is how long the response took. */
  private settleDuration(): void {
    const { columns, input } = this;
    const { duration } = columns;
    if (!duration || duration.chosen || !this.isHttp) return;
    if (/video|segment|media/i.test(duration.name)) return;
    delete columns.duration;
    if (columns.responseTime || input.options.columns?.responseTime) return;
    columns.responseTime = duration;
    if (duration.scale && duration.scale < 1e-3) return;
    input.report.warn(
      `"${duration.name}" was not taken as playing time, since this is a log of HTTP requests; ` +
        `if it is that, give columns duration=${duration.name}`,
    );
  }

  private settleResponseTimeUnit(): void {
    const { columns, input } = this;
    const column = columns.responseTime;
    if (!column || column.scale) return;
    const values = present(this.textsOf(column));
    if (values.length === 0 || most(values, /\d\s*[a-zµ]*s$/i)) return;
    const hasFractions = values.some((text) => /[.,]\d/.test(text));
    const isKnown = IN_SECONDS.test(simplify(column.name.slice(column.name.lastIndexOf('.') + 1)));
    if (hasFractions && (isKnown || most(values, /^0\b|e-/i))) return;
    delete columns.responseTime;
    input.report.warn(
      `"${column.name}" was not used, because its unit is not known; give it as in ` +
        `columns responseTime=${column.name}:ms, or :s or :us`,
    );
  }

  private doubtSize(): void {
    const { size } = this.columns;
    if (!size || size.chosen) return;
    const sent = usualColumns(this.header, 'size', SENT_NAMES);
    if (sent.some(({ index }) => index === size.index) || this.vendor?.columns?.size) return;
    const rival = this.unused().find(
      (column) =>
        /byte|size|len(gth)?$/i.test(column.name) &&
        !NOT_SENT.test(column.name) &&
        !OTHER_HOP.test(column.name) &&
        most(present(this.textsOf(column)), /^\d+$/) &&
        this.differ(size, column),
    );
    if (rival) this.warnOfRival('size', size, rival);
  }

  private missStatus(): void {
    const { columns, input, vendor } = this;
    if (columns.status || input.options.columns?.status) return;
    if (!this.isHttp && !vendor?.timeIs && !this.hasUrls(true)) return;
    input.report.warn(
      'no column has the HTTP status, so errors and redirects count as requests; ' +
        'name it in columns, as status=NAME, or give status=none',
    );
  }

  /** With `amongMore`, only if the log has columns that could have been a status. */
  private hasUrls(amongMore = false): boolean {
    const couldBe = (column: Column): boolean => most(this.textsOf(column), /^\D*[2-5]\d\d\b/);
    if (amongMore && !this.unused().some(couldBe)) return false;
    return most(this.textsOf(this.columns.object), /^(\/|https?:)/);
  }

  private hosts(): Column | undefined {
    const { columns, input, header } = this;
    if (input.options.columns?.host || most(this.textsOf(columns.object), /^(\w+ )?https?:/))
      return;
    const free = new Set(this.unused().map(({ index }) => index));
    return usualColumns(header, 'host', HOST_NAMES).find(
      (column) => free.has(column.index) && !most(this.textsOf(column), ADDRESS, 0.2),
    );
  }

  private warnOfRival(role: Role, taken: Column, rival: Column): void {
    const [one, other] = [taken.name, rival.name].map(printable);
    this.input.report.warn(
      `"${one}" was taken as the ${role}, but "${other}" could be; ` +
        `settle it with columns ${role}=${one} or ${role}=${other}`,
    );
  }

  private differ(one: Column, other: Column): boolean {
    return this.samples.some((cells) => cells[one.index] !== cells[other.index]);
  }

  private unused(): Column[] {
    const used = Object.values(this.columns).flatMap(({ index, parts }) => parts ?? [index]);
    const all = this.header.map((name, index) => ({ index, name }));
    return all.filter(({ index, name }) => name !== '' && !used.includes(index));
  }

  private textsOf(column: Column | undefined): string[] {
    return samplesOf({ samples: this.samples, columns: {} }, column);
  }
}
