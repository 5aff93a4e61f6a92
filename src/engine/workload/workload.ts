import { z } from 'zod';
import { traceRef, type TraceRef } from '../core/trace-ref.js';
import { refuse } from '../schema/validation.js';
import { DECIDED_BY_TRACE } from './checks.js';

const MAX_OBJECTS = 50_000_000;
const MAX_REQUESTS = 200_000_000;

export interface SyntheticWorkload {
  readonly trace?: undefined;
  readonly objects: number;
  readonly zipf: number;
  readonly requests: number;
  /** Requests a second. */
  readonly arrivalRate: number;
}

export interface LoggedWorkload {
  readonly trace: TraceRef<'requests'>;
  /** Take only this many from the start of the log. */
  readonly requests?: number;
  /** Stretch the log's time to this mean rate. */
  readonly arrivalRate?: number;
}

/** A default `arrivalRate` may be left out by a model that derives it from its other parameters. */
type WorkloadDefaults = Omit<SyntheticWorkload, 'arrivalRate'> & { arrivalRate?: number };

/** The `workload` parameter: a request log, or a synthetic one with the model's own defaults. */
export function workloadSchema<Defaults extends WorkloadDefaults>(
  defaults: Defaults,
): z.ZodType<(Defaults & Partial<SyntheticWorkload>) | LoggedWorkload> {
  // Defaults are filled in last and only documented on the fields, since a log takes none of them.
  const field = (
    schema: z.ZodNumber,
    key: keyof WorkloadDefaults,
    description: string,
  ): z.ZodOptional<z.ZodNumber> => schema.optional().meta({ description, default: defaults[key] });
  return z
    .strictObject({
      trace: traceRef('requests').optional().describe('A request log, in place of a synthetic one'),
      objects: field(z.int().min(1).max(MAX_OBJECTS), 'objects', 'Objects in the catalogue'),
      zipf: field(z.number().min(0).max(10), 'zipf', 'Zipf exponent of popularity; 0 is uniform'),
      requests: field(
        z.int().min(1).max(MAX_REQUESTS),
        'requests',
        'Requests to draw, warm-up included; with a log, how many to take from its start',
      ),
      arrivalRate: field(
        z.number().min(1e-9).max(1e9),
        'arrivalRate',
        'Poisson arrivals a second; with a log, the mean rate to stretch its times to',
      ),
    })
    .transform((given, context) => {
      if (!given.trace) return { ...defaults, ...given, trace: undefined };
      for (const key of ['objects', 'zipf'] as const) {
        if (key in given) refuse(context, key, DECIDED_BY_TRACE);
      }
      return { ...given, trace: given.trace };
    })
    .prefault({})
    .describe('The requests: an uploaded log, or synthetic ones');
}
