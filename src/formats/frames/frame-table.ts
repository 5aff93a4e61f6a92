import { InputError } from '../../engine/core/input-error.js';
import { type Format, type OptionName, type Reading, TEXT_OPTIONS } from '../format.js';
import type { Role } from '../options.js';
import { optionScale } from '../text/header.js';
import { isAbsent } from '../text/numbers.js';
import { forEachRow } from '../text/rows.js';
import { bareTable, expectTable, type Table, titleOf } from '../text/table.js';
import { expected, noteColumns, numberReaderFor, RowClock } from '../text/values.js';
import type { TraceInput } from '../trace-input.js';
import { FrameBuilder, frameType, isFrameSize, keyFlagType } from './frame-builder.js';

export const FRAME_OPTIONS: readonly OptionName[] = ['fps', 'unit', ...TEXT_OPTIONS];
export const [BYTES, BITS] = [1, 1 / 8];

/** What a format's sizes and times are in, where the file and the options do not say. */
interface UsualUnits {
  readonly size?: number;
  readonly time?: number;
}

interface FixedColumns {
  readonly row: string;
  readonly places: Partial<Record<Role, number>>;
  fits(cells: readonly string[]): boolean;
  units(input: TraceInput): UsualUnits;
}

/** A format with one frame a line, in columns of a fixed order. */
export function fixedColumns({ row, places, fits, units }: FixedColumns): Format {
  return {
    options: places.time === undefined ? FRAME_OPTIONS : [...FRAME_OPTIONS, 'timeUnit'],
    detect: (input) => bareTable(input, fits, places) !== undefined,
    read(input) {
      const table = expectTable(input, bareTable(input, fits, places), row);
      const [, stated] = /[[(](bit|byte)s?[\])]/i.exec(titleOf(input, table)) ?? [];
      const size = stated && (stated.toLowerCase() === 'bit' ? BITS : BYTES);
      return readFrameTable(input, table, { ...units(input), ...(size && { size }) });
    },
  };
}

export async function readFrameTable(
  input: TraceInput,
  table: Table,
  usual: UsualUnits,
): Promise<Reading> {
  const { size, time, type } = table.columns;
  if (!size) throw InputError.at('columns.size', 'is required');
  const scale = optionScale(input.options, 'bytes', size.scale) ?? usual.size;
  if (scale === undefined) {
    throw InputError.at(
      'unit',
      'is required, as bits or bytes: the file does not say which its sizes are',
    );
  }
  const numbers = numberReaderFor(input, table);
  const clock = new RowClock(input, table, numbers, usual.time);
  const frames = new FrameBuilder(input);
  // Under any other name, 0 and 1 could be an encoder's own numbers for its types.
  const hasFlags = type && (type.chosen || /key|intra|i_?frame|^column /i.test(type.name));
  const typeOf = (text: string): string | undefined =>
    frameType(text) ?? (hasFlags ? keyFlagType(text) : undefined);
  await forEachRow(input, table, (cells) => {
    const bytes = numbers.read(cells.at(size.index), scale, 'bytes');
    if (!isFrameSize(bytes)) return expected('a frame size', size);
    const hasTime = time && !isAbsent(cells.at(time.index));
    const seconds = hasTime ? clock.read(cells, time) : NaN;
    if (hasTime && Number.isNaN(seconds)) return expected('a time', time);
    frames.add(bytes, seconds, type && typeOf(cells.at(type.index).toString()));
    return undefined;
  });
  noteColumns(input, table.columns);
  input.report.note({ unit: input.options.unit ?? { [BITS]: 'bits', [BYTES]: 'bytes' }[scale] });

  const reading = frames.finish();
  const isGuess = !clock.hasUnit && clock.times.style === 'seconds' && !input.options.fps;
  if (isGuess && reading.trace.kind === 'frames' && reading.trace.fps <= 1) {
    throw InputError.at(
      'timeUnit',
      'or fps is required: in seconds, the times give no more than a frame a second',
    );
  }
  return reading;
}
