import { InputError } from '../../engine/core/input-error.js';
import type { Format } from '../format.js';
import { cutShort } from '../report.js';
import { BinaryRecords, type RecordShape } from './binary-records.js';
import { REQUEST_OPTIONS } from './request-builder.js';

/** At both ends of the header. */
const MAGIC = Buffer.from('f0debc9a78563412', 'hex');
const HEADER_BYTES = 8192;
const [VERSION_AT, RECORD_COUNT_AT] = [8, 24];

/** From version 1. The second adds an operation and a tenant, the third a lifetime, the rest features. */
const SHAPES: RecordShape[] = [
  { bytes: 24 },
  { bytes: 28 },
  ...[0, 1, 2, 4, 8, 16].map((features) => ({ bytes: 36 + 4 * features, hasWideSize: true })),
];

function hasMagicAt(bytes: Buffer, at: number): boolean {
  return MAGIC.equals(bytes.subarray(at, at + MAGIC.length));
}

/** libCacheSim's own format. As there, every record is a request, whatever its operation. */
export const lcs: Format = {
  options: REQUEST_OPTIONS,
  detect: ({ head }) => hasMagicAt(head, 0),
  async read(input) {
    const { head, content, report } = input;
    if (!hasMagicAt(head, 0)) throw InputError.at('format', 'the file has no lcs header');
    if (head.length < HEADER_BYTES) throw cutShort('', 'it ends inside its lcs header');
    const version = Number(head.readBigUInt64LE(VERSION_AT));
    const shape = hasMagicAt(head, HEADER_BYTES - MAGIC.length) && SHAPES[version - 1];
    if (!shape) {
      const known = `one of versions 1 to ${SHAPES.length}`;
      throw InputError.at('', `the lcs header is not ${known}; convert it to oracleGeneral`);
    }
    report.note({ version });
    await content.take(HEADER_BYTES);
    const records = BinaryRecords.of(input);
    const count = await records.read(input, shape);
    const stated = Number(head.readBigInt64LE(RECORD_COUNT_AT));
    if (count < stated)
      throw cutShort('', `it has ${count} of the ${stated} records in its header`);
    return records;
  },
};
