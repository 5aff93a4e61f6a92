import { z } from 'zod';
import { seconds } from '../../core/quantity.js';
import { bolaOptions, BolaRule } from './bola.js';
import { defineRule, type Progress, type Rule, type Situation } from './rule.js';
import { throughputOptions, ThroughputRule } from './throughput.js';

const dynamicOptions = z.strictObject({
  name: z.literal('dynamic'),
  threshold: seconds().prefault(10).describe('The buffer above which it may follow BOLA'),
  ...throughputOptions.shape,
  ...bolaOptions.shape,
});

class DynamicRule implements Rule {
  private readonly byThroughput: Rule;
  private readonly byBuffer: Rule;
  private followsBuffer = false;

  constructor(
    private readonly situation: Situation,
    private readonly options: z.output<typeof dynamicOptions>,
  ) {
    this.byThroughput = new ThroughputRule(situation, options);
    this.byBuffer = new BolaRule(situation, options);
  }

  choose(): number {
    const throughputLevel = this.byThroughput.choose();
    const bufferLevel = this.byBuffer.choose();
    const excess = this.situation.buffer - this.options.threshold;
    if (excess > 0 && bufferLevel >= throughputLevel) this.followsBuffer = true;
    if (excess < 0 && bufferLevel < throughputLevel) this.followsBuffer = false;
    return this.followsBuffer ? bufferLevel : throughputLevel;
  }

  deadline(download: Progress): number {
    return this.byThroughput.deadline(download);
  }
}

/** Spiteri, Sitaraman and Sparacio, MMSys 2018. */
export const dynamic = defineRule({
  options: dynamicOptions.describe(
    '`throughput` while the buffer is low, and `bola` while it is high',
  ),
  create: (situation, options) => new DynamicRule(situation, options),
});
