import { InputError } from '../../engine/core/input-error.js';
import { SPACE, TAB } from '../bytes/span.js';
import type { Format } from '../format.js';
import { matchHeader, missingColumns } from '../text/header.js';
import { rowsOf } from '../text/head-rows.js';
import { LOG_OPTIONS, readRequestTable } from './request-rows.js';
import { REQUEST_VOCABULARY } from './vocabulary.js';

const FIELDS = /^#Fields:/i;

/** The W3C extended log format, as IIS and CloudFront write it. */
export const w3c: Format = {
  options: [...LOG_OPTIONS, 'columns'],
  detect: ({ lines }) => lines.some(({ text }) => FIELDS.test(text)),
  read(input) {
    const { lines, options } = input;
    const at = lines.findIndex(({ text }) => FIELDS.test(text));
    if (at < 0) throw InputError.at('line 1', 'expected a #Fields: line above the rows');
    const { text, number } = lines[at];
    const header = text.replace(FIELDS, '').trim().split(/\s+/);
    const { columns, missing } = matchHeader(header, REQUEST_VOCABULARY, options);
    if (missing.length > 0) throw missingColumns(header, missing, `line ${number}`, options);
    const next = lines.findIndex((line, index) => index > at && FIELDS.test(line.text));
    const below = lines.slice(at + 1, next < 0 ? undefined : next);
    const rows = lines.slice(at).filter((line) => !line.text.startsWith('#'));
    const delimiter = rows.some((line) => line.text.trim().includes('\t')) ? TAB : SPACE;
    const samples = rowsOf(below, delimiter);
    const width = header.length;
    return readRequestTable(input, {
      delimiter,
      firstLine: number + 1,
      width,
      header,
      columns,
      samples,
    });
  },
};
