import { z } from 'zod';
import { fraction, seconds } from '../../core/quantity.js';
import { NONE } from '../../structures/index-list.js';
import { defineRule, fittingLevel, guessedSize, type Rule, type Situation } from './rule.js';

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

export function followThroughput(
  situation: Situation,
  options: z.output<typeof throughputOptions>,
): Rule {
  const { ladder, estimate } = situation;
  const { rates, segmentLength } = ladder;
  const state = { guard: options.guard };
  return {
    choose() {
      let level = fittingLevel(situation, options.safety * estimate.throughput);
      const safeBits = state.guard * (situation.buffer - estimate.latency) * estimate.throughput;
      while (level > 0 && rates[level] * segmentLength > safeBits) level--;
      state.guard = Math.max(options.leastGuard, state.guard * options.guardDecay);
      return level;
    },
    replacement(progress) {
      const { elapsed, remaining, throughput } = progress;
      // A check often falls just then, and rounding must not decide it.
      if (elapsed < options.abandonAfter - 1e-8) return NONE;
      if (elapsed + remaining / throughput <= options.abandonFactor * segmentLength) return NONE;
      const level = fittingLevel(situation, options.safety * throughput);
      return guessedSize(ladder, progress, level) < remaining ? level : NONE;
    },
  };
}

export const throughput = defineRule({
  options: throughputOptions
    .extend({ name: z.literal('throughput') })
    .describe('The highest rendition that the estimated throughput carries'),
  create: followThroughput,
});
