import type { JsonObject } from '../../engine/core/json.js';
import { dimensionsOf } from '../dimension.js';
import { numericAxis, type Labelled } from './axis.js';
import { FULL_SIZE, seriesColour, type Drawing } from './drawing.js';
import { HOVER, valueLine } from './hover.js';
import { drawnOverTime } from './time-chart.js';

type Viewing = Partial<Record<'time' | 'buffer' | 'bitRate', number[]>>;

const PANEL_HEIGHT = 170;

/** One viewing's buffer, and below it the rendition being fetched, with a line for each point. */
export function viewingChart(drawing: Drawing): JsonObject {
  const { scenario, points } = drawing;
  drawing.refuse('a chart of a viewing', 'xScale', 'yScale', 'xGoal', 'yGoal', 'series');
  const drawn = drawnOverTime(points);
  if (drawn.length < points.length) drawing.noteThinned(drawn.length, points.length, 'points');
  drawing.notes.push('The first viewing after the warm-up.');
  const dimensions = dimensionsOf(scenario, points).filter(({ values }) => values.length > 1);
  const labels = drawn.map((point) => dimensions.map((by) => by.describe(point)).join(', '));

  const panel = (key: keyof Viewing, y: Labelled, interpolate: string): JsonObject => {
    const rows = drawn.flatMap(({ details }, line) => {
      const { time = [], [key]: values = [] } = (details?.viewing ?? {}) as Viewing;
      return values.map((value, order) => {
        const tip = `${valueLine(y, { y: value })}\n${labels[line]}`.trim();
        return { x: time[order], y: value, order, series: labels[line], tip };
      });
    });
    const [times, values] = [rows.map((row) => row.x), rows.map((row) => row.y)];
    return {
      data: { values: rows },
      width: FULL_SIZE.width,
      height: PANEL_HEIGHT,
      mark: { type: 'line', interpolate, strokeWidth: 1.5 },
      encoding: {
        x: numericAxis('x', { name: 'timeSinceArrival', unit: 'seconds' }, times, { nice: false }),
        y: numericAxis('y', y, values, { zero: true }),
        // The buffer jumps when a segment comes, so two rows can have one time.
        order: { field: 'order', type: 'quantitative' },
        ...seriesColour([...new Set(labels)], ''),
        ...HOVER,
      },
    };
  };
  return {
    vconcat: [
      panel('buffer', { name: 'buffer', unit: 'seconds' }, 'linear'),
      panel('bitRate', { name: 'rendition', unit: 'bit/s' }, 'step-after'),
    ],
  };
}
