import { InputError } from '../../engine/core/input-error.js';
import { type BaseUnit, parseQuantity } from '../../engine/core/units.js';
import { isDigit, type Span, ZERO } from '../bytes/span.js';
import type { ReaderOptions } from '../options.js';

/** Any number of this many digits is exact in a double. */
const EXACT_DIGITS = 15;
const MAX_NUMBER_LENGTH = 64;

const ABSENT = /^(|-|\^|n\/?a|null|none|nil|nan|#n\/a|\\n)$/i;
const NUMBER_AND_UNIT = /^([+-]?[\d.,](?:[\d.,]|[\s'’_](?=\d{3}))*)(e[+-]?\d+)?\s*([a-zµ/]*)$/i;
/** 1,234 and 1.234: a thousand and more in one country, and one and a bit in another. */
const EITHER_WAY = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const WRITTEN_WITH = {
  '.': /^[+-]?(\d*|\d{1,3}(,\d{2,3})*,\d{3})(\.\d*)?$/,
  ',': /^[+-]?(\d*|\d{1,3}(\.\d{3})+)(,\d*)?$/,
};
type Mark = keyof typeof WRITTEN_WITH;

export function isNumber(text: string | undefined): boolean {
  return text !== undefined && /\d/.test(text) && NUMBER_AND_UNIT.exec(text)?.[3] === '';
}

export function isWhole(text: string | undefined): boolean {
  return text !== undefined && /^\d+(\.0)?$/.test(text);
}

/** Whether a cell says that there is no value. */
export function isAbsent(cell: Span): boolean {
  const { length } = cell;
  if (length > 4 || (length > 0 && isDigit(cell.bytes[cell.start]))) return false;
  return length === 0 || ABSENT.test(length === 1 ? charAt(cell) : cell.toString());
}

export function isAbsentText(text: string): boolean {
  return ABSENT.test(text);
}

function charAt({ bytes, start }: Span): string {
  return String.fromCharCode(bytes[start]);
}

/** Reads the numbers of one file, whichever decimal mark and digit grouping it uses. */
export class NumberReader {
  private readonly mark: Mark | undefined;
  private readonly markByte: number;

  /** Without evidence in `samples`, a point is a decimal point unless `pointIsDoubtful`. */
  constructor(
    { decimal }: ReaderOptions,
    samples: readonly string[],
    private readonly pointIsDoubtful: boolean,
  ) {
    this.mark = decimal ? ({ point: '.', comma: ',' } as const)[decimal] : prevailingMark(samples);
    this.markByte = (this.mark ?? (pointIsDoubtful ? '0' : '.')).charCodeAt(0);
  }

  /** Whether this byte is, beyond doubt, the decimal mark. */
  isMark(byte: number): boolean {
    return byte === this.markByte;
  }

  /** The cell times `scale`, or in `base` where it names a unit of its own. NaN if no number. */
  read(cell: Span, scale = 1, base?: BaseUnit): number {
    const { bytes, start, end } = cell;
    if (end - start > EXACT_DIGITS || start === end) return this.readText(cell, scale, base);
    let digits = 0;
    let divisor = 0;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (isDigit(byte)) {
        digits = digits * 10 + (byte - ZERO);
        divisor *= 10;
      } else if (divisor === 0 && at > start && this.isMark(byte)) divisor = 1;
      else return this.readText(cell, scale, base);
    }
    return divisor === 0 ? digits * scale : (digits * scale) / divisor;
  }

  /** The number as JavaScript writes it and the unit after it; undefined if it is no number. */
  plain(text: string): [number: string, unit: string] | undefined {
    const match = text.length > MAX_NUMBER_LENGTH ? null : NUMBER_AND_UNIT.exec(text);
    if (!match || !/\d/.test(match[1])) return undefined;
    const [, spaced, exponent = '', unit] = match;
    const digits = spaced.replace(/[\s'’_]/g, '');
    const mark = EITHER_WAY.test(spaced) && !exponent ? this.settle(spaced) : markOf(digits);
    if (!mark) return undefined;
    const ungrouped = digits.replaceAll(mark === '.' ? ',' : '.', '');
    return [ungrouped.replace(',', '.') + exponent, unit];
  }

  private readText(cell: Span, scale: number, base?: BaseUnit): number {
    const [number, unit] = this.plain(cell.toString()) ?? ['NaN', ''];
    if (unit === '') return Number(number) * scale;
    return (base && parseQuantity(number + unit, base)) ?? NaN;
  }

  private settle(text: string): Mark {
    if (this.mark) return this.mark;
    if (text.includes('.') && !this.pointIsDoubtful) return '.';
    throw InputError.at(
      'decimal',
      `is required, as point or comma: ${text} could have a decimal mark or a thousands mark`,
    );
  }
}

function markOf(digits: string): Mark | undefined {
  if (WRITTEN_WITH['.'].test(digits) && !/^[+-]?0,/.test(digits)) return '.';
  return WRITTEN_WITH[','].test(digits) ? ',' : undefined;
}

/** The mark that most of the numbers which can be read only one way are written with. */
function prevailingMark(samples: readonly string[]): Mark | undefined {
  let lead = 0;
  for (const sample of samples) {
    const digits = NUMBER_AND_UNIT.exec(sample)?.[1];
    if (!digits || !/[.,]/.test(digits) || EITHER_WAY.test(digits)) continue;
    const mark = markOf(digits.replace(/[\s'’_]/g, ''));
    if (mark) lead += mark === '.' ? 1 : -1;
  }
  if (lead === 0) return undefined;
  return lead > 0 ? '.' : ',';
}
