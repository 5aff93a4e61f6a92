import { InputError } from '../../engine/core/input-error.js';
import { Span } from '../bytes/span.js';
import type { Format } from '../format.js';
import { JsonCells } from '../text/json-cells.js';
import { forEachJsonItem, JsonCutter, jsonHead } from '../text/json-items.js';
import { forEachRecord } from '../text/rows.js';
import { mostRows } from '../text/head-rows.js';
import type { HeadLine, TraceInput } from '../trace-input.js';
import { requestLayout } from './column-choice.js';
import { LOG_OPTIONS, RequestRows } from './request-rows.js';

const NOT_AN_OBJECT = 'expected a JSON object';

/** One JSON object a line. */
export const jsonLines: Format = {
  options: [...LOG_OPTIONS, 'columns'],
  detect: (input) => mostRows(input, (text) => /^\s*\{\s*"/.test(text)),
  async read(input) {
    const records = new JsonRequests(input, input.lines);
    await forEachRecord(input, (line) => records.add(line));
    return records.rows.finish();
  },
};

/** An array of objects, or objects that each take several lines. */
export const json: Format = {
  options: jsonLines.options,
  detect: (input) => /^(\[|\{[ \t]*[\r\n])/.test(jsonHead(input)),
  async read(input) {
    const head: HeadLine[] = [];
    const keep = (item: Span, _: string, number: number): unknown =>
      head.push({ text: item.toString(), number });
    new JsonCutter(input, false, keep).push(Buffer.from(input.text));
    const records = new JsonRequests(input, head);
    await forEachJsonItem(input, 'whole', (item, _, line) => {
      input.report.count(line, records.add(item));
    });
    return records.rows.finish();
  },
};

class JsonRequests {
  readonly rows: RequestRows;
  private readonly cells = new JsonCells();
  private knownKeys: number;

  constructor(input: TraceInput, head: readonly HeadLine[]) {
    const { cells } = this;
    const samples: string[][] = [];
    let firstLine = Infinity;
    for (const { text, number } of head) {
      if (!cells.parse(Span.of(text))) continue;
      samples.push(cells.texts());
      firstLine = Math.min(firstLine, number);
    }
    if (samples.length === 0) throw InputError.at(`line ${head.at(0)?.number ?? 1}`, NOT_AN_OBJECT);
    this.rows = new RequestRows(input, requestLayout(input, cells.keys, samples, firstLine));
    this.knownKeys = cells.keys.length;
  }

  add(record: Span): string | undefined {
    const { cells, rows } = this;
    if (!cells.parse(record)) return NOT_AN_OBJECT;
    if (cells.keys.length > this.knownKeys) rows.takeKeys(cells.keys);
    this.knownKeys = cells.keys.length;
    return rows.add(cells);
  }
}
