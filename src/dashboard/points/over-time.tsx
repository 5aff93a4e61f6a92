import type { VNode } from 'preact';
import { Chart } from '../charts/chart.js';
import { lineSpec, type Lines } from '../charts/line-spec.js';

export type Values = readonly (number | null)[];

const TIME_UNITS = { days: 86_400, hours: 3600, minutes: 60 };

interface Props extends Pick<Lines, 'y' | 'stepped' | 'overlapping'> {
  readonly label: string;
  readonly time: Values;
  /** Each line's values, under its name. */
  readonly lines: Record<string, Values>;
}

/** Lines over the time since the first value. */
export function OverTime({ label, time, lines, ...style }: Props): VNode {
  const since = time.map((at) => Number(at) - Number(time[0]));
  const [unit, seconds] = Object.entries(TIME_UNITS).find(
    ([, length]) => Number(since.at(-1)) > 3 * length,
  ) ?? ['seconds', 1];
  const marks = Object.entries(lines).flatMap(([series, values]) =>
    values.flatMap((value, at) =>
      value === null ? [] : { x: since[at] / seconds, y: value, series },
    ),
  );
  const x = { title: `Time (${unit})`, unit: 'number' };
  return <Chart label={label} spec={lineSpec({ ...style, x, marks, height: 220 })} />;
}

export function HitsOverTime({
  time,
  logged,
  simulated,
}: Record<'time' | 'logged' | 'simulated', Values>): VNode {
  return (
    <OverTime
      label="logged and simulated hits"
      time={time}
      y={{ title: 'Hit ratio', unit: 'ratio', zero: true }}
      overlapping={logged.length > 0}
      lines={{ Logged: logged, Simulated: simulated }}
    />
  );
}
