import { isRecord } from '../engine/core/json.js';

/** More than the index of parameters holds, which is the most that anything reads of a list. */
const LIST_VALUES = 2000;

/** A document with its long lists cut short: all that the main thread needs to know of it. */
export function abridged<Value>(value: Value): Value {
  let values = 0;
  const cut = (inner: unknown): unknown => {
    values++;
    if (isRecord(inner)) {
      return Object.fromEntries(Object.entries(inner).map(([key, member]) => [key, cut(member)]));
    }
    if (!Array.isArray(inner)) return inner;
    const [kept, end] = [[] as unknown[], values + LIST_VALUES];
    while (kept.length < inner.length && values < end) kept.push(cut(inner[kept.length]));
    return kept;
  };
  return cut(value) as Value;
}
