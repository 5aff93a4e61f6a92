import { InputError } from '../../engine/core/input-error.js';
import type { ReaderOptions } from '../options.js';

type DateOrder = NonNullable<ReaderOptions['dateOrder']>;

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const MAX_DATE_LENGTH = 80;

/** Hours east of Greenwich. Names that stand for several zones, such as IST and CST, are left out. */
const ZONES = new Map(
  Object.entries({
    ...{ '': 0, z: 0, ut: 0, utc: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, cest: 2, eet: 2 },
    ...{ eest: 3, msk: 3, jst: 9, kst: 9, aest: 10, aedt: 11, edt: -4, est: -5, cdt: -5 },
    ...{ mdt: -6, mst: -7, pdt: -7, pst: -8 },
  }),
);

const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?`;
const CLOCK = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?(?:\s*(?<half>[ap])\.?m\.?)?`;
const ZONE = String.raw`\s*(?<zone>[a-z]{0,4})\s*(?:(?<sign>[+-])(?<east>\d\d?)(?::?(?<eastMinutes>\d\d))?(?:\s+[a-z]{3,5}|\s*\(.*\)|\[.*\])?)?`;
const THEN_CLOCK = String.raw`(?:(?:[t:_]|,?\s+(?:[@-]\s+|at\s+)?)${CLOCK})?`;
const MONTH_NAME = String.raw`(?<month>[a-z]{3,9})\.?`;

const STYLES = Object.entries({
  'ISO 8601': String.raw`(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)${THEN_CLOCK}${ZONE}`,
  'compact ISO 8601': String.raw`(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)[t ]?(?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d)(?:[.,](?<fraction>\d+))?${ZONE}`,
  'dotted date and time': String.raw`(?<year>\d{4})[-.](?<month>\d\d)[-.](?<day>\d\d)[t_ ](?<hour>\d\d)[-.](?<minute>\d\d)[-.](?<second>\d\d)(?:[.,](?<fraction>\d+))?${ZONE}`,
  'day, month name, year': String.raw`(?<day>\d\d?)[-/ ]${MONTH_NAME}[-/ ](?<year>\d{4}|\d\d)${THEN_CLOCK}${ZONE}`,
  'month name, day, year': String.raw`${MONTH_NAME}\s+(?<day>\d\d?)(?:st|nd|rd|th)?,?\s+(?<year>\d{4})${THEN_CLOCK}${ZONE}`,
  'month name, day, time, year': String.raw`${MONTH_NAME}\s+(?<day>\d\d?)\s+${CLOCK}${ZONE}\s+(?<year>\d{4})`,
  'day.month.year': String.raw`(?<day>\d\d?)\.(?<month>\d\d?)\.(?<year>\d{4}|\d\d)${THEN_CLOCK}${ZONE}`,
  'numeric date': String.raw`(?<first>\d\d?)[-/](?<next>\d\d?)[-/](?<year>\d{4}|\d\d)${THEN_CLOCK}${ZONE}`,
  'time of day': CLOCK + ZONE,
}).map(([name, pattern]) => ({
  name,
  pattern: new RegExp(String.raw`^\[?${WEEKDAY}${pattern}\]?$`, 'di'),
}));

type Parts = Partial<Record<string, string>>;

export interface Moment {
  /** Whole seconds since 1970, or since midnight where there is no date. */
  readonly seconds: number;
  readonly nanoseconds: number;
  readonly style: string;
  readonly hasDate: boolean;
  /** Where the seconds and their fraction stand in the text. */
  readonly secondsAt?: readonly [start: number, end: number];
}

export function isDate(text: string | undefined): boolean {
  return text !== undefined && matchStyle(text) !== undefined;
}

function matchStyle(text: string): [style: string, match: RegExpExecArray] | undefined {
  if (text.length > MAX_DATE_LENGTH || !/\d/.test(text)) return undefined;
  for (const { name, pattern } of STYLES) {
    const match = pattern.exec(text);
    if (match) return [name, match];
  }
  return undefined;
}

/** Reads the dates of one file. A date without a zone is in UTC. */
export class DateReader {
  private order: DateOrder | undefined;

  constructor({ dateOrder }: ReaderOptions, samples: readonly string[]) {
    const shown = samples.map((text) => {
      const [, first, next] = /^\D{0,12}(\d\d?)[-/](\d\d?)[-/]\d/.exec(text) ?? [];
      return orderShownBy(Number(first), Number(next));
    });
    const [dmy, mdy] = [shown.includes('dmy'), shown.includes('mdy')];
    if (!dateOrder && dmy && mdy) throw ambiguous('the file has dates of both kinds');
    this.order = dateOrder ?? shown.find(Boolean);
  }

  read(text: string): Moment | undefined {
    const [style, match] = matchStyle(text) ?? [];
    if (!style || !match) return undefined;
    const parts: Parts = match.groups ?? {};
    const hasDate = parts.year !== undefined;
    const seconds = (hasDate ? this.midnight(parts) : 0) + clock(parts) - zoneOffset(parts);
    if (Number.isNaN(seconds)) return undefined;
    const { second, fraction = second } = match.indices?.groups ?? {};
    return {
      seconds,
      nanoseconds: Number((parts.fraction ?? '').slice(0, 9).padEnd(9, '0')),
      style: parts.first && this.order ? `${style} (${this.order})` : style,
      hasDate,
      secondsAt: second && [second[0], fraction[1]],
    };
  }

  private midnight(parts: Parts): number {
    const [day, month] = parts.first
      ? this.dayAndMonth(parts)
      : [Number(parts.day), monthOf(parts)];
    const written = Number(parts.year);
    const year = written >= 100 ? written : written + (written < 70 ? 2000 : 1900);
    const date = new Date(Date.UTC(year, month - 1, day));
    const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
    return exists ? date.getTime() / 1000 : NaN;
  }

  private dayAndMonth(parts: Parts): [day: number, month: number] {
    const [first, next] = [Number(parts.first), Number(parts.next)];
    this.order ??= orderShownBy(first, next);
    if (!this.order && first !== next && first <= 12) {
      throw ambiguous(`${parts.first}/${parts.next}/${parts.year} could have either first`);
    }
    return this.order === 'mdy' ? [next, first] : [first, next];
  }
}

function orderShownBy(first: number, next: number): DateOrder | undefined {
  if (first > 12 && first <= 31 && next <= 12) return 'dmy';
  return next > 12 && next <= 31 && first <= 12 ? 'mdy' : undefined;
}

function ambiguous(why: string): InputError {
  return InputError.at('dateOrder', `is required, as dmy (day first) or mdy (month first): ${why}`);
}

function monthOf({ month = '' }: Parts): number {
  return Number(month) || MONTHS.indexOf(month.slice(0, 3).toLowerCase()) + 1;
}

function clock({ hour = '0', minute = '0', second = '0', half }: Parts): number {
  const [hours, minutes, seconds] = [hour, minute, second].map(Number);
  if (hours > (half ? 12 : 24) || minutes > 59 || seconds > 60) return NaN;
  const sinceMidnight = half ? (hours % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hours;
  return sinceMidnight * 3600 + minutes * 60 + seconds;
}

function zoneOffset({ zone = '', sign, east = '0', eastMinutes = '0' }: Parts): number {
  if (!sign) return (ZONES.get(zone.toLowerCase()) ?? NaN) * 3600;
  const offset = Number(east) * 3600 + Number(eastMinutes) * 60;
  if (offset > 14 * 3600) return NaN;
  return sign === '-' ? -offset : offset;
}
