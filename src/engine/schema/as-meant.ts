import { InputError } from '../core/input-error.js';
import { isRecord } from '../core/json.js';
import { readNumber } from '../core/typed-number.js';
import { branches, childSchemas, isRatio, type JsonSchema } from './json-schema.js';

const SWITCHES = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
]);

/** Whether two names differ only as "S3-FIFO" and "s3fifo" do. */
export function isSameName(a: string, b: string): boolean {
  const plain = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');
  return plain(a) === plain(b);
}

/**
 * A value with what people type put as its schemas want it: `LRU`, `85%`, `20k`, `on`. What has no
 * single meaning is left for the schema to refuse. Quantities with units read themselves.
 */
export function asMeant(schemas: readonly JsonSchema[], value: unknown, path: string): unknown {
  if (schemas.length === 0) return value;
  if (typeof value === 'string') return textAsMeant(schemas.flatMap(branches), value, path);
  const inner = (item: unknown, key: string | number): unknown =>
    typeof item === 'number'
      ? item
      : asMeant(
          [...new Set(childSchemas(schemas, String(key)))],
          item,
          path ? `${path}.${key}` : String(key),
        );
  if (Array.isArray(value)) return value.map(inner);
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item, key)]));
}

function textAsMeant(schemas: readonly JsonSchema[], text: string, path: string): unknown {
  const names = schemas.flatMap((schema) => schema.enum ?? [schema.const]);
  if (names.includes(text)) return text;
  const alike = new Set(names.filter((name) => typeof name === 'string' && isSameName(name, text)));
  if (alike.size === 1) return [...alike][0];

  const takes = (type: string): boolean => schemas.some((schema) => schema.type === type);
  const word = text.toLowerCase();
  if (takes('boolean') && SWITCHES.has(word)) return SWITCHES.get(word);
  if (takes('integer') && takes('string') && /^[\d.]+\s*m$/.test(text)) {
    const number = parseFloat(text);
    throw InputError.at(path, `"${text}" could be ${number}min or ${number}M; write one of them`);
  }
  const isPlainNumber = takes('integer') || (takes('number') && !takes('string'));
  const number = isPlainNumber ? readNumber(text, { ratio: schemas.some(isRatio) }) : undefined;
  return number ?? text;
}
