import { InputError } from '../../engine/core/input-error.js';
import type { NumberColumn, RequestTrace } from '../../engine/core/trace.js';
import { nameReader } from '../columns/name-table.js';
import type { Texts } from '../columns/text-column.js';
import type { Report } from '../report.js';
import type { Column, Columns } from '../text/header.js';
import type { OptionalColumns, OptionalPart } from './optional-columns.js';

export const MAX_LABELS = 10_000;
const LISTED_LABELS = 100;
/** A quality above this is a height or a bit rate, not a level. */
const MAX_LEVEL = 32;
/** No video is this slow, so such a bit rate is in kbit/s or Mbit/s. */
const IMPLAUSIBLE_BIT_RATE = 30_000;
const NAMED_QUALITIES = new Map(
  Object.entries({
    ...{ lowest: 1, low: 2, medium: 3, med: 3, mid: 3, high: 4, highest: 5 },
    ...{ sd: 480, hd: 720, fhd: 1080, qhd: 1440, uhd: 2160, '4k': 2160, '8k': 4320 },
  }),
);

export type SettledColumns = Pick<
  RequestTrace,
  keyof OptionalPart['numbers'] | keyof OptionalPart['texts']
>;

/** The optional columns as a trace has them, which takes the whole log to tell. */
export function settleColumns(
  optional: OptionalColumns,
  rows: number,
  { bitRate, quality, edge }: Columns,
  report: Report,
): SettledColumns {
  /** A column that only had a usual name may be something else; one that the user chose must fit. */
  const orLeftOut = (
    role: string,
    column: Column,
    values: NumberColumn | string,
  ): NumberColumn | undefined => {
    if (typeof values !== 'string') return values;
    const { name, chosen } = column;
    if (chosen) throw InputError.at(`columns.${role}`, `"${name}" cannot be used: ${values}`);
    report.warn(`"${name}" was not used: ${values}`);
    return undefined;
  };
  const viewers = optional.numbers.viewers.finish(rows);
  const { numbers, texts } = optional.take(rows);
  const { bitRates } = numbers;
  const { qualities, edges } = texts;
  return {
    ...numbers,
    bitRates: bitRate && bitRates && orLeftOut('bitRate', bitRate, soundRates(bitRates, bitRate)),
    qualities: quality && qualities && orLeftOut('quality', quality, levelsOf(qualities, report)),
    edges: edge && edges && orLeftOut('edge', edge, edgesOf(edges, report)),
    viewers,
  };
}

/** These three give a column, or else why there is none. */
function soundRates(rates: NumberColumn, { scale, chosen }: Column): NumberColumn | string {
  if (scale || chosen || rates.some((rate) => rate >= IMPLAUSIBLE_BIT_RATE)) return rates;
  return 'it is too small for bit/s; put the unit in its name, as bitrate_kbps';
}

function levelsOf(qualities: Texts, report: Report): NumberColumn | string {
  const labels = labelsOf(qualities);
  const values = labels.map(qualityValue);
  if (labels.length > MAX_LABELS || values.some(Number.isNaN)) {
    return 'it has values other than levels, 720p or low and high';
  }
  if (labels.every((text) => /^\d+$/.test(text) && +text >= 1 && +text <= MAX_LEVEL)) {
    return relabelled(qualities, values);
  }
  const ladder = [...new Set(values)].sort((a, b) => a - b);
  const lowestFirst = ladder.slice(0, LISTED_LABELS).map((value) => labels[values.indexOf(value)]);
  report.note({ qualities: lowestFirst });
  return relabelled(
    qualities,
    values.map((value) => ladder.indexOf(value) + 1),
  );
}

function edgesOf(edges: Texts, report: Report): NumberColumn | string {
  const labels = labelsOf(edges);
  if (labels.length > MAX_LABELS) return `it has more than ${MAX_LABELS} different values`;
  const sortKey = (text: string): string =>
    text.replace(/\d+/g, (digits) => digits.padStart(20, '0'));
  const ordered = labels.toSorted((a, b) => (sortKey(a) < sortKey(b) ? -1 : 1));
  const numberOf = new Map(ordered.map((text, index) => [text, index + 1]));
  report.note({ edges: ordered.slice(0, LISTED_LABELS) });
  return relabelled(
    edges,
    labels.map((text) => numberOf.get(text) ?? 0),
  );
}

/** What orders a quality: 3, 720p, 1280x720, 2500k or a word. */
function qualityValue(label: string): number {
  const [, number] =
    /^(?:[a-z_ ]*|\d+x)(\d+(?:\.\d+)?)[a-z/ ]*\d*$/i.exec(label.slice(0, 32)) ?? [];
  return NAMED_QUALITIES.get(label.toLowerCase()) ?? Number(number);
}

function labelsOf(texts: Texts): string[] {
  const labelOf = nameReader(texts);
  const length = texts.nameEnds.length - 1;
  return Array.from({ length }, (_, index) => labelOf(index + 1).toString());
}

function relabelled({ numbers }: Texts, values: readonly number[]): NumberColumn {
  for (let row = 0; row < numbers.length; row++) {
    if (numbers[row] > 0) numbers[row] = values[numbers[row] - 1];
  }
  return numbers;
}
