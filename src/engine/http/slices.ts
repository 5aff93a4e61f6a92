import { formatValue } from '../core/format.js';
import { LimitError } from '../core/input-error.js';
import type { Exchange } from './exchange.js';

const MAX_SLICES = 200_000_000;

/** Numbers the aligned slices of all files, which are what a cache holds. */
export interface Slices {
  /** Infinity where files are held whole. */
  readonly size: number;
  readonly count: number;
  /** The number of each file's first slice; left out where files are held whole. */
  readonly firsts?: Int32Array;
}

const lastCut = new WeakMap<Float64Array, Slices>();

/** `field` is the parameter that gave the size. */
export function slicesOf(sizes: Float64Array, size: number, field: string): Slices {
  if (size === Infinity) return { size, count: sizes.length, firsts: undefined };
  const known = lastCut.get(sizes);
  if (known?.size === size) return known;

  const firsts = new Int32Array(sizes.length);
  let count = 0;
  for (let file = 0; file < sizes.length; file++) {
    firsts[file] = count;
    count += Math.ceil(sizes[file] / size);
  }
  if (count > MAX_SLICES) {
    const [made, most] = [count, MAX_SLICES].map((n) => formatValue(n));
    throw LimitError.at(field, `cuts the files into ${made} slices, and the limit is ${most}`);
  }
  lastCut.set(sizes, { size, count, firsts });
  return { size, count, firsts };
}

/** The number of the slice at a request's cursor, whose bounds it sets. */
export function locateSlice(
  request: Exchange,
  { firsts, size }: Slices,
  sizes: Float64Array,
): number {
  const { file } = request;
  if (!firsts) {
    request.sliceStart = 0;
    request.sliceEnd = sizes[file];
    return file;
  }
  const index = Math.floor(request.cursor / size);
  request.sliceStart = index * size;
  request.sliceEnd = Math.min(sizes[file], (index + 1) * size);
  return firsts[file] + index;
}
