import { formatValue } from '../../engine/core/format.js';
import { isRecord, type JsonObject } from '../../engine/core/json.js';
import { modelNamed } from '../../engine/models/registry.js';
import { inWords } from '../../reference/words.js';
import { TIME } from '../chart-choices.js';
import { dimensionNamed, dimensionsOf } from '../dimension.js';
import { notOneOf, type ReportedPoint } from '../measure.js';
import { extent, numericAxis } from './axis.js';
import { evenly, FULL_SIZE, MAX_SERIES, seriesColour, type Drawing } from './drawing.js';
import { valueLine } from './hover.js';
import { lines } from './marks.js';

type OverTime = Record<string, (number | null)[] | undefined>;

/** A log's times count from 1970, and a synthetic workload's from zero. */
const LEAST_CALENDAR_TIME = 1e8;

const TIME_UNITS = { days: 86_400, hours: 3600, minutes: 60 };

export function timeAxisUnit(end: number): [name: string, seconds: number] {
  return Object.entries(TIME_UNITS).find(([, seconds]) => end > 3 * seconds) ?? ['seconds', 1];
}

/** Of the points that did not fail, those that get a line: only their details are read. */
export function drawnOverTime<Item>(points: readonly Item[]): readonly Item[] {
  return evenly(points, MAX_SERIES);
}

export function overTimeOf({ details }: ReportedPoint): OverTime {
  return isRecord(details?.overTime) ? (details.overTime as OverTime) : {};
}

/** One of the series in `details.overTime`, with a line for each point. */
export function timeChart(drawing: Drawing): JsonObject {
  const { scenario, choices, points } = drawing;
  drawing.refuse('a chart over time', 'xScale', 'xGoal', 'yGoal');
  if (choices.kind !== 'line') drawing.refuse('a chart over time', 'kind');
  const drawn = drawnOverTime(points);
  if (drawn.length < points.length) drawing.noteThinned(drawn.length, points.length, 'points');
  const all = dimensionsOf(scenario, points);
  const first = dimensionNamed(all, choices.series, 'series');
  const dimensions = all.filter((other) => other !== first && other.values.length > 1);
  if (first) dimensions.unshift(first);

  const { metrics } = modelNamed(scenario.model);
  const known = [...new Set(drawn.flatMap((point) => Object.keys(overTimeOf(point))))].filter(
    (name) => name !== TIME,
  );
  if (known.length === 0) throw notOneOf('x', TIME, Object.keys(scenario.sweep));
  const name = choices.y ?? known.find((name) => metrics[name]?.headline) ?? known[0];
  if (!known.includes(name)) throw notOneOf('y', name, known);

  // The legend's title names a lone dimension already.
  const labels = drawn.map((point) =>
    dimensions
      .map((by) => (dimensions.length > 1 ? by.describe(point) : by.labelAt(by.positionOf(point))))
      .join(', '),
  );
  const samples = drawn.flatMap((point, line) => {
    const { time = [], [name]: values = [] } = overTimeOf(point);
    const start = (time[0] ?? 0) > LEAST_CALENDAR_TIME ? (time[0] ?? 0) : 0;
    return values.flatMap((y, i) =>
      y === null ? [] : { x: (time[i] ?? 0) - start, y, series: labels[line] },
    );
  });
  if (samples.length === 0) return {};
  const [, end] = extent(samples.map(({ x }) => x));
  const [unit, seconds] = timeAxisUnit(end);
  const y = { name, unit: metrics[name]?.unit ?? 'number' };
  const rows = samples.map((sample) => {
    const x = sample.x / seconds;
    const tip = [valueLine(y, sample), `Time: ${formatValue(x)} ${unit}`, sample.series];
    return { ...sample, x, tip: tip.join('\n').trim() };
  });
  const times = rows.map(({ x }) => x);
  const encoding = {
    x: numericAxis('x', { name: TIME, unit: 'number' }, times, {
      nice: false,
      title: `Time (${unit})`,
    }),
    ...seriesColour([...new Set(labels)], dimensions.map(({ key }) => inWords(key)).join(', ')),
  };
  if (scenario.replications > 1) drawing.notes.push('From the first replication.');
  return { data: { values: rows }, ...FULL_SIZE, ...lines(drawing, y, rows, encoding) };
}
