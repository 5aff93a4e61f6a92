import { isNumber } from '../text/numbers.js';
import { keyFlagType } from './frame-builder.js';
import { BITS, fixedColumns } from './frame-table.js';

/** The traces of the ACM Multimedia live streaming challenge, which are in bits once it is named. */
export const keyFlag = fixedColumns({
  row: 'a time in seconds, a size, and 1 for a key frame or else 0',
  places: { time: 0, size: 1, type: 2 },
  fits: ([time, size, flag, more]) =>
    isNumber(time) &&
    isNumber(size) &&
    keyFlagType(flag) !== undefined &&
    isNumber(flag) &&
    more === undefined,
  units: ({ options }) => (options.format ? { size: BITS } : {}),
});
