import { isDate } from '../../text/dates.js';
import { ADDRESS, BARE_METHOD, most, present, REQUEST_LINE, SHOWS } from '../evidence.js';
import type { Source } from '../vendors.js';
import type { LineFormat } from './format-string.js';
import { commonShape } from './line-shape.js';
import { chooseSize } from './size-field.js';

const NEARLY_ALL = 0.9;
const HOST = /^([a-z\d-]+\.)+[a-z]{2,}(:\d+)?$/i;
const RANGE = /^bytes=[\d-]/;
const NGINX_WORDS = /^(HIT|MISS|EXPIRED|STALE|UPDATING|REVALIDATED|BYPASS)$/;
const VARNISH_WORDS = /^(hit|miss|pass|pipe|synth|hitmiss|hitpass)$/;

export interface InferredFormat extends LineFormat {
  /** The fields, from 1, that could be the size, where there are several. The first was taken. */
  readonly sizes: readonly number[];
}

/** Tells the fields of an access log by their values, whatever their order. */
export function inferFormat(lines: readonly string[]): InferredFormat | undefined {
  if (lines.length === 0) return undefined;
  const [{ lead, fields }, rows] = commonShape(lines);
  const guess = new Guess(rows);
  const time = guess.name('time_local', (values) => most(values, isDated));
  const request = guess.name('request', (values) => most(values, REQUEST_LINE, 0.3));
  const method = request ?? guess.name('request_method', (values) => most(values, BARE_METHOD));
  const object =
    request ?? guess.name('request_uri', (values) => most(values, /^(\/|https?:)/), method);
  const isStatus = (values: string[]): boolean => most(values, /^[1-5]\d\d$/, NEARLY_ALL);
  const status = guess.name('status', isStatus, object) ?? guess.name('status', isStatus);
  const msec = guess.name('msec', (values) => most(values, /^1\d{9}\.\d+$/, NEARLY_ALL));
  if (method === undefined || object === undefined || status === undefined) return undefined;
  const isEpoch = (values: string[]): boolean => most(values, /^1\d{9}(\d{3}){0,2}$/, NEARLY_ALL);
  if ((time ?? msec ?? guess.name('epoch', isEpoch)) === undefined) return undefined;
  if (msec === undefined && !guess.valuesAt(time).some(hasFraction)) {
    guess.name('time_fine', (values) => most(values, (text) => isDated(text) && hasFraction(text)));
  }

  const isFree = (index: number): boolean => guess.names[index] === undefined;
  const sizes = chooseSize(rows, fields, { object, method, status }, isFree);
  if (sizes.length === 0) return undefined;
  guess.names[sizes[0]] = 'body_bytes_sent';
  const source = guess.nameOptionalFields();
  return {
    lead,
    fields: fields.map((field, index) => ({
      ...field,
      name: guess.names[index] ?? otherName(field.name, guess.valuesAt(index), index),
    })),
    source,
    sizes: sizes.map((index) => index + 1),
  };
}

function isDated(text: string): boolean {
  return /\d{4}/.test(text) && /\d:\d/.test(text) && isDate(text);
}

function hasFraction(text: string): boolean {
  return /:\d\d[.,]\d/.test(text);
}

/** A field with no role may still be a list, which the pattern knows by its name. */
function otherName(key: string, values: readonly string[], index: number): string {
  const isList = values.length > 0 && most(values, /^\d[\d.:, ]*$/);
  return `${isList ? 'upstream_' : ''}field ${index + 1}${key && ` (${key})`}`;
}

class Guess {
  readonly names: (string | undefined)[] = [];
  private readonly columns: string[][];

  constructor(private readonly rows: readonly (readonly string[])[]) {
    this.columns = rows[0].map((_, index) => present(rows.map((cells) => cells[index])));
  }

  valuesAt(index: number | undefined): string[] {
    return index === undefined ? [] : this.columns[index];
  }

  /** Gives a name to the first free field, from `from` on, whose values pass. */
  name(name: string, passes: (values: string[]) => boolean, from = 0): number | undefined {
    const found = this.columns.findIndex(
      (values, index) => index >= from && !this.names[index] && values.length > 0 && passes(values),
    );
    if (found < 0) return undefined;
    this.names[found] = name;
    return found;
  }

  nameOptionalFields(): Source {
    this.name('http_range', (values) => most(values, RANGE, NEARLY_ALL));
    this.name('sent_http_content_range', (values) => most(values, /^bytes \S+\/\d/, NEARLY_ALL));
    this.name('sent_http_cache_control', (values) => most(values, /max-age=|^no-(cache|store)/));
    const client = this.name('client', (values) =>
      most(values, (text) => ADDRESS.test(text.split(',')[0])),
    );
    if (client !== undefined) this.name('vhost', (values) => most(values, HOST, NEARLY_ALL));
    const said = this.valuesAt(
      this.name('cache_status', (values) => !!SHOWS.cacheStatus?.(values)),
    );
    const hasSeconds = this.nameResponseTime();
    if (said.length > 0 && most(said, VARNISH_WORDS, NEARLY_ALL)) {
      return { vendor: 'Varnish', server: 'varnish', timeIs: 'start' };
    }
    if (hasSeconds || (said.length > 0 && most(said, NGINX_WORDS, NEARLY_ALL))) {
      return { vendor: 'nginx', server: 'nginx', timeIs: 'end' };
    }
    return { vendor: 'nginx or Apache' };
  }

  /** nginx's times have three decimals. That of the whole request is always there, and longest. */
  private nameResponseTime(): boolean {
    const isTimed = (values: string[]): boolean =>
      values.length === this.rows.length && most(values, /^\d{1,6}\.\d{3}$/, NEARLY_ALL);
    const total = (values: string[]): number => values.reduce((sum, text) => sum + (+text || 0), 0);
    const longest = Math.max(...this.columns.filter(isTimed).map(total));
    const found = this.name(
      'request_time_s',
      (values) => isTimed(values) && total(values) === longest,
    );
    if (found === undefined) this.name('request_time', (values) => most(values, /^\d+ms$/));
    return found !== undefined;
  }
}
