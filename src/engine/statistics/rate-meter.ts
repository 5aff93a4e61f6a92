import { mean, share } from './summary.js';

/** Adds up rates that each hold for a while, and gives their mean in equal windows of time. */
export class RateMeter {
  /** The change at the start of each window, and what parts of a window add to its mean. */
  private readonly steps: Float64Array;
  private readonly parts: Float64Array;
  private readonly windowsPerSecond: number;

  constructor(
    private readonly start: number,
    private readonly end: number,
    private readonly windows: number,
  ) {
    this.steps = new Float64Array(windows + 1);
    this.parts = new Float64Array(windows + 1);
    this.windowsPerSecond = windows / (end - start);
  }

  get mean(): number {
    return mean(this.byWindow());
  }

  /** Takes constant time. What lies outside the meter's span is left out. */
  add(rate: number, from: number, to: number): void {
    const { start, end, windows, steps, parts } = this;
    if (to <= start || from >= end || end === start) return;
    const first = from > start ? (from - start) * this.windowsPerSecond : 0;
    const last = to >= end ? windows : (to - start) * this.windowsPerSecond;
    const firstWindow = first | 0;
    const lastWindow = last | 0;
    if (firstWindow === lastWindow) {
      parts[firstWindow] += rate * (last - first);
      return;
    }
    parts[firstWindow] += rate * (firstWindow + 1 - first);
    parts[lastWindow] += rate * (last - lastWindow);
    steps[firstWindow + 1] += rate;
    steps[lastWindow] -= rate;
  }

  /** Adds an amount that comes evenly from one time to another, or at one moment. */
  spread(amount: number, from: number, to: number): void {
    const { start, end, windowsPerSecond } = this;
    if (to - from > 1e-6 * to) return this.add(amount / (to - from), from, to);
    if (from < start || from >= end) return;
    this.parts[Math.floor((from - start) * windowsPerSecond)] += amount * windowsPerSecond;
  }

  /** This level over another in each window. */
  over(whole: RateMeter): number[] {
    const wholes = whole.byWindow();
    return Array.from(this.byWindow(), (level, window) => share(level, wholes[window]));
  }

  /** An amount that takes no time. Outside the meter's span, it counts in the nearest window. */
  addAt(amount: number, time: number): void {
    const { start, end, windows } = this;
    if (end === start) return;
    const perSecond = windows / (end - start);
    const window = Math.max(0, Math.min(windows - 1, Math.floor((time - start) * perSecond)));
    this.parts[window] += amount * perSecond;
  }

  byWindow(): Float64Array {
    let level = 0;
    // Steps that should cancel can leave a rounding error below zero.
    return this.parts
      .subarray(0, this.windows)
      .map((part, window) => Math.max(0, (level += this.steps[window]) + part));
  }
}
