import type { JsonObject } from '../../engine/core/json.js';
import { asWords, inWords } from '../../reference/words.js';
import { dimensionNamed, dimensionsOf } from '../dimension.js';
import { summaryAt, type Measure } from '../measure.js';
import { paretoFront, usualGoal } from '../pareto.js';
import { isLog, looksLogarithmic, numericAxis, spansDecades } from './axis.js';
import { FULL_SIZE, INK, MAX_SERIES, seriesColour, type Drawing } from './drawing.js';
import { HOVER, paramLines, valueLine } from './hover.js';

const MAX_ON_FRONT = 1000;
const MAX_BEHIND = 2000;
const BETTER = { min: 'less', max: 'more' };

/** Every point at its two measures, with those that no other beats joined by a line. */
export function paretoChart(drawing: Drawing, x: Measure, y: Measure): JsonObject {
  const { choices, scenario } = drawing;
  const { xGoal = usualGoal(x), yGoal = usualGoal(y) } = choices;
  const dimensions = dimensionsOf(scenario, drawing.points);
  const varying = dimensions.filter(({ values }) => values.length > 1);
  const by =
    dimensionNamed(dimensions, choices.series, 'series') ??
    varying.find(({ numeric, values }) => !numeric && values.length <= MAX_SERIES);

  const all = drawing.having(x, y).map((point) => ({
    point,
    x: summaryAt(x, point)?.mean ?? 0,
    y: summaryAt(y, point)?.mean ?? 0,
  }));
  if (all.length === 0) return {};
  const front = new Set(paretoFront(all, xGoal, yGoal));
  const behind = all.filter((item) => !front.has(item));
  const better = `${BETTER[xGoal]} ${asWords(x.name)} and ${BETTER[yGoal]} ${asWords(y.name)}`;
  drawing.notes.unshift(`The Pareto front for ${better}.`);
  const rows = [
    ...drawing.thin(behind, MAX_BEHIND, 'points behind the front'),
    ...drawing.thin([...front], MAX_ON_FRONT, 'points on the front'),
  ].map((item) => ({
    x: item.x,
    y: item.y,
    onFront: front.has(item),
    point: varying.map((dimension) => dimension.describe(item.point)).join(', '),
    tip: [valueLine(y, item), valueLine(x, { y: item.x }), ...paramLines(varying, item.point)].join(
      '\n',
    ),
    series: by?.labelAt(by.positionOf(item.point)),
  }));

  const axis = (field: 'x' | 'y', measure: Measure): JsonObject => {
    const values = [...new Set(rows.map((row) => row[field]))].sort((a, b) => a - b);
    const usual =
      measure.kind === 'metric' ? spansDecades(measure, values) : looksLogarithmic(values);
    const log = isLog(choices, `${field}Scale`, values, usual);
    return numericAxis(field, measure, values, { log });
  };
  const labels = by ? by.values.map((_, position) => by.labelAt(position)) : [''];
  return {
    data: { values: rows },
    ...FULL_SIZE,
    encoding: { x: axis('x', x), y: axis('y', y) },
    layer: layers(seriesColour(labels, inWords(by?.key ?? ''))),
  };
}

function layers(colour: JsonObject): JsonObject[] {
  const only = (equal: boolean): JsonObject[] => [{ filter: { field: 'onFront', equal } }];
  const encoding = { ...colour, ...HOVER };
  return [
    { transform: only(false), mark: { type: 'point', size: 36, opacity: 0.5 }, encoding },
    { transform: only(true), mark: { type: 'line', color: INK, opacity: 0.6, strokeWidth: 1.2 } },
    { transform: only(true), mark: { type: 'circle', size: 80, opacity: 1 }, encoding },
  ];
}
