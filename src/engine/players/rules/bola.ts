import { z } from 'zod';
import { NONE } from '../../structures/index-list.js';
import { defineRule, fittingLevel, guessedSize, type Rule, type Situation } from './rule.js';

export const bolaOptions = z.strictObject({
  // Below 1, an empty buffer would not call for the lowest level.
  stallWeight: z
    .number()
    .min(1)
    .max(1000)
    .default(5)
    .describe('γp: how much avoiding stalls weighs against quality'),
  leastSegments: z
    .number()
    .min(1)
    .default(3)
    .describe('The buffer, in segments, that it aims for near the start and the end'),
});

export function followBuffer(
  situation: Situation,
  { stallWeight, leastSegments }: z.output<typeof bolaOptions>,
): Rule {
  const { ladder, estimate } = situation;
  const { rates, segmentLength } = ladder;
  const worths = rates.map((rate) => Math.log(rate / rates[0]) + stallWeight); // υ + γp
  const state = { previous: 0, scale: 0 }; // V
  return {
    choose() {
      const { buffer, fetched, toCome, maxBuffer } = situation;
      const segments = Math.max(leastSegments, Math.min(fetched, toCome) / 2);
      const target = Math.min(maxBuffer, segmentLength * segments);
      state.scale = (target - segmentLength) / worths[rates.length - 1];
      let best = 0;
      let bestScore = -Infinity;
      for (let level = 0; level < rates.length; level++) {
        const score = (state.scale * worths[level] - buffer) / rates[level];
        if (score <= bestScore) continue;
        best = level;
        bestScore = score;
      }
      if (best > state.previous) {
        const fitting = fittingLevel(situation, estimate.throughput);
        if (best > fitting) best = Math.max(state.previous, fitting + 1);
      }
      return (state.previous = best);
    },
    replacement(progress) {
      const { remaining, buffer } = progress;
      let best = NONE;
      let bestScore = (state.scale * worths[progress.level] - buffer) / remaining;
      for (let level = 0; bestScore >= 0 && level < progress.level; level++) {
        const size = guessedSize(ladder, progress, level);
        if (size >= remaining) break;
        const score = (state.scale * worths[level] - buffer) / size;
        if (score <= bestScore) continue;
        best = level;
        bestScore = score;
      }
      return best;
    },
    onAbandon(replacement) {
      state.previous = replacement;
    },
  };
}

/** Spiteri, Urgaonkar and Sitaraman, INFOCOM 2016, with the limit on steps up of BOLA-U. */
export const bola = defineRule({
  options: bolaOptions
    .extend({ name: z.literal('bola') })
    .describe('The fuller the buffer, the higher the rendition'),
  create: followBuffer,
});
