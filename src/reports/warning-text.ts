import { formatValue } from '../engine/core/format.js';
import type { ResultWarning } from '../engine/experiment/warning-tally.js';

const MAX_NAMED_ROWS = 6;

/** A warning in words. `rows` is set where the points are shown in order, one to a row. */
export function warningText(
  { code, message, points, pointCount }: ResultWarning,
  total: number,
  { rows = false } = {},
): string {
  if (pointCount >= total) return `Warning (${code}): ${message}`;
  const where =
    rows && pointCount <= MAX_NAMED_ROWS
      ? `row${pointCount > 1 ? 's' : ''} ${points.map((index) => index + 1).join(', ')}`
      : `${formatValue(pointCount)} of ${formatValue(total)} points`;
  return `Warning (${code}, ${where}): ${message}`;
}

/** Lines of at most `width` characters, broken between words. */
export function wrapped(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S{1,${width}}`, 'gu')) ?? [];
}
