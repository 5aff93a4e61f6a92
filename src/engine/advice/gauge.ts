import type { RequestTrace } from '../core/trace.js';
import type { MeasuredLog } from '../models/cdn/log/measure-log.js';
import { samplingError } from '../models/cdn/log/run-log.js';
import { firstRun, type Bench, type Terms } from './bench.js';
import { isRatio, readingOf, type Reading } from './figures.js';
import type { Settings } from './settings.js';

const keyOf = (isWhole: boolean, hasSamplingError: boolean, settings: Settings): string =>
  JSON.stringify([isWhole, hasSamplingError, settings]);

/** Measures settings under fixed terms: quickly on the bench's sample, or exactly on the whole log. */
export class Gauge {
  private readonly known = new Map<string, Reading>();
  /** One set-up as the sample and as the whole log measured it. */
  private calibration?: { sample: Reading; whole: Reading };

  constructor(
    readonly bench: Bench,
    readonly terms: Terms,
  ) {}

  /** The sample's reading, corrected by how wrong it was at the last `calibrate`. */
  estimate(settings: Settings): Reading {
    const reading = this.read(this.bench.sample, settings);
    if (!this.calibration || !this.bench.isSampled) return reading;
    const { sample, whole } = this.calibration;
    const corrected = Object.entries(reading.metrics).map(([name, value]) => {
      const [was, should] = [sample.metrics[name], whole.metrics[name]];
      // A ratio is corrected by what it leaves, so that it cannot pass 1.
      const [origin, least] = isRatio(name) ? [1, name === 'byteOffload' ? -Infinity : 0] : [0, 0];
      const factor = (should - origin) / (was - origin);
      return [
        name,
        Number.isFinite(factor) ? Math.max(least, origin + (value - origin) * factor) : value,
      ];
    });
    return { ...reading, metrics: Object.fromEntries(corrected) as Reading['metrics'] };
  }

  exact(settings: Settings): Reading {
    return this.read(this.bench.whole, settings, true);
  }

  /** Each row's `Outcome` on the whole log. The reading is kept, which may spare `exact` a run. */
  outcomes(settings: Settings): Uint8Array {
    const measured = this.bench.measure(this.bench.whole, settings, this.terms);
    this.known.set(keyOf(true, false, settings), readingOf(measured));
    return measured.played.outcomes;
  }

  calibrate(settings: Settings): void {
    this.calibration = {
      sample: this.read(this.bench.sample, settings),
      whole: this.exact(settings),
    };
  }

  private read(log: RequestTrace, settings: Settings, exactly = false): Reading {
    // Only a log that was sampled as it was read has more to its error, which takes more runs.
    const needsMore = exactly && log.sampleRate < 1;
    const key = keyOf(log === this.bench.whole, needsMore, settings);
    let reading = this.known.get(key);
    if (!reading) {
      const measured = this.bench.measure(log, settings, this.terms);
      reading = readingOf(measured);
      if (needsMore) reading = this.withSamplingError(reading, settings, measured);
      this.known.set(key, reading);
    }
    return reading;
  }

  private withSamplingError(reading: Reading, settings: Settings, measured: MeasuredLog): Reading {
    const { intervals = {} } = samplingError(
      this.bench.setupOf(settings, this.terms),
      measured,
      firstRun(),
    );
    const errors = { ...reading.errors };
    for (const [name, interval] of Object.entries({
      byteOffload: intervals.byteHitRatio,
      ...intervals,
    })) {
      if (interval) errors[name] = Math.hypot(errors[name] ?? 0, (interval[1] - interval[0]) / 2);
    }
    return { ...reading, errors };
  }
}
