import { seconds } from '../core/quantity.js';
import { RateMeter } from '../statistics/rate-meter.js';
import { percentile } from '../statistics/summary.js';

const MAX_INTERVALS = 1_000_000;

/** The `billingInterval` parameter. */
export const billingIntervalSchema = seconds()
  .prefault('5min')
  .describe('Origin traffic is averaged over this time before its 95th percentile is taken');

/** Traffic as a carrier bills it. Intervals are stretched a little, to fill the time evenly. */
export class BilledRate extends RateMeter {
  constructor(start: number, end: number, interval: number) {
    super(start, end, Math.min(MAX_INTERVALS, Math.max(1, Math.round((end - start) / interval))));
  }

  get p95(): number {
    return percentile(this.byWindow().sort(), 0.95);
  }
}
