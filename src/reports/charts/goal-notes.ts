import { formatParam, formatValue } from '../../engine/core/format.js';
import { readGoal } from '../../engine/experiment/goal.js';
import { describeGoal, type MetricGoal } from '../../engine/experiment/metric-goal.js';
import type { WrittenGoal } from '../../engine/experiment/scenario.js';
import type { Model } from '../../engine/models/model.js';
import { modelNamed } from '../../engine/models/registry.js';
import { asWords } from '../../reference/words.js';
import type { Measure } from '../measure.js';
import type { Drawing } from './drawing.js';

export function goalInWords(model: Model, goal: MetricGoal): string {
  return describeGoal(model, goal).replace(goal.metric, asWords(goal.metric));
}

/** What a chart of `solve` shows, which depends on where the goal was met. */
export function solveNotes(
  { scenario, points }: Drawing,
  written: WrittenGoal,
  y: Measure,
): string[] {
  const model = modelNamed(scenario.model);
  const goal = readGoal(model, written);
  const [vary, aim] = [asWords(goal.vary), goalInWords(model, goal)];
  const unmet = points.filter(({ solution }) => !solution?.met).length;
  if (unmet === points.length) {
    const shown = (value?: number): string => formatParam(value, goal.param.unit);
    const closest = points.length === 1 ? `, ${shown(points[0].solution?.value)}` : '';
    return [
      `The goal was not met: no ${vary} from ${shown(goal.low)} to ${shown(goal.high)} gave ${aim}.`,
      ...(y.kind === 'solution' ? [] : [`Shown at the ${vary} that came closest${closest}.`]),
    ];
  }
  const some = `At ${formatValue(unmet)} of the points the goal was not met; they show the closest ${vary}.`;
  return [
    `At the ${goal.want} ${vary} that keeps ${aim}.`,
    ...(unmet > 0 && y.kind !== 'solution' ? [some] : []),
  ];
}
