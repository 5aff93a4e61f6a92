import type { Format } from '../format.js';
import { rowLines } from '../text/other-lines.js';
import { PairCells } from '../text/pair-cells.js';
import type { TraceInput } from '../trace-input.js';
import { most } from './evidence.js';
import { KeyedRequests } from './keyed-requests.js';
import { LOG_OPTIONS } from './request-rows.js';

const JUDGED_LINES = 60;

function pairFormat(isLtsv: boolean, start: RegExp, fault: string): Format {
  return {
    options: [...LOG_OPTIONS, 'columns'],
    detect(input: TraceInput): boolean {
      const lines = rowLines(input).length > 0 ? rowLines(input) : input.lines;
      const texts = lines.slice(0, JUDGED_LINES).map(({ text }) => text.slice(0, 4000));
      return most(texts, start);
    },
    read: (input) =>
      new KeyedRequests(input, new PairCells(isLtsv), fault, input.lines).readLines(),
  };
}

/** Labelled tab-separated values. */
export const ltsv = pairFormat(
  true,
  /^([a-z_][\w.-]*:[^\t]*\t){2}[a-z_][\w.-]*:/i,
  'expected label:value pairs between tabs',
);

/** Pairs between blanks, perhaps after a time, as logfmt and Traffic Control write. */
export const keyValue = pairFormat(
  false,
  /^([\d[]\S*\s+){0,2}[a-z_@][\w.-]*=.*?\s[\w.-]+=.*?\s[\w.-]+=/i,
  'expected key=value pairs',
);
