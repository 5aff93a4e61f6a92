import { isRecord } from '../../engine/core/json.js';
import type { Format } from '../format.js';
import { optionScale } from '../text/header.js';
import { forEachJsonValue, jsonHead } from '../text/json-items.js';
import { BandwidthBuilder, isAmount } from './bandwidth-builder.js';

const KILOBITS = 1000;

function numberIn(value: unknown): number {
  return typeof value === 'number' || (typeof value === 'string' && value) ? Number(value) : NaN;
}

/** Sabre's network file. */
export const sabre: Format = {
  options: ['unit', 'encoding'],
  detect: (input) => jsonHead(input).includes('"bandwidth_kbps"'),
  async read(input) {
    optionScale(input.options, 'bit/s', KILOBITS);
    const stretches = new BandwidthBuilder(input);
    await forEachJsonValue(input, (value) => {
      const period = isRecord(value) ? value : {};
      const seconds = numberIn(period.duration_ms) / 1000;
      const rate = numberIn(period.bandwidth_kbps) * KILOBITS;
      if (!isAmount(seconds) || !isAmount(rate)) {
        return 'expected duration_ms and bandwidth_kbps of zero or more';
      }
      stretches.add(seconds, rate, numberIn(period.latency_ms) / 1000);
      return undefined;
    });
    return stretches.finish();
  },
};
