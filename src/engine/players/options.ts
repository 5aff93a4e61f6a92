import { z } from 'zod';
import { bytes, seconds } from '../core/quantity.js';
import { namedChoice } from '../schema/named-choice.js';
import { estimatorSchema } from './estimate.js';
import * as all from './rules/all.js';
import type { Rule, RuleDefinition, Situation } from './rules/rule.js';

const RULES: RuleDefinition[] = Object.values(all);

/** The `player` parameter. */
export const playerSchema = z.strictObject({
  rule: namedChoice(RULES.map(({ options }) => options))
    .prefault('dynamic')
    .describe('How it chooses the rendition of each segment'),
  abandon: z.boolean().default(true).describe('Whether it gives up a download that is too slow'),
  maxBuffer: seconds().prefault(25).describe('The most playing time that it fetches ahead'),
  estimator: estimatorSchema.prefault('exponential').describe('How it judges its path'),
  checkInterval: seconds()
    .refine((time) => time >= 0.001, 'must be at least 1 ms')
    .prefault('50ms')
    .describe('It thinks of abandoning only when this long has passed'),
  checkBytes: bytes()
    .refine((size) => size >= 100, 'must be at least 100 bytes')
    .prefault(1500)
    .describe('And when this much more has come'),
  liveSegments: z
    .int()
    .min(1)
    .max(1000)
    .default(3)
    .describe('It joins a live channel this many segments from the end of the playlist'),
});

export type PlayerOptions = z.output<typeof playerSchema>;

export function createRule(choice: PlayerOptions['rule'], situation: Situation): Rule {
  const rule = RULES.find(({ options }) => options.shape.name.value === choice.name);
  if (!rule) throw new Error(`"${choice.name}" is not registered`);
  return rule.create(situation, choice);
}
