import { formatValue } from '../../engine/core/format.js';
import { InputError } from '../../engine/core/input-error.js';
import type { JsonObject } from '../../engine/core/json.js';
import { asWords } from '../../reference/words.js';
import type { ChartChoices } from '../chart-choices.js';
import { summaryAt, type Measure, type Reported, type ReportedPoint } from '../measure.js';

export const FULL_SIZE = { width: 600, height: 360 };

/** Black in a file, and the colour of the text in a page, which may be dark. */
export const INK = 'currentColor';

/** As many lines as there are colours that can be told apart. */
export const MAX_SERIES = 10;

/** What every kind of chart is drawn from, and the notes that it leaves under the title. */
export class Drawing {
  readonly notes: string[] = [];
  /** The points that did not fail. */
  readonly points: readonly ReportedPoint[];

  constructor(
    readonly scenario: Reported,
    points: readonly ReportedPoint[],
    readonly choices: ChartChoices,
  ) {
    this.points = points.filter((point) => !point.error);
    this.noteLeftOut(points.length - this.points.length, 'failed');
  }

  /** The points that have a value for each of these measures. */
  having(...measures: Measure[]): readonly ReportedPoint[] {
    return measures.reduce((points, measure) => {
      const kept = points.filter((point) => summaryAt(measure, point));
      const reason = measure.kind === 'solution' ? 'goal not met' : `no ${asWords(measure.name)}`;
      this.noteLeftOut(points.length - kept.length, reason);
      return kept;
    }, this.points);
  }

  /** At most `limit` of the items, with a note if any were dropped. The one at `keep` stays. */
  thin<Item>(items: readonly Item[], limit: number, noun: string, keep = -1): readonly Item[] {
    if (items.length <= limit) return items;
    this.noteThinned(limit, items.length, noun);
    const kept = evenly(items, limit);
    const nearest = Math.round((keep * (limit - 1)) / (items.length - 1));
    return keep < 0 ? kept : kept.with(nearest, items[keep]);
  }

  noteThinned(shown: number, total: number, noun: string): void {
    this.notes.push(`Showing ${formatValue(shown)} of ${formatValue(total)} ${noun}.`);
  }

  /** Refuses choices that this kind of chart would ignore. */
  refuse(kind: string, ...fields: (keyof ChartChoices)[]): void {
    const given = fields.find((field) => this.choices[field] !== undefined);
    if (given) throw InputError.at(given, `does not apply to ${kind}`);
  }

  private noteLeftOut(count: number, reason: string): void {
    if (count === 0) return;
    this.notes.push(`${formatValue(count)} point${count > 1 ? 's' : ''} left out: ${reason}.`);
  }
}

/** At most `limit` items, evenly spaced, with the first and the last. */
export function evenly<Item>(items: readonly Item[], limit: number): readonly Item[] {
  if (items.length <= limit) return items;
  const step = (items.length - 1) / Math.max(1, limit - 1);
  return Array.from({ length: limit }, (_, i) => items[Math.round(i * step)]);
}

/** The fields `y`, `low` and `high` of a row of data. */
export function yFields(
  measure: Measure,
  point: ReportedPoint,
): { y: number; low?: number; high?: number } {
  const { mean = 0, ci95 } = summaryAt(measure, point) ?? {};
  if (!ci95) return { y: mean };
  // A Student t interval knows nothing of a metric's range, and can pass zero or 100%.
  const isShare = measure.unit === 'probability' || (measure.unit === 'ratio' && mean <= 1);
  const low = mean >= 0 ? Math.max(0, ci95[0]) : ci95[0];
  return { y: mean, low, high: isShare ? Math.min(1, ci95[1]) : ci95[1] };
}

/**
 * A colour for each label. Vega-Lite turns a `sort` list into an expression, and does the same with
 * the domain of a nominal colour, so the labels go in the domain of an ordinal one.
 */
export function seriesColour(labels: readonly string[], title: string): JsonObject {
  if (labels.length === 1 && labels[0] === '') return {};
  const scale = { domain: labels, scheme: 'tableau10' };
  return { color: { field: 'series', type: 'ordinal', title, scale } };
}
