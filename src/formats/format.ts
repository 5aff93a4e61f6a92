import type { ReaderOptions } from './options.js';
import type { Gathering, Reading } from './reading.js';
import type { TraceInput } from './trace-input.js';

export type OptionName = keyof ReaderOptions;

export const TEXT_OPTIONS: readonly OptionName[] = ['encoding', 'decimal'];
export const TIME_OPTIONS: readonly OptionName[] = ['timeUnit', 'dateOrder'];

export type { Gathering, Reading };

export interface Format {
  /** The options that it takes besides `format`. Any other is refused. */
  readonly options: readonly OptionName[];
  /** Whether the start of the file shows this format. */
  detect(input: TraceInput): boolean;
  read(input: TraceInput): Promise<Reading | Gathering>;
}
