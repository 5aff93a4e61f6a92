import { formatValue } from '../../engine/core/format.js';
import type { JsonObject } from '../../engine/core/json.js';
import type { Measure, ReportedPoint } from '../measure.js';
import { numericAxis, titleOf } from './axis.js';
import { FULL_SIZE, INK, yFields, type Drawing } from './drawing.js';
import { HOVER, valueLine } from './hover.js';

const BAR_HEIGHT = 30;

/** A scenario without a sweep: a bar for each measure, on an axis of its own. */
export function singleChart(drawing: Drawing, measures: readonly Measure[]): JsonObject {
  drawing.refuse('a scenario without a sweep', 'series', 'xScale', 'yScale', 'xGoal', 'yGoal');
  const [point] = drawing.having(...measures);
  if (!point) return {};
  if (drawing.scenario.replications > 1) drawing.notes.push('Whiskers show 95% intervals.');
  return { vconcat: measures.map((measure) => bar(measure, point)), spacing: 24 };
}

function bar(measure: Measure, point: ReportedPoint): JsonObject {
  const row = yFields(measure, point);
  const axis = numericAxis('y', measure, [row.y], { zero: true });
  const isShare = measure.unit === 'ratio' && row.y >= 0 && row.y <= 1;
  const x = isShare ? { ...axis, scale: { domain: [0, 1] } } : axis;
  const whisker = {
    mark: { type: 'rule', strokeWidth: 1.5, color: INK },
    encoding: { x: { ...x, field: 'low' }, x2: { field: 'high' } },
  };
  return {
    title: {
      text: `${titleOf(measure)}: ${formatValue(row.y, measure.unit)}`,
      fontSize: 12,
      offset: 4,
    },
    width: FULL_SIZE.width,
    height: BAR_HEIGHT,
    data: { values: [{ ...row, tip: valueLine(measure, row) }] },
    layer: [
      { mark: 'bar', encoding: { x, ...HOVER } },
      ...(row.low === undefined ? [] : [whisker]),
    ],
  };
}
