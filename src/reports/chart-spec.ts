import { InputError } from '../engine/core/input-error.js';
import type { JsonObject } from '../engine/core/json.js';
import { readGoal } from '../engine/experiment/goal.js';
import type { Findings } from '../engine/experiment/result.js';
import { variedOf } from '../engine/experiment/scenario.js';
import { modelNamed } from '../engine/models/registry.js';
import { readProblem } from '../engine/optimize/problem.js';
import { decidingMetrics } from '../engine/optimize/ranking.js';
import { BUFFER, TIME, type ChartChoices } from './chart-choices.js';
import { Drawing, FULL_SIZE } from './charts/drawing.js';
import { solveNotes } from './charts/goal-notes.js';
import { optimizeChart } from './charts/optimize-chart.js';
import { paretoChart } from './charts/pareto-chart.js';
import { singleChart } from './charts/single-chart.js';
import { sweepChart } from './charts/sweep-chart.js';
import { overTimeOf, timeChart } from './charts/time-chart.js';
import { viewingChart } from './charts/viewing-chart.js';
import { shortText } from './dimension.js';
import {
  measureNamed,
  measuresOf,
  notOneOf,
  summaryAt,
  type Measure,
  type Reported,
  type ReportedPoint,
} from './measure.js';
import { warningText, wrapped } from './warning-text.js';

const MAX_TITLE_LENGTH = 70;
const MAX_NOTE_LENGTH = 600;
const NOTE_WIDTH = 96;

const STYLE = {
  font: 'sans-serif',
  view: { stroke: null },
  title: { anchor: 'start', fontSize: 16, subtitleColor: '#555', subtitlePadding: 6, offset: 14 },
  axis: { labelFontSize: 11, titleFontSize: 12, titlePadding: 10, gridColor: '#e8e8e8' },
  legend: {
    symbolOpacity: 1,
    labelFontSize: 11,
    titleFontSize: 12,
    labelLimit: 420,
    titleLimit: 420,
  },
  axisX: { labelFlush: false },
  axisBand: { labelLimit: 420 },
  header: { labelFontSize: 12, labelFontWeight: 'bold' },
};

/**
 * A Vega-Lite chart of a scenario's points, given in the order of the sweep. The data is inline, and
 * users' text appears only as data and as the title.
 */
export function chartSpec(
  scenario: Reported,
  points: readonly ReportedPoint[],
  choices: ChartChoices = {},
  { warnings, best }: Findings = { warnings: [] },
): JsonObject {
  checkChartChoices(scenario, choices);
  const drawing = new Drawing(scenario, points, choices);
  const body = drawing.points.length > 0 ? draw(drawing, best) : {};
  const isEmpty = Object.keys(body).length === 0;
  if (isEmpty) drawing.notes.push('There is nothing to draw.');
  const notes = [
    ...drawing.notes,
    ...warnings.map((warning) => warningText(warning, points.length)),
  ];
  const subtitle = notes.flatMap((note) => wrapped(shortText(note, MAX_NOTE_LENGTH), NOTE_WIDTH));
  return {
    $schema: 'https://vega.github.io/schema/vega-lite/v6.json',
    title: { text: shortText(scenario.name, MAX_TITLE_LENGTH), subtitle },
    background: 'white',
    padding: 16,
    ...(isEmpty ? { ...FULL_SIZE, data: { values: [] }, mark: 'point' } : body),
    config: STYLE,
  };
}

/** Refuses names that the scenario does not have. It needs no points, so it can precede a run. */
export function checkChartChoices(scenario: Reported, { x, y, series }: ChartChoices): void {
  const keys = Object.keys(variedOf(scenario));
  if (series !== undefined && !keys.includes(series)) throw notOneOf('series', series, keys);
  if (x === TIME) return;
  if (x !== undefined) measureNamed(measuresOf(scenario), x, 'x');
  if (y !== undefined) measureNamed(measuresOf(scenario), y, 'y');
}

/** Whether the chart may show `details.overTime`, which is the only use that it has for details. */
export function mayShowTime(
  { sweep, solve, optimize }: Reported,
  { x, kind }: ChartChoices,
): boolean {
  if (x !== undefined) return x === TIME;
  return Object.keys(sweep).length === 0 && !solve && !optimize && (kind ?? 'line') === 'line';
}

/**
 * The measures that the chart may show: those that it falls back on, in order, and those that were
 * named. So where no point has a solution, it shows the goal's metric.
 */
export function chartedMeasures(scenario: Reported, { x, y }: ChartChoices): Measure[] {
  const { metrics } = modelNamed(scenario.model);
  const all = measuresOf(scenario);
  const headlines = Object.keys(metrics).filter((name) => metrics[name].headline);
  const names = new Set([...soughtMetrics(scenario), ...headlines, x, y]);
  return [
    ...all.filter(({ kind }) => kind === 'solution'),
    ...[...names].flatMap((wanted) =>
      all.filter(({ kind, name }) => kind === 'metric' && name === wanted),
    ),
  ];
}

function soughtMetrics({ model: name, solve, optimize }: Reported): string[] {
  const model = modelNamed(name);
  if (solve) return [readGoal(model, solve).metric];
  return optimize ? decidingMetrics(readProblem(model, optimize)) : [];
}

function draw(drawing: Drawing, best: Findings['best']): JsonObject {
  const { scenario, choices, points } = drawing;
  if (choices.x === TIME && choices.y === BUFFER && points[0].details?.viewing) {
    return viewingChart(drawing);
  }
  const hasTime = Object.hasOwn(overTimeOf(points[0]), choices.y ?? TIME);
  if (mayShowTime(scenario, choices) && (choices.x === TIME || hasTime)) return timeChart(drawing);

  if (scenario.optimize && choices.kind !== 'pareto') {
    return optimizeChart(drawing, readProblem(modelNamed(scenario.model), scenario.optimize), best);
  }

  const all = measuresOf(scenario);
  const candidates = chartedMeasures(scenario, {});
  const reported = candidates.filter((measure) => points.some((at) => summaryAt(measure, at)));
  const usual = (reported.length > 0 ? reported : candidates).filter(
    ({ name }) => name !== choices.x,
  );
  const y = choices.y === undefined ? (usual[0] ?? all[0]) : measureNamed(all, choices.y, 'y');
  if (scenario.solve) drawing.notes.unshift(...solveNotes(drawing, scenario.solve, y));
  const params = all.filter(({ kind }) => kind === 'param');
  const x = choices.x === undefined ? undefined : measureNamed([...params, ...all], choices.x, 'x');

  if (choices.kind === 'pareto' || (x && x.kind !== 'param')) {
    if (choices.kind !== 'pareto') drawing.refuse('two metrics, which make a Pareto front', 'kind');
    const other = x ?? usual.find(({ name }) => name !== y.name);
    if (!other) throw InputError.at('x', 'is required: a Pareto front needs two metrics');
    return paretoChart(drawing, other, y);
  }
  const isSingle = params.length === 0 && (choices.kind ?? 'bar') === 'bar';
  return isSingle ? singleChart(drawing, choices.y ? [y] : usual) : sweepChart(drawing, y);
}
