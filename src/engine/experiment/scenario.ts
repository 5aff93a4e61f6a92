import { z } from 'zod';
import { refuse } from '../schema/validation.js';

/** The most runs, points times replications, that one experiment may have. */
export const MAX_RUNS = 100_000;

const paramPath = z
  .string()
  .max(200)
  .regex(/^[a-z]\w*(\.[a-z\d]\w*)*$/i, 'expected a dotted path into params, like workload.zipf');

const quantity = z.union([z.number(), z.string()], { error: 'expected a number or a quantity' });

const rangeSchema = z.strictObject({
  from: quantity,
  to: quantity,
  steps: z.int().min(2).max(MAX_RUNS).describe('How many values, both ends included'),
  scale: z.enum(['linear', 'log']).default('linear'),
});

const axisSchema = z.union([z.array(z.unknown()).min(1).max(MAX_RUNS), rangeSchema], {
  error: 'expected a list of values, or {from, to, steps, scale}',
});

const bounds = {
  metric: z.string(),
  atLeast: quantity.optional(),
  atMost: quantity.optional(),
};

function checkOneBound({ atLeast, atMost }: WrittenMetricGoal, context: z.RefinementCtx): void {
  if ((atLeast === undefined) !== (atMost === undefined)) return;
  refuse(context, '', 'expected exactly one of atLeast and atMost');
}

export const metricGoalSchema = z.strictObject(bounds).superRefine(checkOneBound);

const goalSchema = z
  .strictObject({
    vary: paramPath.describe('The numeric parameter to search over'),
    between: z.tuple([quantity, quantity]).describe('The least and the greatest value to try'),
    ...bounds,
    precision: quantity.optional().describe('The step between the values that may be tried'),
    want: z.enum(['smallest', 'largest']).default('smallest'),
  })
  .superRefine(checkOneBound);

export const scenarioSchema = z.strictObject({
  name: z.string().trim().min(1).max(200).default('untitled'),
  description: z.string().max(2000).optional(),
  model: z.string().describe('The name of a model'),
  params: z.record(z.string(), z.unknown()).default({}).describe("The model's parameters"),
  sweep: z
    .record(paramPath, axisSchema)
    .default({})
    .describe('Values to try for dotted paths into params; the points are the full product'),
  replications: z.int().min(1).max(MAX_RUNS).default(1).describe('Runs of each point'),
  seed: z.int().min(0).default(1),
  solve: goalSchema.optional().describe('A goal to seek at each point'),
});

export type Scenario = z.output<typeof scenarioSchema>;
export type AxisRange = z.output<typeof rangeSchema>;
export type WrittenGoal = z.output<typeof goalSchema>;
export type WrittenMetricGoal = z.output<z.ZodObject<typeof bounds>>;
