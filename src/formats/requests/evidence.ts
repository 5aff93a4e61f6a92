import { CacheStatus } from '../../engine/core/cache-status.js';
import type { Role } from '../options.js';
import { isDate } from '../text/dates.js';
import { isAbsentText } from '../text/numbers.js';
import { cacheStatusOf } from './cache-words.js';

export const METHODS = 'GET|HEAD|POST|PUT|DELETE|OPTIONS|PATCH|CONNECT|TRACE|PURGE';
export const REQUEST_LINE = new RegExp(`^(${METHODS}) \\S`);
export const BARE_METHOD = new RegExp(`^(${METHODS})$`);
export const ADDRESS =
  /^(\d{1,3}(\.\d{1,3}){3}(:\d+)?|\[?[\da-f]{0,4}:[\da-f]{0,4}:[\da-f:.\]]+)$/i;
const METHOD = new RegExp(`^(${METHODS})\\b`, 'i');

/** The texts that are values. */
export function present(texts: readonly string[]): string[] {
  return texts.filter(isPresent);
}

function isPresent(text: string): boolean {
  return !isAbsentText(text);
}

/** Whether more than `share` of the texts pass. */
export function most(
  texts: readonly string[],
  test: RegExp | ((text: string) => boolean),
  share = 0.5,
): boolean {
  let needed = Math.floor(share * texts.length) + 1;
  for (let at = 0, passes = false; needed > 0 && needed <= texts.length - at; at++) {
    const text = texts[at];
    if (at === 0 || text !== texts[at - 1])
      passes = test instanceof RegExp ? test.test(text) : test(text);
    if (passes) needed--;
  }
  return needed === 0;
}

const startsWithNumber = (texts: readonly string[]): boolean =>
  texts.some((text) => /^[+-]?[.,]?\d/.test(text));

/** What a column's values must look like before its name is believed. */
const FITS: Partial<Record<Role, (texts: readonly string[]) => boolean>> = {
  time: (texts) => startsWithNumber(texts) || texts.some(isDate),
  object: (texts) => !most(texts, BARE_METHOD),
  size: startsWithNumber,
  method: (texts) => texts.some((text) => METHOD.test(text)),
  status: (texts) => texts.some((text) => /^\D*\d{3}\b/.test(text)),
  cacheStatus: (texts) => most(texts, (text) => cacheStatusOf(text) !== undefined),
  responseTime: startsWithNumber,
  objectSize: (texts) => startsWithNumber(texts) || most(texts, /\/\d/),
  maxAge: (texts) => most(texts, /^-?\d|max-?age|no-|private|public/i),
};

export function fitsRole(role: Role, texts: readonly string[]): boolean {
  const values = present(texts);
  return values.length === 0 || (FITS[role]?.(values) ?? true);
}

/** Values that show their role under any name. */
export const SHOWS: Partial<Record<Role, (values: readonly string[]) => boolean>> = {
  method: (values) => most(values, BARE_METHOD, 0.9) || most(values, REQUEST_LINE, 0.9),
  status: (values) =>
    most(values, /^(20[0-6]|30[0-8]|4[0-5]\d|49\d|5[0-3]\d|0+)$/, 0.95) &&
    most(values, /^20[06]$/, 0.1),
  cacheStatus: (values) =>
    most(
      values,
      (text) => /^[a-z][\w ,:/-]*$/i.test(text) && cacheStatusOf(text) !== undefined,
      0.9,
    ) &&
    values.some((text) => /hit|miss/i.test(text) && cacheStatusOf(text) !== CacheStatus.unknown),
};
