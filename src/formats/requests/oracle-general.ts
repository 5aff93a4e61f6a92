import { InputError } from '../../engine/core/input-error.js';
import type { Format } from '../format.js';
import type { TraceInput } from '../trace-input.js';
import { BinaryRecords } from './binary-records.js';
import { REQUEST_OPTIONS } from './request-builder.js';

/** Little-endian: u32 time, u64 id, u32 size, i64 next access. Belady works the last out itself. */
const RECORD_BYTES = 24;
const NEXT_HIGH = 20;

/** A next access is a row number, or −1 or the largest i64 for never. No text looks like that. */
function looksRight({ head }: TraceInput): boolean {
  const records = Math.min(200, Math.floor(head.length / RECORD_BYTES));
  let plausible = 0;
  for (let record = 0; record < records; record++) {
    const high = head.readInt32LE(record * RECORD_BYTES + NEXT_HIGH);
    if ((high >= -1 && high < 256) || high === 2 ** 31 - 1) plausible++;
  }
  return plausible > 0.9 * records;
}

/** libCacheSim's binary format. */
export const oracleGeneral: Format = {
  options: REQUEST_OPTIONS,
  detect: looksRight,
  async read(input) {
    if (input.head.length >= RECORD_BYTES && !looksRight(input)) {
      throw InputError.at('format', 'the file does not hold oracleGeneral records of 24 bytes');
    }
    const records = BinaryRecords.of(input);
    await records.read(input, { bytes: RECORD_BYTES });
    return records;
  },
};
