import { formatValue } from '../../engine/core/format.js';
import type { JsonObject } from '../../engine/core/json.js';
import { asWords } from '../../reference/words.js';
import { dimensionsOf, groupBy, type Dimension } from '../dimension.js';
import type { Measure, ReportedPoint } from '../measure.js';
import { isLog, looksLogarithmic, numericAxis, titleOf } from './axis.js';
import { FULL_SIZE, MAX_SERIES, seriesColour, yFields, type Drawing } from './drawing.js';
import { paramLines, valueLine } from './hover.js';
import { bars, cells, lines, type Row } from './marks.js';
import { layOut, type SweepLayout } from './sweep-layout.js';
import { winnerOf } from './winner.js';

const PANEL_SIZE = { width: 300, height: 210 };
const MAX_PANELS = 9;
const MAX_MARKS = 6000;
const MAX_ALONG_X = { line: 500, bar: 30, heatmap: 60 };
const MAX_LISTED_TICKS = 8;
const CHARACTER_WIDTH = 7;

/** What is left of a sweep once it has been thinned to fit. */
interface Shown {
  readonly rows: readonly Row[];
  /** Positions in the x dimension. */
  readonly xs: readonly number[];
  readonly series: readonly string[];
  readonly panelCount: number;
}

/** Lines, bars or a heat map of `y` over a sweep, in panels where it has more than two axes. */
export function sweepChart(drawing: Drawing, y: Measure): JsonObject {
  drawing.refuse('a chart that is not a Pareto front', 'xGoal', 'yGoal');
  const layout = layOut(drawing, dimensionsOf(drawing.scenario, drawing.points));
  const shown = select(drawing, layout, y);
  if (shown.rows.length === 0) return {};
  const data = { values: shown.rows };
  if (layout.panels.length === 0) return { data, ...panel(drawing, layout, y, shown, FULL_SIZE) };
  return {
    data,
    columns: shown.panelCount === 4 ? 2 : 3,
    facet: { field: 'panel', title: null, sort: { field: 'panelOrder', op: 'min' } },
    spec: panel(drawing, layout, y, shown, PANEL_SIZE),
    resolve: { axis: { x: 'independent' } },
  };
}

function select(drawing: Drawing, { kind, x, series, panels }: SweepLayout, y: Measure): Shown {
  const points = drawing.having(y);
  const dimensions = [...new Set([...panels, ...series, x])];
  const winner = winnerOf(drawing, y, dimensions);
  const keptPositions = (by: Dimension, limit: number): readonly number[] => {
    const noun = `values of ${asWords(by.key)}`;
    return drawing.thin([...by.values.keys()], limit, noun, winner && by.positionOf(winner));
  };
  const allPanels = groupBy(panels, points);
  const winning = allPanels.findIndex((panel) => winner && panel.points.includes(winner));
  const keptPanels = drawing.thin(allPanels, MAX_PANELS, 'panels', winning);
  const [by] = series;
  const seriesLimit = kind === 'heatmap' ? MAX_ALONG_X.heatmap : MAX_SERIES;
  const keptSeries = by ? keptPositions(by, seriesLimit) : [0];
  const room = Math.floor(MAX_MARKS / Math.max(1, keptPanels.length * keptSeries.length));
  const xs = keptPositions(x, Math.min(room, MAX_ALONG_X[kind]));

  const [xSet, seriesSet] = [new Set(xs), new Set(keptSeries)];
  const isKept = (point: ReportedPoint): boolean =>
    xSet.has(x.positionOf(point)) && seriesSet.has(by?.positionOf(point) ?? 0);
  const rows = keptPanels.flatMap(({ label, points }, panelOrder) =>
    // A value that a sweep lists twice gives equal points, of which one is enough.
    groupBy([...series, x], points.filter(isKept)).map(({ points: equal }) => {
      const [point] = equal;
      const fields = yFields(y, point);
      const position = x.positionOf(point);
      return {
        x: kind === 'line' && x.numeric ? Number(x.values[position]) : x.labelAt(position),
        ...fields,
        tip: [valueLine(y, fields), ...paramLines(dimensions, point)].join('\n'),
        ...(winner && equal.includes(winner) && { winner: true as const }),
        ...(kind === 'heatmap' && { value: formatValue(fields.y, y.unit) }),
        ...(by && { series: by.labelAt(by.positionOf(point)) }),
        ...(panels.length > 0 && { panel: label, panelOrder }),
      };
    }),
  );
  const labels = keptSeries.map((position) => by?.labelAt(position) ?? '');
  return { rows, xs, series: labels, panelCount: keptPanels.length };
}

function panel(
  drawing: Drawing,
  { kind, x, series: [by] }: SweepLayout,
  y: Measure,
  { rows, xs, series }: Shown,
  size: typeof FULL_SIZE,
): JsonObject {
  const continuous = kind === 'line' && x.numeric;
  if (!continuous) drawing.refuse('an axis of categories', 'xScale');
  const xAxis = continuous ? sweptAxis(drawing, x, xs) : categoryAxis(x, xs, size.width);
  if (kind === 'heatmap') {
    const rowAxis = {
      field: 'series',
      type: 'ordinal',
      title: titleOf({ name: by.key }),
      scale: { domain: series.toReversed() },
      axis: { labelOverlap: true },
    };
    const labelled = size.width / xs.length >= 54 && size.height / series.length >= 16;
    return { ...size, ...cells(drawing, y, rows, { x: xAxis, y: rowAxis }, labelled) };
  }
  const encoding = { x: xAxis, ...seriesColour(series, titleOf({ name: by?.key ?? '' })) };
  if (kind === 'line') return { ...size, ...lines(drawing, y, rows, encoding) };
  const xOffset = by && by !== x ? { field: 'series', scale: { domain: series } } : undefined;
  return { ...size, ...bars(drawing, y, rows, { ...encoding, xOffset }) };
}

function sweptAxis(drawing: Drawing, x: Dimension, positions: readonly number[]): JsonObject {
  const values = positions.map((position) => Number(x.values[position]));
  const written = drawing.scenario.sweep[x.key];
  const usual = Array.isArray(written) ? looksLogarithmic(values) : written.scale === 'log';
  const log = isLog(drawing.choices, 'xScale', values, usual);
  const ticks =
    log && Array.isArray(written) && values.length <= MAX_LISTED_TICKS ? values : undefined;
  return numericAxis('x', { name: x.key, unit: x.unit }, values, { log, ticks });
}

function categoryAxis(x: Dimension, positions: readonly number[], width: number): JsonObject {
  const labels = positions.map((position) => x.labelAt(position));
  const fits = labels.every((label) => label.length * CHARACTER_WIDTH < width / labels.length);
  return {
    field: 'x',
    type: 'ordinal',
    title: titleOf({ name: x.key }),
    scale: { domain: labels },
    axis: { labelAngle: fits ? 0 : -40, labelOverlap: x.numeric },
  };
}
