import { formatParam, formatValue, type Unit } from '../../engine/core/format.js';
import { InputError } from '../../engine/core/input-error.js';
import type { Summary } from '../../engine/statistics/summary.js';
import type { Plan } from '../../engine/experiment/plan.js';
import type { PointResult } from '../../engine/experiment/point-result.js';
import type { Model } from '../../engine/models/model.js';
import { paramInfo } from '../../engine/models/param-schema.js';
import { currentMetrics } from '../../engine/models/renaming.js';
import { formatTable, printable } from './table.js';

/** A row for each point; or, for a single point, a row for each of its metrics. */
export function resultTable(plan: Plan, points: readonly PointResult[], asked?: string[]): string {
  const { model, goal } = plan;
  const single = plan.axes.length === 0 && !goal;
  const metrics = shownMetrics(model, asked ?? (single ? ['all'] : undefined), goal?.metric).filter(
    (name) => points.some((point) => name in point.metrics),
  );
  const metricCell = (point: PointResult, name: string): string =>
    formatSummary(point.metrics[name], model.metrics[name].unit);

  const keys = [...plan.axes.map(({ key }) => key), ...(goal ? [goal.vary] : [])];
  const units = keys.map((key) => paramInfo(model, key).unit);
  const paramCells = ({ params, solution }: PointResult): string[] =>
    keys.map((key, column) => {
      if (key !== goal?.vary) return formatParam(params[key], units[column]);
      return solution?.met ? formatParam(solution.value, units[column]) : 'not met';
    });

  const rows = single
    ? [['metric', 'value'], ...metrics.map((name) => [name, metricCell(points[0], name)])]
    : [
        [...keys, ...metrics],
        ...points.map((point) => [
          ...paramCells(point),
          ...metrics.map((name) => metricCell(point, name)),
        ]),
      ];
  const notes = points.flatMap(({ error, solution }, index) => {
    const note = error ?? solution?.note;
    return note ? printable(`Row ${index + 1}: ${note}`) : [];
  });
  return [formatTable(rows, Math.max(1, keys.length)), ...notes].join('\n');
}

/** The metrics that were asked for, or else the model's headline ones and the goal's. */
export function shownMetrics(model: Model, asked?: string[], goalMetric?: string): string[] {
  const known = Object.keys(model.metrics);
  if (!asked) return known.filter((name) => model.metrics[name].headline || name === goalMetric);
  if (asked.includes('all')) return currentMetrics(model);
  const unknown = asked.find((name) => !known.includes(name));
  if (unknown === undefined) return asked;
  throw InputError.at('--metrics', `"${unknown}" is not one of ${known.join(', ')}`);
}

export function formatSummary(summary: Summary | undefined, unit: Unit): string {
  if (!summary) return '-';
  const { mean, ci95 } = summary;
  const margin = ci95 && ` ± ${formatValue(Math.max(ci95[1] - mean, mean - ci95[0]), unit)}`;
  return formatValue(mean, unit) + (margin ?? '');
}
