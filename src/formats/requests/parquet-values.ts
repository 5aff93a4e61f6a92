import type { ParquetParsers, SchemaElement, SchemaTree } from 'hyparquet';
import { isRecord } from '../../engine/core/json.js';

const SECONDS_A_DAY = 86_400;
/** The digits of each unit below a second. */
const UNIT_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };

/** A column of plain values, perhaps within structs. */
export interface Field {
  readonly path: readonly string[];
  /** From a value of the outermost column. */
  textOf(value: unknown): string;
}

let lastSecond = NaN;
let lastDate = '';

/** In ISO 8601 without a zone. Rows come nearly in order, so the last answer is kept. */
function dateOf(second: number): string {
  if (second !== lastSecond)
    lastDate = new Date((lastSecond = second) * 1000).toJSON()?.slice(0, 19) ?? '';
  return lastDate;
}

/** With every digit, where a Date would keep only milliseconds. */
function timeOf(ticks: bigint | number, digits: number): string {
  const text = String(ticks).padStart(digits + 1, '0');
  return `${dateOf(Number(text.slice(0, -digits)))}.${text.slice(-digits)}`;
}

function orNothing<Value>(parse: (value: Value) => string): (value?: Value | null) => string {
  return (value) => (value === undefined || value === null ? '' : parse(value));
}

export const PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: orNothing((ticks: bigint) => timeOf(ticks, UNIT_DIGITS.MILLIS)),
  timestampFromMicroseconds: orNothing((ticks: bigint) => timeOf(ticks, UNIT_DIGITS.MICROS)),
  timestampFromNanoseconds: orNothing((ticks: bigint) => timeOf(ticks, UNIT_DIGITS.NANOS)),
  dateFromDays: orNothing((days: number) => dateOf(days * SECONDS_A_DAY).slice(0, 10)),
};

export function fieldsOf({ children, element, path }: SchemaTree): Field[] {
  const isStruct = children.length > 0 && !element.converted_type && !element.logical_type;
  if (isStruct || path.length === 0) return children.flatMap(fieldsOf);
  const inner = path.slice(1);
  const write = writerFor(element);
  const textOf = (outer: unknown): string => {
    let value = outer;
    for (const key of inner) value = isRecord(value) ? value[key] : undefined;
    return write(value);
  };
  return [{ path, textOf }];
}

function writerFor({ logical_type: type }: SchemaElement): (value: unknown) => string {
  if (type?.type !== 'TIME') return plainText;
  const timeOfDay = orNothing((ticks: bigint) => timeOf(ticks, UNIT_DIGITS[type.unit]).slice(11));
  return (value) => timeOfDay(value as bigint);
}

/** A list counts by its first item, as a logged header does. A map has no one value. */
function plainText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return plainText(value[0]);
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
  return value === undefined || typeof value === 'object' ? '' : String(value);
}
