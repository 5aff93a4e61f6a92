import { formatValue } from '../../engine/core/format.js';
import type { JsonObject } from '../../engine/core/json.js';
import { modelNamed } from '../../engine/models/registry.js';
import type { Best } from '../../engine/optimize/best.js';
import type { Problem } from '../../engine/optimize/problem.js';
import { unmetGoals } from '../../engine/optimize/ranking.js';
import { asWords, inWords } from '../../reference/words.js';
import { dimensionNamed, dimensionsOf } from '../dimension.js';
import { measureNamed, measuresOf, summaryAt, type Measure } from '../measure.js';
import { extent, isLog, numericAxis } from './axis.js';
import { FULL_SIZE, INK, MAX_SERIES, seriesColour, type Drawing } from './drawing.js';
import { goalInWords } from './goal-notes.js';
import { HOVER, paramLines, valueLine } from './hover.js';
import { RING } from './marks.js';

/** The search gathers its points near the answer, which so wide a linear scale would hide. */
const LOG_SPAN = 30;

/** Every point that `optimize` tried: filled where it meets the goals, and ringed if it is the best. */
export function optimizeChart(drawing: Drawing, problem: Problem, best?: Best | null): JsonObject {
  const { scenario, choices } = drawing;
  drawing.refuse('the points of optimize, unless it is pareto', 'kind');
  drawing.refuse('a chart that is not a Pareto front', 'xGoal', 'yGoal');
  const dimensions = dimensionsOf(scenario, drawing.points);
  const [x, y] = axesOf(drawing, problem, best);
  const by =
    dimensionNamed(dimensions, choices.series, 'series') ??
    dimensions
      .filter(
        ({ key, values }) =>
          key !== x.name && key !== y.name && values.length > 1 && values.length <= MAX_SERIES,
      )
      .sort((a, b) => Number(a.numeric) - Number(b.numeric))
      .at(0);
  const ringed = choices.winner ?? best?.index;
  const rows = drawing.having(x, y).map((point) => {
    const [atX, atY] = [x, y].map((measure) => summaryAt(measure, point)?.mean ?? 0);
    const values = [valueLine(y, { y: atY }), valueLine(x, { y: atX })];
    return {
      x: atX,
      y: atY,
      met: !point.sampleRate && unmetGoals(problem.goals, point.metrics).length === 0,
      winner: ringed !== undefined && point.index === ringed,
      series: by?.labelAt(by.positionOf(point)),
      tip: [...new Set([...values, ...paramLines(dimensions, point)])].join('\n'),
    };
  });
  if (rows.length === 0) return {};
  drawing.notes.unshift(...notesOf(drawing, problem, best));

  const targets = (measure: Measure): number[] =>
    problem.goals
      .filter(({ metric }) => metric === measure.name && measure.kind === 'metric')
      .map(({ target }) => target);
  const axis = (field: 'x' | 'y', measure: Measure): JsonObject => {
    const values = [...rows.map((row) => row[field]), ...targets(measure)];
    const [least, most] = extent(values);
    const log = isLog(
      choices,
      `${field}Scale`,
      values,
      measure.unit !== 'ratio' && most > LOG_SPAN * least,
    );
    return numericAxis(field, measure, values, { log });
  };
  const encoding = { x: axis('x', x), y: axis('y', y) };
  const goalLine = (field: 'x' | 'y', measure: Measure): JsonObject[] =>
    targets(measure).map((target) => ({
      data: { values: [{ [field]: target }] },
      mark: { type: 'rule', color: INK, strokeDash: [5, 4], opacity: 0.7 },
      encoding: { [field]: encoding[field] },
    }));
  const labels = by ? by.values.map((_, position) => by.labelAt(position)) : [''];
  const dots = { ...encoding, ...seriesColour(labels, inWords(by?.key ?? '')), ...HOVER };
  const only = (field: string, equal: boolean): JsonObject[] => [{ filter: { field, equal } }];
  return {
    data: { values: rows },
    ...FULL_SIZE,
    layer: [
      ...goalLine('x', x),
      ...goalLine('y', y),
      {
        transform: only('met', false),
        mark: { type: 'point', size: 40, opacity: 0.6 },
        encoding: dots,
      },
      {
        transform: only('met', true),
        mark: { type: 'circle', size: 70, opacity: 0.9 },
        encoding: dots,
      },
      { transform: only('winner', true), mark: { ...RING, color: INK }, encoding },
    ],
  };
}

/** By default, what is paid along x and what is got for it along y. */
function axesOf(
  { scenario, choices }: Drawing,
  problem: Problem,
  best?: Best | null,
): [x: Measure, y: Measure] {
  const all = measuresOf(scenario);
  const paramsFirst = all.toSorted(
    (a, b) => Number(b.kind === 'param') - Number(a.kind === 'param'),
  );
  const { metrics } = modelNamed(scenario.model);
  const { objective, goals } = problem;
  const aim = measureNamed(objective.choice === undefined ? all : paramsFirst, objective.name, 'y');
  const bounded = [...(best?.unmet ?? []), ...goals].map(({ metric }) =>
    measureNamed(all, metric, 'y'),
  );
  const numbers = problem.choices
    .filter(({ numberAt }) => numberAt)
    .sort((a, b) => b.count - a.count)
    .map(({ key }) => measureNamed(paramsFirst, key, 'x'));
  const headlines = all.filter(({ kind, name }) => kind === 'metric' && metrics[name].headline);
  const namedX = choices.x === undefined ? undefined : measureNamed(paramsFirst, choices.x, 'x');
  const forY = [
    ...(namedX ? [aim] : []),
    ...bounded,
    ...(aim.kind === 'metric' ? [aim] : []),
    ...headlines,
  ];
  const y =
    choices.y === undefined
      ? (forY.find((measure) => measure !== namedX) ?? aim)
      : measureNamed(all, choices.y, 'y');
  return [namedX ?? [aim, ...numbers, ...headlines].find((measure) => measure !== y) ?? y, y];
}

function notesOf(
  { scenario, points, choices }: Drawing,
  { objective, goals }: Problem,
  best?: Best | null,
): string[] {
  const model = modelNamed(scenario.model);
  const inAll = (some: Problem['goals']): string =>
    some.map((goal) => goalInWords(model, goal)).join(' and ');
  const sampled = points.filter(({ sampleRate }) => sampleRate).length;
  const rough = sampled > 0 ? ` (${formatValue(sampled)} on a sample, and drawn hollow)` : '';
  const tried = `The ${formatValue(points.length)} points tried${rough}`;
  const key = goals.length > 0 ? `${tried}; filled ones have ${inAll(goals)}.` : `${tried}.`;
  if (!best || choices.winner !== undefined) return [key];
  const where = dimensionsOf(scenario, points)
    .map((by) => by.describe(best))
    .join(', ');
  if (!best.met)
    return [
      `The goals were not met. Ringed: the closest (${where}), which fails ${inAll(best.unmet)}.`,
      `${tried}.`,
    ];
  const aim = `${objective.direction === 'minimize' ? 'lowest' : 'highest'} ${asWords(objective.name)}`;
  const value =
    objective.choice === undefined
      ? `, ${formatValue(best.metrics[objective.name].mean, model.metrics[objective.name].unit)}`
      : '';
  return [`Ringed: the ${aim}${value} (${where}).`, key];
}
