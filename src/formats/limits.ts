import { formatValue } from '../engine/core/format.js';
import { LimitError } from '../engine/core/input-error.js';

export interface ReadLimits {
  /** The files of one trace together, as they arrive. */
  readonly uploadBytes: number;
  /** The same once compression and archives are undone. */
  readonly unpackedBytes: number;
  readonly lineBytes: number;
  /** Rows that are kept: those skipped or left out of a sample take no memory. */
  readonly rows: number;
}

/** Room for 100 million lines of an access log with long URLs. */
export const DEFAULT_LIMITS: ReadLimits = {
  uploadBytes: 50e9,
  unpackedBytes: 100e9,
  lineBytes: 1e6,
  rows: 200e6,
};

const REFUSALS: Record<keyof ReadLimits, [fault: string, variable: string]> = {
  uploadBytes: ['the file is larger than', 'REELSIM_MAX_UPLOAD_SIZE'],
  unpackedBytes: ['the file unpacks to more than', 'REELSIM_MAX_UNPACKED_SIZE'],
  lineBytes: ['is longer than', 'REELSIM_MAX_LINE_LENGTH'],
  rows: ['the file has more rows than', 'REELSIM_MAX_ROWS'],
};

/** The refusal of input past a limit, which names the setting that raises it. */
export function pastLimit(limits: ReadLimits, limit: keyof ReadLimits, place = ''): LimitError {
  const [fault, variable] = REFUSALS[limit];
  const value = formatValue(limits[limit], limit === 'rows' ? 'count' : 'bytes');
  return LimitError.at(place, `${fault} the limit of ${value}, which ${variable} sets`);
}
