import {
  type FileMetaData,
  parquetMetadataAsync,
  type ParquetScan,
  parquetScan,
  parquetSchema,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { formatValue } from '../../engine/core/format.js';
import { InputError, LimitError } from '../../engine/core/input-error.js';
import { sum } from '../../engine/statistics/summary.js';
import type { SeekableFile } from '../bytes/seekable.js';
import { pastLimit } from '../limits.js';
import { cutShort, printable, type Report } from '../report.js';
import type { ReadContext } from '../trace-input.js';
import { type Field, fieldsOf, PARSERS } from './parquet-values.js';

/** The columns of a row group are unpacked whole. Most writers end a group at a million rows. */
const MAX_GROUP_ROWS = 10_000_000;
const MAX_GROUP_BYTES = 2e9;
const MAX_FIELDS = 2000;

/** The text in each row of a group. */
type TextColumn = (row: number) => string;

/** A Parquet file as columns of text. A field within a struct is named with dots, as in JSON. */
export class ParquetTable {
  readonly names: readonly string[];

  private constructor(
    private readonly scan: () => Promise<ParquetScan>,
    private readonly fields: readonly Field[],
  ) {
    this.names = fields.map(({ path }) => path.join('.'));
  }

  static async open(source: SeekableFile, context: ReadContext): Promise<ParquetTable> {
    if ((await source.read(source.size - 4, 4)).toString() !== 'PAR1') {
      throw cutShort('', 'its Parquet footer is missing');
    }
    const file = {
      byteLength: source.size,
      slice: async (start: number, end = source.size) =>
        (await source.read(start, end - start)).buffer,
    };
    return decoding(async () => {
      const metadata = await parquetMetadataAsync(file);
      checkSize(metadata, context);
      const fields = fieldsOf(parquetSchema(metadata)).slice(0, MAX_FIELDS);
      const scan = (): Promise<ParquetScan> =>
        parquetScan({ file, metadata, compressors, parsers: PARSERS });
      return new ParquetTable(scan, fields);
    });
  }

  /** Every column of the first rows. */
  firstRows(count: number): Promise<string[][]> {
    return decoding(async () => {
      const rows: string[][] = [];
      // A scan of its own, since a scan keeps the last piece that it read of each column.
      const scan = await this.scan();
      for (const range of scan.ranges) {
        const rowEnd = Math.min(range.rowEnd, count);
        if (range.rowStart >= rowEnd) continue;
        const columns = await textColumns(scan, this.fields, range.rowStart, rowEnd);
        for (let row = 0; row < rowEnd - range.rowStart; row++) {
          rows.push(columns.map((column) => column(row)));
        }
      }
      return rows;
    });
  }

  /** Some of the columns, a row group at a time. */
  async *groups(
    indexes: readonly number[],
  ): AsyncGenerator<{ rowCount: number; columns: TextColumn[] }> {
    const fields = indexes.map((index) => this.fields[index]);
    const scan = await decoding(this.scan);
    for (const { rowStart, rowEnd } of scan.ranges) {
      const columns = await decoding(() => textColumns(scan, fields, rowStart, rowEnd));
      yield { rowCount: rowEnd - rowStart, columns };
    }
  }
}

async function textColumns(
  scan: ParquetScan,
  fields: readonly Field[],
  rowStart: number,
  rowEnd: number,
): Promise<TextColumn[]> {
  const columns: TextColumn[] = [];
  for (const { path, textOf } of fields) {
    const values = await scan.readColumn({ column: path[0], rowStart, rowEnd });
    if (values.length < rowEnd - rowStart) throw new Error('a column lacks some of its rows');
    columns.push((row) => textOf(values[row]));
  }
  return columns;
}

/** What the Parquet files of each trace have unpacked to so far. */
const unpackedBytes = new WeakMap<Report, number>();

function checkSize({ row_groups: groups }: FileMetaData, { limits, report }: ReadContext): void {
  for (const { num_rows: rows, columns } of groups) {
    // A run of equal values takes no room in the file, but each is at least a byte once read.
    const bytes = sum(
      columns.map(({ meta_data: chunk }) =>
        Math.max(Number(rows), Number(chunk?.total_uncompressed_size ?? 0)),
      ),
    );
    const total = (unpackedBytes.get(report) ?? 0) + bytes;
    if (total > limits.unpackedBytes) throw pastLimit(limits, 'unpackedBytes');
    unpackedBytes.set(report, total);
    if (rows > MAX_GROUP_ROWS || bytes > MAX_GROUP_BYTES) {
      const most = `${formatValue(MAX_GROUP_ROWS)} rows or ${formatValue(MAX_GROUP_BYTES, 'bytes')}`;
      throw LimitError.at('', `a Parquet row group has more than ${most}; write smaller groups`);
    }
  }
}

/** The library throws plain errors for whatever it cannot decode. */
async function decoding<T>(decode: () => Promise<T>): Promise<T> {
  try {
    return await decode();
  } catch (error) {
    if (error instanceof InputError || 'syscall' in (error as Error)) throw error;
    throw InputError.at('', `the Parquet data is damaged: ${printable((error as Error).message)}`);
  }
}
