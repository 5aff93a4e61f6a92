import { formatValue } from '../../engine/core/format.js';
import { inWords } from '../../reference/words.js';
import type { Dimension } from '../dimension.js';
import type { ReportedPoint } from '../measure.js';
import type { Labelled } from './axis.js';

/** The encoding that shows a row's `tip`, which has a line for each thing that it tells. */
export const HOVER = { tooltip: { field: 'tip' } };

export function valueLine(
  { name, unit }: Labelled,
  { y, low, high }: { y: number; low?: number; high?: number },
): string {
  const [mean, from, to] = [y, low ?? y, high ?? y].map((value) => formatValue(value, unit));
  return `${inWords(name)}: ${mean}${low === undefined ? '' : ` (${from} to ${to})`}`;
}

export function paramLines(dimensions: readonly Dimension[], point: ReportedPoint): string[] {
  return dimensions.map((by) => `${inWords(by.key)}: ${by.labelAt(by.positionOf(point))}`);
}
