import type { Advice, Curve, Fit, Setup } from '../../engine/advice/advice.js';
import { figure, percent, size } from '../../engine/advice/words.js';
import type { JsonObject } from '../../engine/core/json.js';
import { numericAxis } from '../charts/axis.js';
import { INK } from '../charts/drawing.js';
import { HOVER } from '../charts/hover.js';
import { timeAxisUnit } from '../charts/time-chart.js';
import { CAUSES, labelOf, unitOf } from './tables.js';

export const ADVICE_CHARTS = ['curve', 'misses', 'overTime'] as const;
export type AdviceChart = (typeof ADVICE_CHARTS)[number];

const [ACCENT, MUTED, PALE, GOAL] = ['#1f7fd6', '#8a919c', '#b4bac4', '#c9690b'];

const FRAME = {
  $schema: 'https://vega.github.io/schema/vega-lite/v6.json',
  width: 620,
  height: 250,
  background: 'transparent',
  config: {
    font: 'system-ui, DejaVu Sans, sans-serif',
    view: { stroke: null },
    text: { color: INK, fontSize: 12 },
    axis: {
      labelColor: INK,
      titleColor: INK,
      labelFontSize: 11,
      titleFontSize: 12,
      titleFontWeight: 'normal',
      titlePadding: 8,
      labelOverlap: true,
      gridColor: MUTED,
      gridOpacity: 0.2,
      domain: false,
      ticks: false,
      labelPadding: 6,
    },
    legend: { orient: 'top', title: null, labelColor: INK, labelFontSize: 12, labelLimit: 0 },
  },
};

/** A Vega-Lite specification; null where the advice has nothing for it. */
export function adviceChart(advice: Advice, kind: AdviceChart): JsonObject | null {
  const drawn = {
    curve: () => curveChart(advice, advice.curve),
    misses: () => advice.misses.length > 0 && missesChart(advice),
    overTime: () => advice.fit && overTimeChart(advice.fit),
  }[kind]();
  return drawn ? { ...FRAME, ...drawn } : null;
}

function colours(domain: string[], range: string[]): JsonObject {
  return { field: 'series', type: 'ordinal', scale: { domain, range } };
}

function curveChart({ goals, today, best }: Advice, curve: Curve): JsonObject {
  const { metric, space } = curve;
  const unit = unitOf(metric);
  const lines = Object.entries({
    'Recommended settings': curve.recommended,
    "Today's settings": curve.today,
  });
  const rows = lines.flatMap(
    ([series, values]) =>
      values?.map((y, i) => ({
        series,
        x: space[i],
        y,
        tip: `${series}: ${size(space[i])}, ${figure(y, unit)}`,
      })) ?? [],
  );
  const marked = (name: string, setup: Setup | null): JsonObject[] => {
    if (!setup?.metrics[metric]) return [];
    const y = setup.metrics[metric].mean;
    const where = setup.space === null ? 'no limit seen' : size(setup.space);
    return [{ x: setup.space ?? space.at(-1), y, label: `${name}: ${where}, ${figure(y, unit)}` }];
  };
  const middle = Math.sqrt(space[0] * space[space.length - 1]);
  const mark = (values: JsonObject[], color: string, above: boolean): JsonObject[] => {
    const align = Number(values[0]?.x) > middle ? 'right' : 'left';
    const place = {
      align,
      dx: align === 'right' ? -4 : 4,
      dy: above ? -14 : 17,
      fontWeight: 'bold',
    };
    return [
      {
        data: { values },
        mark: { type: 'circle', size: 130, color, opacity: 1 },
        encoding: { x, y },
      },
      {
        data: { values },
        mark: { type: 'text', ...place },
        encoding: { x, y, text: { field: 'label' } },
      },
    ];
  };
  const x = {
    ...numericAxis('x', { name: '', unit: 'bytes' }, space, { log: true }),
    title: 'Space of all caches',
  };
  const ys = rows.map((row) => row.y);
  const y = { ...numericAxis('y', { name: '', unit }, ys, { zero: true }), title: labelOf(metric) };
  const targets = goals
    .filter((goal) => goal.metric === metric && (unit !== 'ratio' || goal.target <= 1))
    .map(({ target }) => ({ y: target, label: `Goal: ${figure(target, unit)}` }));
  const [now, then] = [marked('Today', today), marked('Recommended', best)];
  const todayIsHigher = Number(now[0]?.y) > Number(then[0]?.y);
  const color = curve.today
    ? colours(
        lines.map(([name]) => name),
        [ACCENT, MUTED],
      )
    : { value: ACCENT };
  return {
    layer: [
      {
        data: { values: rows },
        mark: { type: 'line', strokeWidth: 2.5 },
        encoding: { x, y, color, ...HOVER },
      },
      {
        data: { values: targets },
        mark: { type: 'rule', color: GOAL, strokeDash: [5, 4] },
        encoding: { y },
      },
      {
        data: { values: targets },
        mark: { type: 'text', color: GOAL, align: 'left', x: 4, dy: 11 },
        encoding: { y, text: { field: 'label' } },
      },
      ...mark(now, MUTED, todayIsHigher),
      ...mark(then, ACCENT, !todayIsHigher),
    ],
  };
}

function missesChart({ misses }: Advice): JsonObject {
  const series = ['Of missed requests', 'Of missed bytes'];
  const values = misses.flatMap(({ cause, share, byteShare }) =>
    [share, byteShare].map((x, i) => ({
      cause: CAUSES[cause],
      series: series[i],
      x,
      label: percent(x),
    })),
  );
  const encoding = {
    x: { field: 'x', type: 'quantitative', axis: null, scale: { domain: [0, 1.08] } },
    y: {
      field: 'cause',
      type: 'nominal',
      sort: null,
      title: null,
      axis: { labelFontSize: 12, labelLimit: 0 },
    },
    yOffset: { field: 'series', type: 'nominal', sort: null },
  };
  return {
    width: 540,
    height: 42 * misses.length,
    data: { values },
    layer: [
      { mark: 'bar', encoding: { ...encoding, color: colours(series, [MUTED, ACCENT]) } },
      {
        mark: { type: 'text', align: 'left', dx: 5, fontSize: 11 },
        encoding: { ...encoding, text: { field: 'label' } },
      },
    ],
  };
}

function overTimeChart({ overTime: { time, logged, simulated } }: Fit): JsonObject {
  const [unit, seconds] = timeAxisUnit(time[time.length - 1]);
  const times = time.map((at) => at / seconds);
  const x = numericAxis('x', { name: `time (${unit})`, unit: 'number' }, times, { nice: false });
  const y = {
    ...numericAxis('y', { name: 'hitRatio', unit: 'ratio' }, [0.5], { zero: true }),
    title: 'Hit ratio',
  };
  const color = colours(['Logged', 'Simulated'], [PALE, ACCENT]);
  const line = (series: string, ratios: (number | null)[], strokeWidth: number): JsonObject => {
    const values = ratios.flatMap((ratio, i) =>
      ratio === null ? [] : { series, x: times[i], y: ratio, tip: `${series}: ${percent(ratio)}` },
    );
    const mark = { type: 'line', strokeWidth, strokeJoin: 'round' };
    return { data: { values }, mark, encoding: { x, y, color, ...HOVER } };
  };
  // The wider line shows around the other where the two coincide.
  return { height: 200, layer: [line('Logged', logged, 6), line('Simulated', simulated, 1.5)] };
}
