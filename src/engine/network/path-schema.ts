import { z } from 'zod';
import { bitRate, seconds } from '../core/quantity.js';
import { traceRef, type TraceRef } from '../core/trace-ref.js';
import { refuse } from '../schema/validation.js';

const MAX_TRACES = 1000;

/** The lognormal through the two quantiles that Jin and others give: μ = 4.388 in kB/s. */
export const FITTED_BANDWIDTH = {
  median: Math.round(8000 * Math.exp(4.388)),
  spread: 1.436,
  floor: 8000,
};

export type BandwidthTraces = readonly TraceRef<'bandwidth'>[];

/** Where the mean bandwidth of a path comes from. Only the keys that the user wrote are present. */
export type BandwidthSource =
  | number
  | { readonly trace: TraceRef<'bandwidth'> }
  | { readonly traces: BandwidthTraces }
  | { readonly lossRate: number; readonly roundTripTime: number }
  | typeof FITTED_BANDWIDTH;

/** The σ of a lognormal factor, the path's own trace, or traces that lend their shape. */
export type Variability = number | 'trace' | { readonly traces: BandwidthTraces };

const traceList = (): z.ZodType<BandwidthTraces> =>
  z.array(traceRef('bandwidth')).min(1).max(MAX_TRACES);

export const roundTripTimeSchema = (): z.ZodType<number, number | string> =>
  seconds().refine((time) => time >= 1e-6 && time <= 60, 'must be from 1 µs to 60 s');

const FORMS = [['trace'], ['traces'], ['lossRate', 'roundTripTime'], Object.keys(FITTED_BANDWIDTH)];

const describedSource = z
  .strictObject({
    median: bitRate().optional().meta({
      description: 'Median of a lognormal distribution of paths',
      default: FITTED_BANDWIDTH.median,
    }),
    spread: z.number().min(0).max(5).optional().meta({
      description: 'Deviation of the logarithm of bandwidth',
      default: FITTED_BANDWIDTH.spread,
    }),
    floor: bitRate()
      .optional()
      .meta({ description: 'Slower draws are raised to this', default: FITTED_BANDWIDTH.floor }),
    trace: traceRef('bandwidth').optional().describe('A measured path'),
    traces: traceList().optional().describe('Measured paths, dealt to the videos in turn'),
    lossRate: z
      .number()
      .min(1e-12)
      .max(1)
      .optional()
      .describe('Share of packets lost: the bandwidth is what TCP reaches on such a path'),
    roundTripTime: roundTripTimeSchema().optional().describe('Goes with lossRate'),
  })
  .transform((given, context): BandwidthSource => {
    const [key, ...others] = Object.keys(given);
    const form = FORMS.find((keys) => keys.includes(key)) ?? [];
    for (const other of others) {
      if (!form.includes(other)) refuse(context, other, `cannot be combined with ${key}`);
    }
    if (key === undefined || key in FITTED_BANDWIDTH) return { ...FITTED_BANDWIDTH, ...given };
    for (const needed of form) {
      if (!(needed in given)) refuse(context, needed, `is required with ${key}`);
    }
    return given as BandwidthSource;
  });

/** A `bandwidth` parameter. Zero passes here, so that `drawPaths` can refuse it by name. */
export function bandwidthSchema(): z.ZodType<BandwidthSource> {
  // A branch for each type of value lets an error speak of the form that the user meant.
  const rate = bitRate({ allowZero: true });
  const asRate = (written: number | string): number | string => written;
  return z
    .union(
      [
        z.number().transform(asRate).pipe(rate),
        z.string().transform(asRate).pipe(rate),
        describedSource,
      ],
      { error: 'expected a rate, or an object with a distribution, traces or a loss rate' },
    )
    .meta({ unit: 'bit/s' });
}

/** A `variability` parameter. */
export function variabilitySchema(): z.ZodType<Variability> {
  const error = 'expected a lognormal spread, "none", "trace" or an object with traces';
  return z.union(
    [
      z.number().min(0).max(3),
      z.enum(['none', 'trace'], { error }).transform((name) => (name === 'none' ? 0 : name)),
      z.strictObject({
        traces: traceList().describe('Dealt to the paths in turn, and scaled to the mean of each'),
      }),
    ],
    { error },
  );
}

export function isTraced(source: BandwidthSource | undefined): boolean {
  return typeof source === 'object' && ('trace' in source || 'traces' in source);
}
