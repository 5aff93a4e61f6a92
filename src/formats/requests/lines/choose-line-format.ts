import { InputError } from '../../../engine/core/input-error.js';
import { Span } from '../../bytes/span.js';
import { Cells } from '../../text/cells.js';
import { isDate } from '../../text/dates.js';
import { rowLines } from '../../text/other-lines.js';
import type { HeadLine, TraceInput } from '../../trace-input.js';
import { most } from '../evidence.js';
import { vendorOf } from '../vendors.js';
import { type LineFormat, parseFormatString } from './format-string.js';
import { type InferredFormat, inferFormat } from './inferred-format.js';
import { KNOWN_FORMATS } from './known-formats.js';
import { LinePattern, NUMBER_NAME, type Template } from './line-pattern.js';

const JUDGED_LINES = 300;
/** A known format is passed over if it fits none of this many lines. */
const FIRST_LINES = 10;

/** What a field of each name must hold for a line to be of its format. A dash always may. */
const VALUES: [name: RegExp, fits: (text: string) => boolean][] = [
  [/^status$/, (text) => /^(\d{3}|0|-1)$/.test(text)],
  [NUMBER_NAME, (text) => /^\+?\d+$/.test(text)],
  [/^(time_local|time_iso8601|start_time)$/, isDate],
  [/^(msec|time_ms|time_us|epoch)$/, (text) => /^\d{9,}(\.\d+)?$/.test(text)],
  [/^(request_time|time_taken)/, (text) => /^[+-]?[\d.]+$/.test(text)],
  [/^(request_method|cs_method)$/, (text) => /^[A-Z_-]+$/.test(text)],
  [/^response_flags$/, (text) => /^[A-Z][A-Za-z,]*$/.test(text)],
  [/^s3_operation$/, (text) => /^[A-Z\d]+\.\S+$/.test(text)],
  [/^http_range$/, (text) => /^(bytes=|$)/i.test(text)],
  [/^range_(start|end)$/, (text) => /^\d+$/.test(text)],
];

export type ChosenFormat = LineFormat & Partial<InferredFormat>;

const chosen = new WeakMap<TraceInput, ChosenFormat | undefined>();

/** The format that the user gave; or else a known one, or what the lines themselves show. */
export function chooseLineFormat(input: TraceInput): ChosenFormat | undefined {
  if (!chosen.has(input)) {
    const { logFormat } = input.options;
    const lines = judgedLines(input);
    const texts = lines.map(({ text }) => text);
    chosen.set(
      input,
      logFormat ? givenFormat(logFormat, lines) : (knownFormat(texts) ?? inferFormat(texts)),
    );
  }
  return chosen.get(input);
}

function judgedLines(input: TraceInput): HeadLine[] {
  return rowLines(input).slice(0, JUDGED_LINES);
}

/** The values of the head's lines that fit a format. */
export function samplesUnder(template: Template, input: TraceInput): string[][] {
  const [pattern, cells, line] = [new LinePattern(template), new Cells(), new Span()];
  return judgedLines(input).flatMap(({ text }) =>
    pattern.match(line.write(text), cells) >= template.fields.length - 1 ? [cells.texts()] : [],
  );
}

/** Gives the index of the first field that a line does not fit, or −1. */
function misfitFinder(template: Template): (text: string) => number {
  const [pattern, cells, line] = [new LinePattern(template), new Cells(), new Span()];
  const tests = template.fields.map(({ name }) =>
    name.startsWith('upstream_') ? undefined : VALUES.find(([names]) => names.test(name))?.[1],
  );
  return (text) => {
    const matched = pattern.match(line.write(text), cells);
    return tests.findIndex((fits, index) => {
      const value = cells.at(index).toString();
      return index >= matched || (fits && value !== '-' && value !== '' && !fits(value));
    });
  };
}

let knownFormats: [LineFormat, (text: string) => number][] | undefined;

function knownFormat(texts: readonly string[]): LineFormat | undefined {
  knownFormats ??= KNOWN_FORMATS.flatMap(({ formats, ...source }) =>
    formats.map(parseFormatString).map((format) => [{ ...format, source }, misfitFinder(format)]),
  ) as NonNullable<typeof knownFormats>;
  return knownFormats.find(([, misfitIn]) => {
    const fits = (text: string): boolean => misfitIn(text) < 0;
    return texts.slice(0, FIRST_LINES).some(fits) && most(texts, fits);
  })?.[0];
}

function givenFormat(text: string, lines: readonly HeadLine[]): LineFormat {
  const format = parseFormatString(text);
  const misfitIn = misfitFinder(format);
  const misfits = lines.filter((line) => misfitIn(line.text) >= 0);
  if (misfits.length > 0 && 2 * misfits.length >= lines.length) {
    const [{ number, text: line }] = misfits;
    const index = misfitIn(line);
    const field = `field ${index + 1}, ${format.fields[index].name}`;
    throw InputError.at(
      'logFormat',
      `does not fit the lines: line ${number} parts from it at ${field}`,
    );
  }
  const names = format.fields.map(({ name }) => name);
  const other = format.source.vendor === 'nginx' ? vendorOf(names) : undefined;
  return { ...format, source: other?.server ? format.source : (other ?? format.source) };
}
