import { InputError } from '../engine/core/input-error.js';
import type { Trace } from '../engine/core/trace.js';

/** The columns behind what `readTrace` gave. They are no part of the promise, so they stay here. */
const held = new WeakMap<object, { name: string; trace: Trace }>();

export function hold(handle: object, name: string, trace: Trace): void {
  held.set(handle, { name, trace });
}

/** The document as plain JSON, with a name in place of each trace that was read, and those traces. */
export function withoutHandles(given: unknown): { document: unknown; named: Map<string, Trace> } {
  const named = new Map<string, Trace>();
  const nameOf = (_: string, value: unknown): unknown => {
    // JSON would write these as null, and a fault would be blamed on that.
    if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
    const found = held.get(value as object);
    if (!found) return value;
    let name = found.name;
    for (let copy = 2; (named.get(name) ?? found.trace) !== found.trace; copy++) {
      name = `${found.name} (${copy})`;
    }
    named.set(name, found.trace);
    return name;
  };
  if (typeof given !== 'object')
    throw InputError.at('', `expected an object, not a ${typeof given}`);
  return { document: JSON.parse(JSON.stringify(given, nameOf)), named };
}

/** The value as a command would print it: with no field that is undefined. */
export function asJson<T>(value: T): T {
  return JSON.parse(JSON.stringify(value)) as T;
}
