import { z } from 'zod';
import { Goal } from './pareto.js';

/** The `x` that plots `details.overTime`. */
export const TIME = 'time';

/** The `y` that plots `details.viewing` over time. */
export const BUFFER = 'buffer';

const name = z.string().min(1).max(200);
const scale = z.enum(['linear', 'log']);

export const chartChoicesSchema = z
  .strictObject({
    x: name.describe('A sweep key; "time"; or a metric, for a Pareto front'),
    y: name.describe('A metric, or "solution"; the colour of a heat map'),
    series: name.describe('The sweep key that gets a line or a bar for each value'),
    kind: z.enum(['line', 'bar', 'heatmap', 'pareto']).describe('Chosen from the axes by default'),
    xScale: scale.describe('Logarithmic by default where the sweep is'),
    yScale: scale.describe('Logarithmic by default for probabilities that span decades'),
    xGoal: z.enum(Goal).describe('For a Pareto front, the better end of x'),
    yGoal: z.enum(Goal).describe('For a Pareto front, the better end of y'),
    winner: z.coerce
      .number()
      .int()
      .min(0)
      .describe('The index of the point to ring; the best by y by default'),
  })
  .partial();

export type ChartChoices = z.output<typeof chartChoicesSchema>;

export const CHART_FORMATS = ['svg', 'png', 'vega-lite'] as const;
export type ChartFormat = (typeof CHART_FORMATS)[number];
