import { InputError } from '../../engine/core/input-error.js';
import { formatValue } from '../../engine/core/format.js';
import type { Span } from '../bytes/span.js';
import { type OptionName, type Reading, TEXT_OPTIONS, TIME_OPTIONS } from '../format.js';
import { scaleOf } from '../text/column-names.js';
import { type Column, optionScale } from '../text/header.js';
import { isAbsent, isNumber } from '../text/numbers.js';
import { forEachRow } from '../text/rows.js';
import type { Table } from '../text/table.js';
import {
  expected,
  noteColumns,
  numberReaderFor,
  RowClock,
  samplesOf,
  withWholeTime,
} from '../text/values.js';
import type { TraceInput } from '../trace-input.js';
import { BandwidthBuilder, isAmount, rateOf } from './bandwidth-builder.js';
import { TimedRates } from './timed-rates.js';

export const RATE_TABLE_OPTIONS: readonly OptionName[] = ['unit', ...TEXT_OPTIONS, ...TIME_OPTIONS];

/** So many values do not rise one after another by chance. */
const TELLING_RISES = 8;

/** Rows of a time or a duration, with a rate or the bytes that came, and perhaps a latency. */
export async function readRateTable(
  input: TraceInput,
  table: Table,
  usualScale?: number,
): Promise<Reading> {
  const columns = withWholeTime(table);
  const { time, date, duration, rate, size } = columns;
  const amount = size?.chosen || !rate ? size : rate;
  const areBytes = amount === size;
  const when = duration && (duration.chosen || areBytes || !time) ? duration : time;
  if (!amount || !when) throw InputError.at('columns', 'expected a rate, and a time or a duration');
  const scale = areBytes ? byteScale(input, table, amount) : rateScale(input, table, usualScale);
  const latency = usableLatency(input, table);
  const numbers = numberReaderFor(input, table);
  const clock = new RowClock(input, { ...table, columns }, numbers);
  const durationScale = duration?.scale ?? scaleOf(input.options.timeUnit ?? 's', 'seconds');
  const stretches = new BandwidthBuilder(input);
  const timed = new TimedRates(input, areBytes);
  const latencyIn = (cell: Span, column: Column): number => {
    const seconds = numbers.read(cell, column.scale ?? NaN, 'seconds');
    if (isAmount(seconds) || isAbsent(cell)) return seconds;
    input.report.warn(`some values in "${column.name}" are no latencies, so the last one holds`);
    return NaN;
  };

  await forEachRow(input, table, (cells) => {
    const value = numbers.read(cells.at(amount.index), scale, areBytes ? 'bytes' : 'bit/s');
    if (!isAmount(value))
      return expected(`a ${areBytes ? 'size' : 'rate'} of zero or more`, amount);
    const wait = latency ? latencyIn(cells.at(latency.index), latency) : NaN;
    if (when === duration) {
      const seconds = numbers.read(cells.at(when.index), durationScale, 'seconds');
      if (!isAmount(seconds)) return expected('a duration of zero or more', when);
      stretches.add(seconds, areBytes ? rateOf(value, seconds) : value, wait);
      return undefined;
    }
    const now = clock.read(cells, when, date);
    if (Number.isNaN(now)) return expected('a time', when);
    timed.add(now, value, wait);
    return undefined;
  });
  timed.addTo(stretches, clock.times.epoch !== undefined);
  noteColumns(input, {
    ...(when === duration ? { duration } : { ...(date && { date }), time }),
    ...(areBytes ? { size } : { rate }),
    ...(latency && { latency }),
  });
  input.report.note({
    time: clock.times.style || undefined,
    unit:
      scale > 0 ? formatValue(scale, areBytes ? 'bytes' : 'bit/s').replace(/^1 /, '') : undefined,
  });
  return stretches.finish();
}

function rateScale({ options }: TraceInput, table: Table, usualScale?: number): number {
  const { rate } = table.columns;
  const scale = optionScale(options, 'bit/s', rate?.scale) ?? usualScale;
  if (scale !== undefined) return scale;
  // Cells such as "2 Mbps" bring their own unit, and then a bare number is a bad row.
  const samples = samplesOf(table, rate);
  if (samples.length > 0 && !samples.some(isNumber)) return NaN;
  const pensieve = table.header ? '' : '; for seconds and Mbit/s, format pensieve does as well';
  throw InputError.at(
    'unit',
    `is required, such as Mbit/s: the file does not say what its rates are in${pensieve}`,
  );
}

function byteScale({ options, report }: TraceInput, table: Table, size: Column): number {
  const values = samplesOf(table, size).map(Number);
  const changes = values.slice(1).map((value, row) => value - values[row]);
  if (changes.filter(Boolean).length >= TELLING_RISES && changes.every((change) => change >= 0)) {
    report.warn(
      `"${size.name}" only ever rises, but was taken as the bytes of each interval; ` +
        'if it is a running total, give its differences',
    );
  }
  return optionScale(options, 'bytes', size.scale) ?? 1;
}

/** Milliseconds are usual and seconds are met too, so a bare number will not do. */
function usableLatency({ report }: TraceInput, table: Table): Column | undefined {
  const { latency } = table.columns;
  const samples = samplesOf(table, latency).filter((text) => /\d/.test(text));
  if (!latency || latency.scale || samples.some((text) => /s$/.test(text))) return latency;
  const advice = `its unit is not known; give it as in columns latency=${latency.name}:ms`;
  if (latency.chosen) throw InputError.at('columns.latency', advice);
  if (samples.length > 0) report.warn(`"${latency.name}" was not used, because ${advice}`);
  return undefined;
}
