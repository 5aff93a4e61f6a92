import { z } from 'zod';
import { seconds } from '../../core/quantity.js';
import { bolaOptions, followBuffer } from './bola.js';
import { defineRule } from './rule.js';
import { followThroughput, throughputOptions } from './throughput.js';

/** Spiteri, Sitaraman and Sparacio, MMSys 2018. */
export const dynamic = defineRule({
  options: z
    .strictObject({
      name: z.literal('dynamic'),
      threshold: seconds().prefault(10).describe('The buffer above which it may follow BOLA'),
      ...throughputOptions.shape,
      ...bolaOptions.shape,
    })
    .describe('`throughput` while the buffer is low, and `bola` while it is high'),

  create(situation, options) {
    const byThroughput = followThroughput(situation, options);
    const byBuffer = followBuffer(situation, options);
    let followsBuffer = false;
    return {
      choose() {
        const throughputLevel = byThroughput.choose();
        const bufferLevel = byBuffer.choose();
        const { buffer } = situation;
        if (buffer > options.threshold && bufferLevel >= throughputLevel) followsBuffer = true;
        if (buffer < options.threshold && bufferLevel < throughputLevel) followsBuffer = false;
        return followsBuffer ? bufferLevel : throughputLevel;
      },
      replacement: byThroughput.replacement,
    };
  },
});
