import { InputError } from '../../engine/core/input-error.js';
import { COMMA, isDigit, Span, ZERO } from '../bytes/span.js';
import type { ReaderOptions } from '../options.js';
import { DateReader, type Moment } from './dates.js';
import type { NumberReader } from './numbers.js';

const NANOSECONDS = 1e9;
/** The nanoseconds in a unit, by its number of digits below one second. */
const TICKS = Array.from({ length: 10 }, (_, shift) => 10 ** (9 - shift));
const UNIT_NAMES = ['seconds', 'milliseconds', 'microseconds', 'nanoseconds'];
/** Seconds since 1970 have had ten digits since 2001, and each finer unit has three more. */
const MIN_EPOCH_DIGITS = 10;
const MAX_SECONDS_DIGITS = 15;
/** 20260303100002: as milliseconds it would be six centuries away. */
const COMPACT_DATE_DIGITS = 14;
const HALF_A_DAY = 43_200;
const POINT = 0x2e;

/** The first time of a trace, from which those of all its files count. NaN until one is read. */
export interface TimeOrigin {
  seconds: number;
  nanoseconds: number;
  /** The same in seconds since 1970, where the times are dates. */
  epoch?: number;
  /** Whether any time had no date. Whether those pass midnight shows only from line to line. */
  hasTimesOfDay?: boolean;
}

/**
 * Reads a column of times as seconds since the first one. Whole seconds and nanoseconds are kept
 * apart until that subtraction, because a double cannot hold a date to the nanosecond.
 */
export class TimeReader {
  /** How the times were understood. */
  style = '';
  origin: TimeOrigin = { seconds: NaN, nanoseconds: 0 };

  private seconds = 0;
  private nanoseconds = 0;
  /** A date's text before its minutes and after its seconds, and the start of that hour. */
  private beforeMinutes = Span.of('');
  private afterSeconds = Span.of('');
  private hour = NaN;
  /** Set from the start, so that each file's reader has one shape in the loop over rows. */
  private dates: DateReader | undefined = undefined;
  /** How many digits of a plain number lie below one second. */
  private readonly shift: number | undefined;

  /** `scale` is the seconds in one unit of a plain number, where that is stated. */
  constructor(
    private readonly options: ReaderOptions,
    private readonly numbers: NumberReader,
    private readonly samples: readonly string[],
    private readonly scale?: number,
  ) {
    this.shift = scale === undefined ? undefined : Math.floor(0.01 - Math.log10(scale));
  }

  get epoch(): number | undefined {
    return this.origin.epoch;
  }

  /** NaN if the cell holds no time. */
  read(cell: Span): number {
    if (!this.readInSameHour(cell) && !this.readDigits(cell) && !this.readText(cell)) return NaN;
    const { origin } = this;
    if (Number.isNaN(origin.seconds)) {
      origin.seconds = this.seconds;
      origin.nanoseconds = this.nanoseconds;
    }
    const seconds = this.seconds - origin.seconds;
    const nanoseconds = this.nanoseconds - origin.nanoseconds;
    return nanoseconds === 0 ? seconds : (seconds * NANOSECONDS + nanoseconds) / NANOSECONDS;
  }

  /** Most dates differ from the one before only in minutes and seconds, and need no parsing. */
  private readInSameHour(cell: Span): boolean {
    if (Number.isNaN(this.hour)) return false;
    const { bytes } = cell;
    const minutesAt = cell.start + this.beforeMinutes.length;
    const at = minutesAt + (isDigit(bytes[minutesAt + 2]) ? 2 : 3);
    const end = cell.end - this.afterSeconds.length;
    if (end - at < 2 || !cell.hasAt(cell.start, this.beforeMinutes)) return false;
    if (!cell.hasAt(end, this.afterSeconds)) return false;
    if (end > at + 2 && bytes[at + 2] !== POINT && bytes[at + 2] !== COMMA) return false;
    const minutes = digitsOf(bytes, minutesAt, minutesAt + 2);
    const seconds = digitsOf(bytes, at, at + 2);
    this.seconds = this.hour + 60 * minutes + seconds;
    this.nanoseconds = fractionOf(bytes, at + 3, end, NANOSECONDS);
    return minutes < 60 && seconds < 60 && this.nanoseconds >= 0;
  }

