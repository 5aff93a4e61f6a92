import { formatValue } from '../../engine/core/format.js';
import { isRecord, type JsonObject } from '../../engine/core/json.js';
import { CAUSES } from '../../engine/http/outcome.js';
import { modelNamed } from '../../engine/models/registry.js';
import { inWords } from '../../reference/words.js';
import { BUFFER, TIME } from '../chart-choices.js';
import { dimensionNamed, dimensionsOf } from '../dimension.js';
import { notOneOf, type ReportedPoint } from '../measure.js';
import { extent, numericAxis, type Labelled } from './axis.js';
import { evenly, FULL_SIZE, MAX_SERIES, seriesColour, type Drawing } from './drawing.js';
import { HOVER, valueLine } from './hover.js';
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
  if (!known.includes(name)) {
    throw notOneOf('y', name, drawn[0].details?.viewing ? [...known, BUFFER] : known);
  }

  // The legend's title names a lone dimension already.
  const labels = drawn.map((point) =>
    dimensions
      .map((by) => (dimensions.length > 1 ? by.describe(point) : by.labelAt(by.positionOf(point))))
      .join(', '),
  );
  const lone = overTimeOf(drawn[0]);
  const isByCause = name === 'misses' && drawn.length === 1 && `${CAUSES[0]}Misses` in lone;
  const curves = isByCause
    ? CAUSES.map((cause) => ({ of: lone, name: `${cause}Misses`, label: inWords(cause) }))
    : withLogged(
        drawn.map((point, line) => ({ of: overTimeOf(point), name, label: labels[line] })),
      );
  const samples = curves.flatMap(({ of: { time = [], ...series }, name, label }) => {
    const start = (time[0] ?? 0) > LEAST_CALENDAR_TIME ? (time[0] ?? 0) : 0;
    return (series[name] ?? []).flatMap((y, i) =>
      y === null ? [] : { x: (time[i] ?? 0) - start, y, series: label },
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
    ...seriesColour(
      [...new Set(curves.map(({ label }) => label))],
      isByCause ? 'Cause' : dimensions.map(({ key }) => inWords(key)).join(', '),
    ),
  };
  if (scenario.replications > 1) drawing.notes.push('From the first replication.');
  const marks = isByCause ? stack(drawing, y, encoding) : lines(drawing, y, rows, encoding);
  return { data: { values: rows }, ...FULL_SIZE, ...marks };
}

interface Curve {
  readonly of: OverTime;
  readonly name: string;
  readonly label: string;
}

/** Adds what the real cache did, where the log told it. It is the same at every point. */
function withLogged(curves: Curve[]): Curve[] {
  const [{ of, name }] = curves;
  const logged = `logged${name[0].toUpperCase()}${name.slice(1)}`;
  if (!(logged in of)) return curves;
  const simulated = curves.map((curve) => ({ ...curve, label: curve.label || 'Simulated' }));
  return [...simulated, { of, name: logged, label: 'As logged' }];
}

function stack(drawing: Drawing, y: Labelled, encoding: JsonObject): JsonObject {
  drawing.refuse('a stacked chart', 'yScale');
  drawing.notes.push('Misses in each hundredth of the measured time.');
  const axis = { ...numericAxis('y', y, [], { zero: true }), stack: 'zero' };
  return { mark: 'area', encoding: { ...encoding, y: axis, ...HOVER } };
}
