import { z } from 'zod';
import { fraction, seconds } from '../../core/quantity.js';
import { defineRule, fittingRate, highestSmaller, levelWithin } from './rule.js';
import type { Progress, Rule, Situation } from './rule.js';

export const throughputOptions = z.strictObject({
  safety: fraction().default(0.9).describe('The share of the estimated throughput to use'),
  guard: fraction()
    .default(0.9)
    .describe('At first, the share of the buffer that one download may be expected to take'),
  guardDecay: fraction().default(0.9).describe('What each choice multiplies that share by'),
  leastGuard: fraction().default(0.5).describe('Where that share stops falling'),
  abandonAfter: seconds({ allowZero: true })
    .prefault(0.5)
    .describe('No download is abandoned sooner'),
  abandonFactor: z
    .number()
    .min(0)
    .default(1.8)
    .describe('A download is abandoned if it looks like taking this many segment lengths'),
});

export class ThroughputRule implements Rule {
  private guard: number;

  constructor(
    private readonly situation: Situation,
    private readonly options: z.output<typeof throughputOptions>,
  ) {
    this.guard = options.guard;
  }

  choose(): number {
    const { situation, options } = this;
    const { ladder, estimate, buffer } = situation;
    const fitting = fittingRate(situation, options.safety * estimate.throughput);
    const safeBits = this.guard * (buffer - estimate.latency) * estimate.throughput;
    this.guard = Math.max(options.leastGuard, this.guard * options.guardDecay);
    return levelWithin(ladder.rates, Math.min(fitting, safeBits / ladder.segmentLength));
  }

  deadline(download: Progress): number {
    const { situation, options } = this;
    const { rates, segmentLength } = situation.ladder;
    const { size, received, requestedAt, firstBitAt } = download;
    const allowed = options.abandonFactor * segmentLength - (firstBitAt - requestedAt);
    if (allowed * download.leastRate >= size) return Infinity;
    const smaller = highestSmaller(rates, download);
    if (smaller < 0) return Infinity;
    // The seconds after the first bit at which it looks too slow, and at which no larger level fits.
    const tooSlow = (allowed * received) / size;
    const unfit = fittingRate(situation, options.safety * received) / rates[smaller + 1];
    // A check often falls just at `abandonAfter`, and rounding must not decide it.
    const earliest = requestedAt + options.abandonAfter - 1e-8;
    return Math.max(earliest, firstBitAt + Math.max(tooSlow, unfit));
  }
}

export const throughput = defineRule({
  options: throughputOptions
    .extend({ name: z.literal('throughput') })
    .describe('The highest rendition that the estimated throughput carries'),
  create: (situation, options) => new ThroughputRule(situation, options),
});
