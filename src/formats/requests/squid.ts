import { InputError } from '../../engine/core/input-error.js';
import { SPACE } from '../bytes/span.js';
import type { Format } from '../format.js';
import { Cells, splitText } from '../text/cells.js';
import { isDate } from '../text/dates.js';
import type { Column, Columns } from '../text/header.js';
import { isNumber } from '../text/numbers.js';
import { isOtherLine, rowLines } from '../text/other-lines.js';
import { forEachRecord } from '../text/rows.js';
import type { TraceInput } from '../trace-input.js';
import type { RequestLayout } from './column-choice.js';
import { ADDRESS, most } from './evidence.js';
import { LOG_OPTIONS, RequestRows } from './request-rows.js';

const RESULT = /^[A-Z_]+\/\d{3}$/;
const NOT_SQUID = "expected a line of Squid's access.log";
/** From the result on: the size, the method and the URL. */
const CELLS_FROM_RESULT = 4;

/** Squid's native access.log, which Traffic Server also writes, with its time in any style. */
export const squid: Format = {
  options: LOG_OPTIONS,
  detect: (input) => /[A-Z]\/\d{3}\b/.test(input.text) && layoutOf(input) !== undefined,
  async read(input) {
    const layout = layoutOf(input);
    if (!layout) throw InputError.at(`line ${rowLines(input).at(0)?.number ?? 1}`, NOT_SQUID);
    const rows = new RequestRows(input, layout);
    const cells = new Cells();
    await forEachRecord(input, (line) => {
      // The last field is a content type, which may have spaces and quotes in it.
      cells.split(line, SPACE);
      const fault = cells.count < layout.width ? NOT_SQUID : rows.add(cells);
      return fault && isOtherLine(line.toString()) ? input.report.skip('other') : fault;
    });
    return rows.finish();
  },
};

/** Variants differ in what stands before the result: a time, and the elapsed time or the client. */
function layoutOf(input: TraceInput): (RequestLayout & { width: number }) | undefined {
  const rows = rowLines(input).map(({ text }) => splitText(text, SPACE));
  const places = rows.map((cells) => cells.findIndex((cell) => RESULT.test(cell)));
  const result = places.find((place) => place > 0) ?? 0;
  const samples = rows.filter((_, row) => places[row] === result);
  const first = samples.find((cells) => isNumber(cells[result + 1]));
  if (!first || result === 0 || 2 * samples.length < rows.length) return undefined;

  const at = (index: number): Column => ({ index, name: `column ${index + 1}` });
  const words = [5, 4, 3, 2].find((count) => isDate(first.slice(0, count).join(' '))) ?? 1;
  if (words === 1 && !isNumber(first[0]) && !isDate(first[0])) return undefined;
  const between = [...first.keys()].slice(words, result);
  const find = (pattern: RegExp): number | undefined =>
    between.find((index) =>
      most(
        samples.map((cells) => cells[index]),
        pattern,
      ),
    );
  const [elapsed, client] = [find(/^\d+$/), find(ADDRESS)];
  const columns: Columns = {
    time: { ...at(0), ...(words > 1 && { parts: [...Array(words).keys()] }) },
    ...{ status: at(result), cacheStatus: at(result) },
    ...{ size: at(result + 1), method: at(result + 2), object: at(result + 3) },
    ...(elapsed !== undefined && { responseTime: { ...at(elapsed), scale: 1e-3 } }),
    ...(client !== undefined && { client: at(client) }),
  };
  const source = { vendor: 'Squid or Traffic Server', timeIs: 'end' } as const;
  return { columns, samples, source, width: result + CELLS_FROM_RESULT };
}
