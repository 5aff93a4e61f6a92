import { simplify } from '../../text/column-names.js';
import { most, present, SHOWS } from '../evidence.js';
import { SENT_NAMES } from '../vocabulary.js';
import type { Field } from './line-pattern.js';

type Rows = readonly (readonly string[])[];

interface Places {
  readonly object: number;
  readonly method: number;
  readonly status: number;
}

const SIZE_KEYS = `${SENT_NAMES} bytes size`.split(' ');
/** What may stand between a status and its size: times, cache statuses, dashes. */
const PASSED_OVER = /^([\d.]+|[A-Za-z_]{1,12})$/;
/** Fewer repeated requests than this say nothing. */
const MIN_REPEATS = 2;
const STEADY = 0.7;

/**
 * The fields that could be the bytes sent, the likeliest first. They are whole numbers just after
 * the status; or ones further off, if they keep to their URL where those do not.
 */
export function chooseSize(
  rows: Rows,
  fields: readonly Field[],
  places: Places,
  isFree: (index: number) => boolean,
): number[] {
  const valuesAt = (index: number): string[] => present(rows.map((cells) => cells[index]));
  const isWhole = (index: number): boolean => isFree(index) && most(valuesAt(index), /^\d+$/, 0.9);
  const keyed = fields.findIndex(
    ({ name }, index) => SIZE_KEYS.includes(simplify(name)) && isWhole(index),
  );
  const near: number[] = [];
  for (let index = places.status + 1; index < fields.length; index++) {
    const values = valuesAt(index);
    const isQuoted = fields[index].after.startsWith('"');
    if (isWhole(index)) near.push(index);
    // A common log has a dash where nothing was sent.
    else if (values.length === 0 && index === places.status + 1 && !hasBody(rows, places))
      return [index];
    else if (isFree(index) && (values.length > 0 ? !most(values, PASSED_OVER) : isQuoted)) break;
  }
  // A second status, as of the origin, is no size.
  const sizes = near.filter((index) => !SHOWS.status?.(valuesAt(index)));
  if (sizes.length === 0) return keyed < 0 ? near : [keyed];
  const steadiness = (index: number): number => steadinessOf(rows, index, places);
  if (!(steadiness(sizes[0]) < STEADY)) return sizes;
  const steady = [...fields.keys()].filter(
    (index) => isWhole(index) && steadiness(index) >= STEADY,
  );
  const [better, others] = [sizes.filter((at) => steady.includes(at)), [...sizes, ...steady]];
  return [...new Set([...better, ...others])];
}

function isWholeResponse(cells: readonly string[], { method, status }: Places): boolean {
  return cells[status] === '200' && cells[method].startsWith('GET');
}

function hasBody(rows: Rows, places: Places): boolean {
  return rows.some((cells) => isWholeResponse(cells, places));
}

/** How often a URL has about the value that it had before. 0 for one value under many URLs. */
function steadinessOf(rows: Rows, index: number, places: Places): number {
  const last = new Map<string, number>();
  let [repeats, same] = [0, 0];
  for (const cells of rows.filter((row) => isWholeResponse(row, places))) {
    const [url, value] = [cells[places.object], Number(cells[index])];
    const before = last.get(url);
    if (before !== undefined) repeats++;
    if (before !== undefined && Math.abs(value - before) <= 0.01 * before) same++;
    last.set(url, value);
  }
  if (last.size > MIN_REPEATS && new Set(last.values()).size === 1) return 0;
  return repeats < MIN_REPEATS ? NaN : same / repeats;
}
