import type { JsonObject } from '../../engine/core/json.js';
import { isLog, labelExprOf, numericAxis, spansDecades, titleOf, type Labelled } from './axis.js';
import { INK, type Drawing } from './drawing.js';
import { HOVER } from './hover.js';

/** A row of a chart's data. Its field names are fixed, so the dots of a sweep key do no harm. */
export type Row = {
  readonly x: number | string;
  readonly y: number;
  readonly low?: number;
  readonly high?: number;
  readonly series?: string;
  readonly tip: string;
  readonly winner?: true;
};

const MAX_DOTS_ON_A_LINE = 40;
export const RING = { type: 'point', size: 320, strokeWidth: 2, opacity: 1 };
const INTERVAL = { y: { field: 'low', type: 'quantitative' }, y2: { field: 'high' } };

/** Lines over `encoding.x`, each in the band of its 95% interval. */
export function lines(
  drawing: Drawing,
  y: Labelled,
  rows: readonly Row[],
  encoding: JsonObject,
): JsonObject {
  const means = rows.map((row) => row.y);
  const log = isLog(drawing.choices, 'yScale', means, spansDecades(y, means));
  const ends = rows.flatMap((row) => [row.low ?? row.y, row.high ?? row.y]);
  const yAxis = numericAxis('y', y, log ? means : ends, { log });
  // On a log scale a band can reach zero, so the means set the range and the bands are cut to it.
  const domain = { domain: [Math.min(...means), Math.max(...ends)], clamp: true };
  const scale = { ...(yAxis.scale as JsonObject), ...(log ? domain : {}) };
  const band = {
    mark: { type: 'area', opacity: 0.18, clip: true },
    encoding: { ...INTERVAL, y: { ...yAxis, scale, field: 'low' } },
  };
  const point = new Set(rows.map((row) => row.x)).size <= MAX_DOTS_ON_A_LINE;
  const line = {
    mark: { type: 'line', point },
    encoding: { y: { ...yAxis, scale }, ...HOVER },
  };
  const layer = hasIntervals(drawing, rows, 'Bands') ? [band, line] : [line];
  return { encoding, layer: [...layer, ...onWinner(rows, RING, { y: { ...yAxis, scale } })] };
}

/** Bars over `encoding.x`, with whiskers for their 95% intervals. */
export function bars(
  drawing: Drawing,
  y: Labelled,
  rows: readonly Row[],
  { color, ...encoding }: JsonObject,
): JsonObject {
  const means = rows.map((row) => row.y);
  const log = isLog(drawing.choices, 'yScale', means, spansDecades(y, means));
  const yAxis = numericAxis('y', y, means, { log, zero: true });
  // A bar starts at zero, which a log scale does not have.
  const mark = log ? { type: 'circle', size: 90, opacity: 1 } : { type: 'bar' };
  const bar = { mark, encoding: { y: { ...yAxis, stack: null }, color, ...HOVER } };
  const whisker = {
    ...(log ? { transform: [{ filter: { field: 'low', gt: 0 } }] } : {}),
    mark: { type: 'rule', strokeWidth: 1.5, color: INK },
    encoding: { ...INTERVAL, y: { ...yAxis, field: 'low' } },
  };
  const layer = hasIntervals(drawing, rows, 'Whiskers') ? [bar, whisker] : [bar];
  return { encoding, layer: [...layer, ...onWinner(rows, RING, { y: yAxis })] };
}

/** Cells at `encoding.x` and `encoding.y`, coloured by value. `labelled` also writes it in them. */
export function cells(
  drawing: Drawing,
  y: Labelled,
  rows: readonly Row[],
  encoding: JsonObject,
  labelled: boolean,
): JsonObject {
  const means = rows.map((row) => row.y);
  const log = isLog(drawing.choices, 'yScale', means, spansDecades(y, means));
  const colour = { field: 'y', type: 'quantitative', title: titleOf(y) };
  const type = log ? 'log' : 'linear';
  const cell = {
    mark: { type: 'rect' },
    encoding: {
      ...HOVER,
      color: {
        ...colour,
        scale: { type, scheme: 'viridis' },
        legend: { labelExpr: labelExprOf(y), gradientLength: 200 },
      },
    },
  };
  const ink = { type: 'quantize', range: ['white', 'black'], zero: false };
  const label = {
    // Under the same name, Vega-Lite would merge this field's legend with that of the cells.
    transform: [{ calculate: 'datum.y', as: 'shade' }],
    mark: { type: 'text', fontSize: 11 },
    encoding: {
      text: { field: 'value' },
      fill: { ...colour, field: 'shade', scale: ink, legend: null },
    },
  };
  const frame = { type: 'rect', filled: false, strokeWidth: 3 };
  const winner = onWinner(rows, frame, { color: { value: '#e45756' } });
  return { encoding, layer: [...(labelled && !log ? [cell, label] : [cell]), ...winner] };
}

/** A layer with a mark on the winner, if there is one. */
function onWinner(rows: readonly Row[], mark: JsonObject, encoding: JsonObject): JsonObject[] {
  if (!rows.some(({ winner }) => winner)) return [];
  const transform = [{ filter: { field: 'winner', equal: true } }];
  return [{ transform, mark, encoding: { color: { value: INK }, ...encoding } }];
}

function hasIntervals(drawing: Drawing, rows: readonly Row[], shownAs: string): boolean {
  const any = rows.some((row) => row.low !== undefined);
  if (any) drawing.notes.push(`${shownAs} show 95% intervals.`);
  return any;
}
