import { type Format, TEXT_OPTIONS } from '../format.js';
import { isNumber, isWhole } from '../text/numbers.js';
import { bareTable, expectTable } from '../text/table.js';
import { readRateTable } from './rate-table.js';

const PLACES = { size: 4, duration: 5 };
const MILLISECONDS = 1e-3;

function fits([time, clock, latitude, longitude, ...counts]: readonly string[]): boolean {
  const hasPlace = isNumber(latitude) && isNumber(longitude);
  return (
    /^\d{10,13}$/.test(time) &&
    isWhole(clock) &&
    hasPlace &&
    counts.length === 2 &&
    counts.every(isWhole)
  );
}

/** The logs of the Norwegian HSDPA and the Ghent LTE drives. */
export const intervalBytes: Format = {
  options: TEXT_OPTIONS,
  detect: (input) => bareTable(input, fits, PLACES) !== undefined,
  read(input) {
    const row = 'a time, a clock, a latitude, a longitude, bytes and milliseconds';
    const table = expectTable(input, bareTable(input, fits, PLACES), row);
    const { size, duration } = table.columns;
    const columns = { size, duration: duration && { ...duration, scale: MILLISECONDS } };
    return readRateTable(input, { ...table, columns });
  },
};