  /** Digits with perhaps a fraction. `plain` says that a point is known to be the decimal mark. */
  private readDigits({ bytes, start, end }: Span, plain = false): boolean {
    let point = start;
    let whole = 0;
    for (; point < end && isDigit(bytes[point]); point++)
      whole = whole * 10 + (bytes[point] - ZERO);
    const digits = point - start;
    if (digits === 0 || (point < end && !plain && !this.numbers.isMark(bytes[point]))) return false;
    const shift = this.shift ?? this.shiftOf(digits);
    if (!(shift >= 0) || digits - shift > MAX_SECONDS_DIGITS) return false;
    const split = Math.max(start, point - shift);
    const tick = TICKS[shift];
    this.seconds = shift === 0 ? whole : digitsOf(bytes, start, split);
    this.nanoseconds =
      digitsOf(bytes, split, point) * tick + fractionOf(bytes, point + 1, end, tick);
    if (Number.isNaN(this.nanoseconds)) return false;
    if (this.style === '') {
      const isEpoch = digits - shift >= MIN_EPOCH_DIGITS;
      this.begin(UNIT_NAMES[shift / 3] + (isEpoch ? ' since 1970' : ''), isEpoch);
    }
    return true;
  }

  /** The length of a date shows its unit. NaN for a number that cannot be of this file's kind. */
  private shiftOf(digits: number): number {
    if (this.style !== '' && this.epoch === undefined) return 0;
    if (digits === COMPACT_DATE_DIGITS) return NaN;
    if (digits < MIN_EPOCH_DIGITS - 1) return this.style === '' ? 0 : NaN;
    return Math.min(9, 3 * Math.floor((digits - MIN_EPOCH_DIGITS + 1) / 3));
  }

  private readText(cell: Span): boolean {
    const text = cell.toString();
    this.dates ??= new DateReader(this.options, this.samples);
    const moment = this.dates.read(text);
    if (moment) return this.takeMoment(moment, text);
    const [number, unit] = this.numbers.plain(text) ?? [];
    if (number === undefined || unit !== '') return false;
    const value = Number(number);
    if (!(Math.abs(value) < 1e21)) return false;
    const { scale = 1 } = this;
    // A fraction of a day is good to about a millisecond.
    if (scale > 1) return this.takeOffset(Math.round(value * scale * 1000) / 1000);
    if (value < 0) return this.takeOffset(value * scale);
    return this.readDigits(Span.of(/^\d[^e]*$/i.test(number) ? number : value.toFixed(9)), true);
  }

  /** A time before zero, or one in units above a second, is no date. */
  private takeOffset(seconds: number): boolean {
    if (this.epoch !== undefined || Math.abs(seconds) > 10 ** MAX_SECONDS_DIGITS) return false;
    this.seconds = Math.floor(seconds);
    this.nanoseconds = Math.round((seconds - this.seconds) * NANOSECONDS);
    if (this.style === '') this.begin('numbers', false);
    return true;
  }

  private takeMoment(
    { seconds, nanoseconds, style, hasDate, secondsAt }: Moment,
    text: string,
  ): boolean {
    if (this.style !== '' && hasDate !== (this.epoch !== undefined)) return false;
    if (!hasDate) this.origin.hasTimesOfDay = true;
    if (!hasDate && seconds < this.hour - HALF_A_DAY) {
      throw InputError.at('columns', 'the times pass midnight, so a date column is required');
    }
    this.seconds = seconds;
    this.nanoseconds = nanoseconds;
    if (this.style === '') this.begin(style, hasDate);
    if (secondsAt) {
      const [start, end] = secondsAt;
      const minutesAt = start - (/\d/.test(text[start - 1]) ? 2 : 3);
      const twoDigits = (at: number): number => Number(text.slice(at, at + 2));
      this.beforeMinutes = Span.of(text.slice(0, minutesAt));
      this.afterSeconds = Span.of(text.slice(end));
      this.hour = seconds - 60 * twoDigits(minutesAt) - twoDigits(start);
    }
    return true;
  }

  private begin(style: string, isDate: boolean): void {
    this.style = style;
    if (Number.isNaN(this.origin.seconds)) {
      if (isDate) this.origin.epoch = this.seconds + this.nanoseconds / NANOSECONDS;
    } else if (isDate !== (this.epoch !== undefined)) {
      throw InputError.at(
        '',
        'only some of the files have dates, so they cannot be merged by time',
      );
    }
  }
}

/** NaN unless all are digits. */
function digitsOf(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    if (!isDigit(bytes[at])) return NaN;
    value = value * 10 + (bytes[at] - ZERO);
  }
  return value;
}

/** The nanoseconds in the digits after a decimal mark, where the unit has `tick` of them. */
function fractionOf(bytes: Uint8Array, start: number, end: number, tick: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    if (!isDigit(bytes[at])) return NaN;
    tick /= 10;
    value += (bytes[at] - ZERO) * tick;
  }
  return start < end ? Math.round(value) : 0;
}
