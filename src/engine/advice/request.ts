import { z } from 'zod';
import { InputError } from '../core/input-error.js';
import { bitRate } from '../core/quantity.js';
import { traceRef } from '../core/trace-ref.js';
import { sizedDiskSchema } from '../disks/disk.js';
import { parseGoalText, readMetricGoal, type MetricGoal } from '../experiment/metric-goal.js';
import { metricGoalSchema } from '../experiment/scenario.js';
import { SERVERS } from '../http/servers/registry.js';
import { cdn } from '../models/cdn/index.js';
import { fields } from '../models/cdn/params.js';
import { asMeant } from '../schema/as-meant.js';
import { parseInput, refuse } from '../schema/validation.js';
import { warmupSchema } from '../workload/warmup.js';

const MAX_GOALS = 10;
export const MAX_DISKS_EACH = 120;

const goalSchema = z
  .union([z.string().max(200), metricGoalSchema], {
    error: `expected a goal such as 'byteHitRatio>=85%', or {metric, atLeast}`,
  })
  .transform((written, context): MetricGoal => {
    try {
      if (typeof written !== 'string') return readMetricGoal(cdn, written, '');
      const text = /^\s*[\d.]+\s*%\s*$/.test(written) ? `byteHitRatio>=${written}` : written;
      return readMetricGoal(cdn, parseGoalText(text, ''), '');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refuse(context, '', error.issues[0].message);
      return z.NEVER;
    }
  });

const machineSchema = z.strictObject({
  link: bitRate().describe('What one machine can send'),
  disks: z
    .int()
    .min(1)
    .max(MAX_DISKS_EACH)
    .optional()
    .describe('Disks in a machine; by default as many as its link and the space call for'),
  disk: z
    .preprocess((given) => given ?? 'ssd', sizedDiskSchema)
    .describe('The drive: ssd (the default) or hdd, or figures that override one'),
});

/** What to ask of a log. */
export const adviceRequestSchema = z
  .strictObject({
    trace: traceRef('requests').describe('The log'),
    goals: z
      .array(goalSchema)
      .max(MAX_GOALS)
      .default([])
      .describe(`Bounds on the metrics of cdn, such as 'byteHitRatio>=85%'`),
    server: z
      .enum(Object.keys(SERVERS))
      .optional()
      .describe('The cache software; by default the one that the log shows, or else ideal'),
    prices: fields.shape.prices,
    warmup: warmupSchema('a quarter to a half of the log').optional(),
    machine: machineSchema.optional().describe('One machine, to count how many are needed'),
  })
  .superRefine(({ goals, prices }, context) => {
    if (prices || !goals.some(({ metric }) => metric === 'costPerMonth')) return;
    refuse(context, 'prices', 'are required by a goal on costPerMonth');
  });

/** Takes what people type, as a scenario's parameters do. */
export function readAdviceRequest(written: unknown): AdviceRequest {
  const jsonSchema = z.toJSONSchema(adviceRequestSchema, { io: 'input' });
  return parseInput(adviceRequestSchema, asMeant([jsonSchema], written, ''));
}

export type AdviceRequest = z.output<typeof adviceRequestSchema>;
export type WrittenAdviceRequest = z.input<typeof adviceRequestSchema>;
export type Machine = z.output<typeof machineSchema>;
