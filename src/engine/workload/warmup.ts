import { z } from 'zod';
import { formatValue } from '../core/format.js';
import { InputError } from '../core/input-error.js';
import { parseQuantity } from '../core/units.js';
import type { RequestTrace } from '../core/trace.js';
import type { Warning } from '../core/warning.js';
import { refuse } from '../schema/validation.js';
import { lastPassing } from '../structures/search.js';

/** A number of requests, or a time from the first request. */
export type Warmup = number | { readonly seconds: number };

/** The share of the steady load that a run may lack, because it starts with nobody watching. */
const MAX_SHORTFALL = 0.02;
const SAMPLED_VIEWINGS = 10_000;

const EXPECTED = 'expected a whole number of requests, or a time such as "3h"';

/** The `warmup` parameter. `byDefault` ends its description where the default is no one value. */
export function warmupSchema(byDefault?: string): z.ZodType<Warmup, number | string> {
  const description = 'What is left out of the metrics: a number of requests, or a time such as 3h';
  return z
    .union([z.int().min(0), z.string().max(64)], { error: EXPECTED })
    .transform((written, context): Warmup => {
      if (typeof written === 'number' || /^\d+$/.test(written)) return Number(written);
      const seconds = Number.isNaN(Number(written)) ? parseQuantity(written, 'seconds') : undefined;
      if (seconds !== undefined && seconds >= 0) return { seconds };
      refuse(context, '', `${EXPECTED}, not ${JSON.stringify(written)}`);
      return z.NEVER;
    })
    .describe(byDefault ? `${description}. By default ${byDefault}` : description);
}

/** The part of a run that its metrics speak of: from the end of the warm-up to the last arrival. */
export interface Window {
  readonly firstRow: number;
  /** The rows from there on. */
  readonly rows: number;
  readonly start: number;
  readonly end: number;
  readonly seconds: number;
}

type Rows = Pick<RequestTrace, 'times'> &
  Partial<Pick<RequestTrace, 'sampleRate' | 'sampleShares'>>;

/** Refuses a warm-up that leaves nothing. In a sampled log, a count is of the whole log's rows. */
export function measuredWindow(warmup: Warmup, log: Rows): Window {
  const { times } = log;
  const end = times[times.length - 1];
  const from = (firstRow: number, start: number): Window => {
    return { firstRow, rows: times.length - firstRow, start, end, seconds: end - start };
  };
  if (typeof warmup === 'number') {
    const kept = log.sampleShares?.requests ?? log.sampleRate ?? 1;
    const requests = Math.round(times.length / kept);
    if (warmup >= requests) throw leavesNothing(`${warmup} leaves none of ${requests} requests`);
    const firstRow = Math.min(times.length - 1, Math.floor(warmup * kept));
    return from(firstRow, times[firstRow]);
  }
  const start = times[0] + warmup.seconds;
  if (start > end) {
    const [asked, span] = [warmup.seconds, end - times[0]].map((t) => formatValue(t, 'seconds'));
    throw leavesNothing(`${asked} leaves none of the ${span} of requests`);
  }
  const isEarly = (row: number): boolean => times[row] < start;
  return from(isEarly(0) ? lastPassing(isEarly, 0, times.length - 1) + 1 : 0, start);
}

const leavesNothing = (what: string): InputError =>
  InputError.at('params.warmup', `${what} to measure`);

/** Warns if viewings, which each hold something for `secondsOf` their row, outlast the run's parts. */
export function shortRun(window: Window, secondsOf: (row: number) => number): Warning[] {
  const { start, end, seconds } = window;
  const rows = window.firstRow + window.rows;
  const count = Math.min(rows, SAMPLED_VIEWINGS);
  let [played, lacking] = [0, 0];
  for (let i = 0; i < count; i++) {
    const length = secondsOf(Math.floor((i * rows) / count));
    played += length;
    // At time t, those are missing who would have begun in the `length` − t before the run.
    lacking += (Math.max(0, length - start) ** 2 - Math.max(0, length - end) ** 2) / 2;
  }
  const viewing = played / count;
  if (seconds >= viewing && lacking <= MAX_SHORTFALL * played * seconds) return [];
  const [mean, warm, measured] = [viewing, start, seconds].map((t) => formatValue(t, 'seconds'));
  const message =
    `A viewing lasts ${mean} on average, the warm-up ${warm} and the measured time ${measured}, ` +
    'so the load is not steady, and traffic, cost and blocking may come out too low. ' +
    'Set warmup to a time longer than most viewings, and measure for several times as long.';
  return [{ code: 'short-run', message }];
}
