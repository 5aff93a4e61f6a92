import { z } from 'zod';
import { utilitiesOf } from '../ladder.js';
import { defineRule, fittingRate, highestSmaller, levelWithin, remainingRate } from './rule.js';
import type { Progress, Rule, Situation } from './rule.js';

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

/** Utility is concave in the rate, so scores rise to one peak, and a search stops when they fall. */
export class BolaRule implements Rule {
  private readonly rates: Float64Array;
  private readonly utilities: Float64Array; // υ
  private scale = 0; // V
  private previous = 0;

  constructor(
    private readonly situation: Situation,
    private readonly options: z.output<typeof bolaOptions>,
  ) {
    this.rates = situation.ladder.rates;
    this.utilities = utilitiesOf(this.rates);
  }

  choose(): number {
    const { situation, options, rates, previous } = this;
    const { ladder, estimate, buffer, fetched, toCome, maxBuffer } = situation;
    const top = rates.length - 1;
    const segments = Math.max(options.leastSegments, Math.min(fetched, toCome) / 2);
    const target = Math.min(maxBuffer, ladder.segmentLength * segments);
    this.scale = (target - ladder.segmentLength) / (this.utilities[top] + options.stallWeight);
    const best = this.bestUpTo(top, buffer);
    if (best <= previous) return (this.previous = best);
    const fitting = levelWithin(rates, fittingRate(situation, estimate.throughput));
    return (this.previous = Math.min(best, Math.max(previous, fitting + 1)));
  }

  deadline(download: Progress): number {
    const { rates } = this;
    const rest = remainingRate(rates, download);
    const aim = this.aimOf(download.level);
    // The buffer below which some smaller level scores better than what remains.
    let critical = -Infinity;
    for (let level = highestSmaller(rates, download); level >= 0; level--) {
      const buffer = (this.aimOf(level) * rest - aim * rates[level]) / (rest - rates[level]);
      if (buffer < critical) break;
      critical = buffer;
    }
    return critical > 0 ? download.emptyAt - critical : Infinity;
  }

  onAbandon(download: Progress, time: number): void {
    const buffer = Math.max(0, download.emptyAt - time);
    this.previous = this.bestUpTo(highestSmaller(this.rates, download), buffer);
  }

  /** V (υ + γp). A level scores this less the buffer, over its rate. */
  private aimOf(level: number): number {
    return this.scale * (this.utilities[level] + this.options.stallWeight);
  }

  private bestUpTo(top: number, buffer: number): number {
    let level = Math.min(top, this.previous);
    while (level < top && this.beatsLower(level + 1, buffer)) level++;
    while (level > 0 && !this.beatsLower(level, buffer)) level--;
    return level;
  }

  private beatsLower(level: number, buffer: number): boolean {
    const { rates } = this;
    const gain = this.aimOf(level) - buffer;
    return gain * rates[level - 1] > (this.aimOf(level - 1) - buffer) * rates[level];
  }
}

/** Spiteri, Urgaonkar and Sitaraman, INFOCOM 2016, with the limit on steps up of BOLA-U. */
export const bola = defineRule({
  options: bolaOptions
    .extend({ name: z.literal('bola') })
    .describe('The fuller the buffer, the higher the rendition'),
  create: (situation, options) => new BolaRule(situation, options),
});
