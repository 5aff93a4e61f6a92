import { formatValue } from '../../engine/core/format.js';
import { sum } from '../../engine/statistics/summary.js';
import { ColumnBuilder } from '../columns/column-builder.js';
import { sortByTime } from '../../engine/structures/sort-by-time.js';
import { pastLimit } from '../limits.js';
import type { TraceInput } from '../trace-input.js';
import { type BandwidthBuilder, rateOf } from './bandwidth-builder.js';

/** A gap is this many usual steps or more. Gaps matter once they fill this share of the trace. */
const GAP_STEPS = 20;
const GAP_SHARE = 0.02;

/** Rows that each have a time, in any order. */
export class TimedRates {
  private readonly times = new ColumnBuilder();
  private readonly amounts = new ColumnBuilder();
  private readonly latencies = new ColumnBuilder();

  /** An amount is a rate until the next row, or with `areBytes` the bytes since the last. */
  constructor(
    private readonly input: TraceInput,
    private readonly areBytes: boolean,
  ) {}

  add(time: number, amount: number, latency: number): void {
    if (this.times.length > this.input.limits.rows) throw pastLimit(this.input.limits, 'rows');
    this.times.push(time);
    this.amounts.push(amount);
    // A column cannot hold NaN.
    this.latencies.push(Number.isNaN(latency) ? -1 : latency);
  }

  /** This uses the rows up. */
  addTo(stretches: BandwidthBuilder, areDated: boolean): void {
    const columns = [this.times, this.amounts, this.latencies];
    const [times, amounts, latencies] = columns.map((column) => column.finishWide());
    if (sortByTime(times, [amounts, latencies])) this.noteSorting(areDated);
    // To the nanosecond, which takes out the binary noise of the subtraction.
    const steps = times.subarray(1).map((time, row) => Math.round((time - times[row]) * 1e9) / 1e9);
    if (this.areBytes) this.addBytes(stretches, steps, amounts, latencies);
    else steps.forEach((seconds, row) => stretches.add(seconds, amounts[row], latencies[row]));
    this.warnOfGaps(steps);
  }

  /** The bytes of rows with one time all came in the step before it. */
  private addBytes(
    stretches: BandwidthBuilder,
    steps: Float64Array,
    amounts: Float64Array,
    latencies: Float64Array,
  ): void {
    for (let step = steps.length - 1; step > 0; step--) {
      if (steps[step] === 0) amounts[step] += amounts[step + 1];
    }
    steps.forEach((seconds, step) => {
      stretches.add(seconds, rateOf(amounts[step + 1], seconds), latencies[step + 1]);
    });
  }

  private noteSorting(areDated: boolean): void {
    const { report } = this.input;
    report.note({ sortedByTime: true });
    if (areDated) return;
    report.warn(
      'the times go back, and the rows were sorted; if they start again for each session, ' +
        'save each as its own file',
    );
  }

  private warnOfGaps(allSteps: Float64Array): void {
    const steps = allSteps.filter((seconds) => seconds > 0).sort();
    const usual = steps[(steps.length - 1) >> 1];
    const gaps = steps.filter((seconds) => seconds >= GAP_STEPS * usual);
    const share = sum(gaps) / sum(steps);
    if (!(share >= GAP_SHARE)) return;
    const longest = formatValue(gaps[gaps.length - 1], 'seconds');
    const what =
      gaps.length === 1 ? `a gap of ${longest}` : `${gaps.length} gaps of up to ${longest}`;
    this.input.report.warn(
      `the rows have ${what}, where they are usually ${formatValue(usual, 'seconds')} apart. ` +
        `One rate holds across a gap, here for ${formatValue(share, 'ratio')} of the trace; ` +
        'save each session as its own file, or give a duration column',
    );
  }
}
