import type { Span } from '../bytes/span.js';
import type { Format } from '../format.js';
import { mostRows } from '../text/head-rows.js';
import { JsonCells } from '../text/json-cells.js';
import { forEachJsonItem, JsonCutter, jsonHead } from '../text/json-items.js';
import { rowLines } from '../text/other-lines.js';
import type { HeadLine, TraceInput } from '../trace-input.js';
import { most } from './evidence.js';
import { KeyedRequests } from './keyed-requests.js';
import { LOG_OPTIONS } from './request-rows.js';

const NOT_AN_OBJECT = 'expected a JSON object';
const RECORD = /^\s*\{\s*"/;
/** An object that is only there to hold the list of records, as Azure and many APIs write. */
const HOLDER =
  /^\{[^[]{0,2000}?"(records|items|data|logs|entries|events|results?|rows|values?)"\s*:\s*\[\s*\{/i;

/** One JSON object a line. */
export const jsonLines: Format = {
  options: [...LOG_OPTIONS, 'columns'],
  detect(input) {
    const texts = rowLines(input).map(({ text }) => text);
    return most(texts, RECORD) || mostRows(input, (text) => RECORD.test(text));
  },
  read: (input) =>
    new KeyedRequests(input, new JsonCells(), NOT_AN_OBJECT, input.lines).readLines(),
};

/** An array of objects, alone or in a holder, or objects that each take several lines. */
export const json: Format = {
  options: jsonLines.options,
  detect: (input) => /^(\[|\{[ \t]*[\r\n])/.test(jsonHead(input)) || isHolder(input),
  async read(input) {
    const isHeld = isHolder(input);
    const head: HeadLine[] = [];
    const keep = (item: Span, _: string, number: number): unknown =>
      head.push({ text: item.toString(), number });
    new JsonCutter(input, isHeld, keep).push(Buffer.from(input.text));
    const records = new KeyedRequests(input, new JsonCells(), NOT_AN_OBJECT, head);
    const [, listKey] = HOLDER.exec(jsonHead(input)) ?? [];
    await forEachJsonItem(input, isHeld ? 'members' : 'whole', (item, key, line) => {
      if (!isHeld || key === listKey) input.report.count(line, records.add(item));
    });
    return records.rows.finish();
  },
};

/** A record may have a list of its own, but then it has a size or a URL before it. */
function isHolder(input: TraceInput): boolean {
  const [before] = HOLDER.exec(jsonHead(input)) ?? [];
  return before !== undefined && !/"(\w*(bytes|url|uri|path)\w*|time\w*)"\s*:/i.test(before);
}
