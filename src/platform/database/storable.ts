import { InputError } from '../../engine/core/input-error.js';
import { JsonText } from '../json-text.js';

const MAX_DEPTH = 32;

/** Text that Postgres can hold: it refuses U+0000 and half of a surrogate pair. */
export function storable(text: string): string {
  return text.replace(/[\0\p{Surrogate}]/gu, '\uFFFD');
}

/** Refuses input that could not be stored as it is. It leaves `path` as it found it. */
export function checkStorable(value: unknown, path: (string | number)[]): void {
  if (typeof value === 'string' && storable(value) !== value) {
    throw InputError.at(path.join('.'), 'holds U+0000 or half of a surrogate pair');
  }
  if (typeof value === 'number' && !Number.isFinite(value)) {
    throw InputError.at(path.join('.'), `expected a finite number, not ${value}`);
  }
  // A text was checked by the thread that made it.
  if (typeof value !== 'object' || value === null || value instanceof JsonText) return;
  if (path.length > MAX_DEPTH)
    throw InputError.at(`${path[0]}`, `is nested over ${MAX_DEPTH} deep`);
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    checkStorable(key, path);
    path.push(key);
    checkStorable((value as Record<string, unknown>)[key], path);
    path.pop();
  }
}
