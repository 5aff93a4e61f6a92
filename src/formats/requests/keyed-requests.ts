import { InputError } from '../../engine/core/input-error.js';
import { Span } from '../bytes/span.js';
import type { Gathering } from '../format.js';
import type { Cells } from '../text/cells.js';
import { isOtherLine } from '../text/other-lines.js';
import { forEachRecord } from '../text/rows.js';
import type { HeadLine, TraceInput } from '../trace-input.js';
import { requestLayout } from './column-choice.js';
import { RequestRows } from './request-rows.js';

/** Reads records that name their own values, with a column for each key. */
interface KeyedCells extends Cells {
  readonly keys: readonly string[];
  parse(record: Span): boolean;
}

/** Enough records to judge the columns by. */
const SAMPLES = 500;

export class KeyedRequests {
  readonly rows: RequestRows;
  private knownKeys: number;

  /** `fault` is what to say of a record that `cells` cannot read. */
  constructor(
    private readonly input: TraceInput,
    private readonly cells: KeyedCells,
    private readonly fault: string,
    head: readonly HeadLine[],
  ) {
    const records = head.flatMap(({ text, number }) =>
      cells.parse(Span.of(text)) ? [{ number, text, values: cells.texts() }] : [],
    );
    if (records.length === 0) throw InputError.at(`line ${head.at(0)?.number ?? 1}`, fault);
    const requests = records.filter(({ text }) => !isOtherLine(text));
    const samples = (requests.length > 0 ? requests : records).slice(0, SAMPLES);
    const values = samples.map((record) => record.values);
    const layout = requestLayout(input, cells.keys, values, { line: samples[0].number });
    this.rows = new RequestRows(input, layout);
    this.knownKeys = cells.keys.length;
  }

  add(record: Span): string | undefined {
    const { cells, rows } = this;
    const { report } = this.input;
    if (!cells.parse(record)) return isMessage(record) ? report.skip('other') : this.fault;
    if (cells.keys.length > this.knownKeys) rows.takeKeys(cells.keys);
    this.knownKeys = cells.keys.length;
    return rows.isRequest(cells) ? rows.add(cells) : report.skip('other');
  }

  async readLines(): Promise<Gathering> {
    await forEachRecord(this.input, (line) => this.add(line));
    return this.rows.finish();
  }
}

/** A record that is cut or broken is a bad row, whatever words it has. */
function isMessage(record: Span): boolean {
  const text = record.toString();
  return !text.startsWith('{') && isOtherLine(text);
}
