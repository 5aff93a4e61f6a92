import { share } from './summary.js';

const MAX_WINDOWS = 100;

/** Totals of named counters in equal windows of time, for a model's `details.overTime`. */
export class TimeSeries<Counter extends string> {
  /** Seconds. */
  readonly windowLength: number;
  /** For each counter, its total in each window: add to `totals.hits[windowAt(time)]`. */
  readonly totals: Record<Counter, Float64Array>;
  private readonly windows: number;

  constructor(
    private readonly start: number,
    end: number,
    counters: readonly Counter[],
    windows = MAX_WINDOWS,
  ) {
    this.windows = end > start ? windows : 1;
    this.windowLength = end > start ? (end - start) / windows : 1;
    const totals = counters.map((counter) => [counter, new Float64Array(this.windows)]);
    this.totals = Object.fromEntries(totals) as Record<Counter, Float64Array>;
  }

  /** The window that holds `time`, or the nearest one. */
  windowAt(time: number): number {
    const window = Math.floor((time - this.start) / this.windowLength);
    return Math.max(0, Math.min(this.windows - 1, window));
  }

  /** When each window begins. */
  times(): number[] {
    return Array.from({ length: this.windows }, (_, i) => this.start + i * this.windowLength);
  }

  /** `part` over `whole` in each window; null in a window where nothing happened. */
  ratio(part: Counter, whole: Counter): (number | null)[] {
    return Array.from(this.totals[whole], (total, window) =>
      total === 0 ? null : share(this.totals[part][window], total),
    );
  }
}
