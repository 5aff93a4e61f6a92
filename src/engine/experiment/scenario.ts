import { z } from 'zod';
import { refuse } from '../schema/validation.js';

/** The most runs, points times replications, that one experiment may have. */
export const MAX_RUNS = 100_000;

/** The limits of `optimize`. */
const MAX_BUDGET = 2000;
const MAX_VARIED = 12;
const MAX_LISTED = 1000;
const MAX_GOALS = 10;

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

const variedRangeSchema = z
  .strictObject({
    from: quantity,
    to: quantity,
    precision: quantity.optional().describe('The step between the values that may be tried'),
    steps: rangeSchema.shape.steps.optional(),
    scale: z.enum(['linear', 'log']).optional(),
  })
  .superRefine(({ precision, steps, scale }, context) => {
    if (steps !== undefined && precision !== undefined)
      refuse(context, 'steps', 'cannot be combined with precision');
    if (scale === 'log' && steps === undefined) refuse(context, 'scale', 'log needs steps');
  });

const variedSchema = z.union([z.array(z.unknown()).min(1).max(MAX_LISTED), variedRangeSchema], {
  error: 'expected a list of values, or {from, to, precision}',
});

const optimizeSchema = z
  .strictObject({
    minimize: z.string().optional().describe('A metric, or a varied parameter'),
    maximize: z.string().optional(),
    goals: z.array(metricGoalSchema).max(MAX_GOALS).default([]),
    vary: z.record(paramPath, variedSchema).describe('The values that each parameter may take'),
    budget: z.int().min(1).max(MAX_BUDGET).optional().describe('The most points to try'),
  })
  .superRefine(({ minimize, maximize, vary }, context) => {
    if ((minimize === undefined) === (maximize === undefined)) {
      refuse(context, '', 'expected exactly one of minimize and maximize');
    }
    const count = Object.keys(vary).length;
    if (count === 0 || count > MAX_VARIED)
      refuse(context, 'vary', `expected from 1 to ${MAX_VARIED} parameters`);
  });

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
  optimize: optimizeSchema
    .optional()
    .describe('A search for the best combination, in place of sweep and solve'),
});

/** What a scenario sweeps, or what its `optimize` varies. */
export function variedOf({
  sweep,
  optimize,
}: Pick<Scenario, 'sweep' | 'optimize'>): Record<string, unknown[] | VariedRange> {
  return optimize?.vary ?? sweep;
}

export type Scenario = z.output<typeof scenarioSchema>;
export type AxisRange = z.output<typeof rangeSchema>;
export type VariedRange = z.output<typeof variedRangeSchema>;
export type WrittenOptimize = z.output<typeof optimizeSchema>;
export type WrittenGoal = z.output<typeof goalSchema>;
export type WrittenMetricGoal = z.output<z.ZodObject<typeof bounds>>;
