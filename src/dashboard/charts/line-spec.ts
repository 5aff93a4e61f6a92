import type { Fields } from '../client/types.js';
import { showNumber, showTime } from '../values.js';

export interface Axis {
  readonly title: string;
  /** One of the API's units; `date` for milliseconds since 1970; `category` for labels. */
  readonly unit: string;
  readonly log?: boolean;
  readonly zero?: boolean;
}

export interface Mark {
  readonly x: number | string;
  readonly y: number;
  readonly ci95?: readonly [number, number] | null;
  readonly series?: string;
}

export interface Lines {
  readonly x: Axis;
  readonly y: Axis;
  readonly marks: readonly Mark[];
  readonly notes?: readonly string[];
  readonly height?: number;
  /** A value of y to draw a dashed line at. */
  readonly level?: number;
  /** Draws the first of two lines wide, so that it shows where the second covers it. */
  readonly overlapping?: boolean;
  /** For a value that holds until the next one. */
  readonly stepped?: boolean;
}

const MAX_DOTS = 40;

/** A Vega-Lite chart of what the page itself has gathered: lines in their bands, or dots by category. */
export function lineSpec(lines: Lines): Fields {
  const { x, y, marks, notes = [], height = 320, level, overlapping, stepped } = lines;
  const values = marks.map((mark) => {
    const [low, high] = mark.ci95 ?? [];
    // Vega keys plain objects by label, and fails on one such as "constructor".
    return { ...mark, series: `${mark.series ?? ''} `, low, high, tip: tipOf(mark, x, y) };
  });
  const domain = [...new Set(values.map(({ series }) => series))];
  const isCategory = x.unit === 'category';
  const hasIntervals = marks.some(({ ci95 }) => ci95);
  const interval = {
    transform: [{ filter: { field: 'low', valid: true } }],
    mark: isCategory ? { type: 'rule', strokeWidth: 2 } : { type: 'area', opacity: 0.18 },
    encoding: { y: encode('low', y), y2: { field: 'high' } },
  };
  const point = new Set(marks.map((mark) => mark.x)).size <= MAX_DOTS && !stepped;
  const strokeWidth = { field: 'series', scale: { domain, range: [5, 1.75] }, legend: null };
  const mean = {
    mark: isCategory
      ? { type: 'circle', size: 90, opacity: 1 }
      : { type: 'line', point, interpolate: stepped ? 'step-after' : 'linear' },
    encoding: { y: encode('y', y), tooltip: { field: 'tip' }, ...(overlapping && { strokeWidth }) },
  };
  const rule = {
    data: { values: [{ y: level }] },
    mark: { type: 'rule', strokeDash: [5, 4] },
    encoding: { x: null, y: encode('y', y), color: { value: 'currentColor' } },
  };
  const shown = `${isCategory ? 'Whiskers' : 'Bands'} show 95% intervals.`;
  return {
    title: { subtitle: [...notes, ...(hasIntervals ? [shown] : [])] },
    height,
    data: { values },
    encoding: {
      x: encode(
        'x',
        x,
        marks.map((mark) => Number(mark.x)),
      ),
      color: { field: 'series', type: 'ordinal', scale: { domain, scheme: 'tableau10' } },
      ...(isCategory && { xOffset: { field: 'series', scale: { domain } } }),
    },
    layer: [hasIntervals && interval, mean, level !== undefined && rule].filter(Boolean),
  };
}

/** `xs` are the values of a horizontal axis, which ends where they do. */
function encode(field: string, { title, unit, log, zero = false }: Axis, xs?: number[]): Fields {
  const labelExpr = `showTick(+datum.value, ${JSON.stringify(unit)})`;
  if (unit === 'date') return { field, title, type: 'temporal', axis: { labelExpr, tickCount: 6 } };
  if (unit === 'category') return { field, title, type: 'ordinal', sort: null };
  return {
    field,
    title,
    type: 'quantitative',
    scale: log ? { type: 'log', nice: false } : { zero, nice: !xs },
    axis: {
      labelExpr,
      ...(log && xs ? { values: logTicks(xs) } : { tickCount: 6 }),
    },
  };
}

/** Vega would mark all nine steps of every decade. */
function logTicks(values: number[]): number[] {
  const [first, last] = [Math.min(...values), Math.max(...values)].map((end) =>
    Math.floor(Math.log10(end)),
  );
  const steps = last - first > 3 ? [1] : [1, 2, 5];
  const decades = Array.from({ length: last - first + 1 }, (_, at) => 10 ** (first + at));
  return decades.flatMap((decade) => steps.map((step) => step * decade));
}

function tipOf(mark: Mark, x: Axis, y: Axis): string {
  const shown = (value: number | string, { unit }: Axis): string =>
    typeof value === 'string' ? value : unit === 'date' ? showTime(value) : showNumber(value, unit);
  const interval = mark.ci95 ? ` (${mark.ci95.map((end) => shown(end, y)).join(' to ')})` : '';
  const lines = [`${y.title}: ${shown(mark.y, y)}${interval}`, `${x.title}: ${shown(mark.x, x)}`];
  return [...lines, mark.series ?? ''].join('\n').trim();
}
