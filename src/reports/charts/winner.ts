import { formatValue } from '../../engine/core/format.js';
import { asWords } from '../../reference/words.js';
import type { Dimension } from '../dimension.js';
import { summaryAt, type Measure, type ReportedPoint } from '../measure.js';
import { usualGoal } from '../pareto.js';
import type { Drawing } from './drawing.js';

/** The point to ring, with a note that says why: the one that was named, or else the best by `y`. */
export function winnerOf(
  drawing: Drawing,
  y: Measure,
  dimensions: readonly Dimension[],
): ReportedPoint | undefined {
  const { choices, scenario } = drawing;
  const points = drawing.points.filter((point) => summaryAt(y, point));
  const wantsMost =
    y.kind === 'solution' ? scenario.solve?.want === 'largest' : usualGoal(y) === 'max';
  const merit = (point: ReportedPoint): number =>
    (wantsMost ? 1 : -1) * (summaryAt(y, point)?.mean ?? 0);
  const top = points.reduce((most, point) => Math.max(most, merit(point)), -Infinity);
  const best = points.filter((point) => merit(point) === top);
  const isNamed = choices.winner !== undefined;
  if (!isNamed && best.length === points.length) return undefined;
  const winner = isNamed ? points.find(({ index }) => index === choices.winner) : best[0];
  if (!winner) return undefined;

  const value = formatValue(summaryAt(y, winner)?.mean ?? 0, y.unit);
  const where = dimensions.map((by) => by.describe(winner)).join(', ');
  const ties = best.length > 1 ? `, with ${formatValue(best.length - 1)} more as good` : '';
  drawing.notes.push(
    isNamed
      ? `Ringed: ${where}, at ${value}.`
      : `Ringed: the ${wantsMost ? 'highest' : 'lowest'} ${asWords(y.name)}, ${value} (${where})${ties}.`,
  );
  return winner;
}
