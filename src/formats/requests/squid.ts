import type { Format } from '../format.js';
import { isNumber } from '../text/numbers.js';
import { bareTable, expectTable } from '../text/table.js';
import { LOG_OPTIONS, readRequestTable } from './request-rows.js';

const PLACES = { time: 0, status: 3, cacheStatus: 3, size: 4, method: 5, object: 6 };

function fits(cells: readonly string[]): boolean {
  return cells.length >= 7 && isNumber(cells[0]) && /^[A-Z_]+\/\d{3}$/.test(cells[PLACES.status]);
}

/** Squid's native access.log. */
export const squid: Format = {
  options: LOG_OPTIONS,
  detect: (input) => /[A-Z]\/\d{3}\b/.test(input.text) && !!bareTable(input, fits, PLACES),
  read(input) {
    const table = expectTable(
      input,
      bareTable(input, fits, PLACES),
      "a line of Squid's access.log",
    );
    // The last field is a content type, which may have spaces in it.
    return readRequestTable(input, { ...table, width: Infinity });
  },
};
