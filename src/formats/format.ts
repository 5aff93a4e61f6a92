import type { JsonObject } from '../engine/core/json.js';
import type { Trace } from '../engine/core/trace.js';
import type { ReaderOptions } from './options.js';
import type { TraceInput } from './trace-input.js';

export type OptionName = keyof ReaderOptions;

export const TEXT_OPTIONS: readonly OptionName[] = ['encoding', 'decimal'];
export const TIME_OPTIONS: readonly OptionName[] = ['timeUnit', 'dateOrder'];

export interface Reading {
  readonly trace: Trace;
  /** The counts and the profile, which take time that a plain run need not spend. */
  profile(): JsonObject;
}

/** A trace that the next file may add to. */
export interface Gathering {
  /** Called once, after the last file. */
  finish(): Reading;
}

export interface Format {
  /** The options that it takes besides `format`. Any other is refused. */
  readonly options: readonly OptionName[];
  /** Whether the start of the file shows this format. */
  detect(input: TraceInput): boolean;
  read(input: TraceInput): Promise<Reading | Gathering>;
}
