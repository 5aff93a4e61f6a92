import { RateMeter } from '../statistics/rate-meter.js';
import { sum } from '../statistics/summary.js';
import { TimeSeries } from '../statistics/time-series.js';
import type { Window } from '../workload/warmup.js';

const WINDOWS = 100;
/** A slot for each window of time, and one for what lies outside them. */
const SLOTS = WINDOWS + 1;

/**
 * Measures a run over one window. A total is of the viewers who arrive in the window, followed to
 * their ends, so what one asks for is counted as it arrives, whatever then becomes of it. A level,
 * such as traffic, and the series over time are of all that happens during the window.
 */
export class Meter<Counter extends string, Level extends string = never> {
  /** Add to `counts.hits[slotOf(row, now)]`. */
  readonly counts: Record<Counter, Float64Array>;
  readonly levels: Record<Level, RateMeter>;
  private readonly firstRow: number;
  private readonly start: number;
  private readonly end: number;
  private readonly windowsPerSecond: number;

  /** The series over time may be given another span than the window's. */
  constructor(
    readonly window: Window,
    private readonly counters: readonly Counter[],
    levels: readonly Level[] = [],
    span: Pick<Window, 'start' | 'end'> = window,
  ) {
    this.counts = byName(counters, () => new Float64Array(2 * SLOTS));
    this.levels = byName(levels, () => new RateMeter(window.start, window.end, WINDOWS));
    this.firstRow = window.firstRow;
    this.start = span.start;
    this.end = span.end;
    this.windowsPerSecond = span.end > span.start ? WINDOWS / (span.end - span.start) : 0;
  }

  isMeasured(row: number): boolean {
    return row >= this.firstRow;
  }

  /** Where to count what the viewer of a row does at a time. Those of the warm-up are kept apart. */
  slotOf(row: number, time: number): number {
    const isWithin = time >= this.start && time <= this.end;
    const window = isWithin
      ? Math.min(WINDOWS - 1, ((time - this.start) * this.windowsPerSecond) | 0)
      : WINDOWS;
    return row >= this.firstRow ? window : window + SLOTS;
  }

  totals(): Record<Counter, number> {
    return byName(this.counters, (counter) => sum(this.counts[counter].subarray(0, SLOTS)));
  }

  series(): TimeSeries<Counter> {
    const series = new TimeSeries(this.start, this.end, this.counters, WINDOWS);
    for (const counter of this.counters) {
      const counts = this.counts[counter];
      series.totals[counter] = series.totals[counter].map((_, i) => counts[i] + counts[i + SLOTS]);
    }
    return series;
  }
}

export function byName<Name extends string, Value>(
  names: readonly Name[],
  valueOf: (name: Name) => Value,
): Record<Name, Value> {
  return Object.fromEntries(names.map((name) => [name, valueOf(name)])) as Record<Name, Value>;
}
