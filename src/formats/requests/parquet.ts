import { InputError } from '../../engine/core/input-error.js';
import { SeekableFile } from '../bytes/seekable.js';
import { Span } from '../bytes/span.js';
import type { Format, Gathering } from '../format.js';
import { Cells } from '../text/cells.js';
import type { TraceInput } from '../trace-input.js';
import { type RequestLayout, requestLayout } from './column-choice.js';
import type { ParquetTable } from './parquet-table.js';
import { LOG_OPTIONS, RequestRows } from './request-rows.js';
import { internalMarks } from './vendors.js';

const SAMPLE_ROWS = 2000;
const MAX_UTF8_PER_CHARACTER = 3;

/** Its values are read as text, so that they mean what they would in any other log. */
export const parquet: Format = {
  options: [...LOG_OPTIONS, 'columns'],
  detect: startsAsParquet,
  async read(input) {
    if (!startsAsParquet(input)) throw InputError.at('format', 'the file is not in Parquet');
    const { ParquetTable } = await import('./parquet-table.js');
    const file = await SeekableFile.open(input.content, input.path);
    try {
      return await readRows(input, await ParquetTable.open(file, input));
    } finally {
      await file.close();
    }
  },
};

/** The first page's header, or an empty file's footer, follows the four letters. */
function startsAsParquet({ head }: TraceInput): boolean {
  return head.toString('latin1', 0, 5) === 'PAR1\x15';
}

async function readRows(input: TraceInput, table: ParquetTable): Promise<Gathering> {
  const layout = requestLayout(input, table.names, await table.firstRows(SAMPLE_ROWS));
  const rows = new RequestRows(input, layout);
  const used = usedColumns(layout);
  const [cells, line] = [new Cells(), new Span()];
  let number = 0;
  for await (const { rowCount, columns } of table.groups(used)) {
    for (let row = 0; row < rowCount; row++) {
      const texts = columns.map((column) => column(row));
      line.end = 0;
      line.reserve(MAX_UTF8_PER_CHARACTER * texts.reduce((total, { length }) => total + length, 0));
      cells.reset(line, table.names.length);
      texts.forEach((text, at) => {
        cells.set(used[at], line.end, (line.end += line.bytes.write(text, line.end)));
      });
      input.report.count(++number, rows.add(cells));
    }
  }
  return rows.finish();
}

/** Only these are unpacked, which for a CDN's export is a small part of the file. */
function usedColumns({ columns, hosts, source, header = [] }: RequestLayout): number[] {
  const marks = internalMarks(source, header).map(([column]) => column);
  const all = [...Object.values(columns), hosts, ...marks];
  return [...new Set(all.flatMap((column) => column?.parts ?? column?.index ?? []))];
}
