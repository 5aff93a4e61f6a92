import { z } from 'zod';
import { formatValue } from '../core/format.js';
import { InputError, LimitError } from '../core/input-error.js';
import { fraction, seconds } from '../core/quantity.js';
import type { Random } from '../core/random.js';
import { drawArrivals, timeSpan, type Arrivals } from './requests.js';
import type { SyntheticWorkload } from './workload.js';

/** Some seconds of work. */
const MAX_SWAPS = 2e8;
/** Newton's method takes two or three, and bisection at a trough of zero up to these. */
const MAX_STEPS = 100;

const dailyCycleSchema = z.strictObject({
  amplitude: fraction().default(0.5).describe('How far the rate swings about its mean, as a share'),
  peakAt: seconds({ allowZero: true })
    .prefault('20h')
    .describe('When the rate is highest, from the first request'),
  period: seconds()
    .refine((period) => period >= 1, 'must be at least 1s')
    .prefault('1d')
    .describe('The length of the cycle'),
});

const flashCrowdSchema = z.strictObject({
  at: seconds({ allowZero: true }).describe('When it begins, from the first request'),
  duration: seconds().describe('How long it lasts'),
  arrivalRate: z.number().min(1e-9).max(1e9).describe('Its requests a second, on top of the rest'),
  video: z
    .int()
    .min(0)
    .optional()
    .describe('The video that it wants, by its place in the catalogue from 0; by default the last'),
});

const driftSchema = z.strictObject({
  halfLife: seconds().describe('The time in which half of the videos trade their rank for another'),
});

/** The parameters that make a synthetic workload change over time. */
export const shiftFields = {
  dailyCycle: dailyCycleSchema.optional().describe('The arrival rate follows a cosine'),
  flashCrowd: flashCrowdSchema.optional().describe('A burst of requests for one video'),
  drift: driftSchema.optional().describe('Videos rise and fall in popularity'),
};

export type Shifts = z.output<z.ZodObject<typeof shiftFields>>;

/** As `drawArrivals`, and the same without shifts. A flash crowd counts towards `requests`. */
export function drawShiftingArrivals(
  popularity: ArrayLike<number>,
  workload: Pick<SyntheticWorkload, 'requests' | 'arrivalRate'>,
  { dailyCycle, flashCrowd, drift }: Shifts,
  random: Random,
): Arrivals {
  const arrivals = drawArrivals(popularity, workload, random);
  if (dailyCycle) followCycle(arrivals, dailyCycle);
  if (drift) tradeRanks(arrivals, drift.halfLife, random.stream('drift'));
  return flashCrowd ? withCrowd(arrivals, flashCrowd, random.stream('crowd')) : arrivals;
}

/** Moves each request to the time by which the cycle has brought as many as the steady rate had. */
function followCycle(
  { times }: Arrivals,
  { amplitude, peakAt, period }: z.output<typeof dailyCycleSchema>,
): void {
  const speed = (2 * Math.PI) / period;
  const mostLead = (2 * amplitude) / speed;
  const level = (time: number): number => 1 + amplitude * Math.cos(speed * (time - peakAt));
  // The integral of the level, in a form that stays accurate early in a long period.
  const steadyTime = (time: number): number =>
    time + mostLead * Math.sin((speed * time) / 2) * Math.cos(speed * (time / 2 - peakAt));
  for (let row = 1; row < times.length; row++) {
    const wanted = times[row];
    let low = times[row - 1];
    let high = Math.max(low, wanted + mostLead);
    let time = low;
    for (let step = 0; step < MAX_STEPS; step++) {
      const excess = steadyTime(time) - wanted;
      if (Math.abs(excess) <= 1e-12 * Math.max(time, wanted)) break;
      if (excess > 0) high = time;
      else low = time;
      const next = time - excess / level(time);
      time = next > low && next < high ? next : (low + high) / 2;
    }
    times[row] = time;
  }
}

/** Pairs of videos swap ranks at a steady pace, so the popularity curve keeps its shape. */
function tradeRanks(arrivals: Arrivals, halfLife: number, random: Random): void {
  const { objectCount, objects, times } = arrivals;
  const swapsPerHalfLife = (objectCount * Math.LN2) / 2;
  const shortest = (timeSpan(arrivals) * swapsPerHalfLife) / MAX_SWAPS;
  if (halfLife < shortest) {
    const message = `must be at least ${formatValue(shortest, 'seconds')} for a run of this size`;
    throw LimitError.at('params.drift.halfLife', message);
  }
  const holders = new Int32Array(objectCount).map((_, rank) => rank);
  for (let row = 0, swaps = 0; row < objects.length; row++) {
    for (; swaps + 1 <= (times[row] / halfLife) * swapsPerHalfLife; swaps++) {
      const [one, other] = [random.below(objectCount), random.below(objectCount)];
      [holders[one], holders[other]] = [holders[other], holders[one]];
    }
    objects[row] = holders[objects[row]];
  }
}

function withCrowd(
  usual: Arrivals,
  { at, duration, arrivalRate, video = usual.objectCount - 1 }: z.output<typeof flashCrowdSchema>,
  random: Random,
): Arrivals {
  if (at >= timeSpan(usual)) {
    const last = formatValue(timeSpan(usual), 'seconds');
    throw InputError.at('params.flashCrowd.at', `must be before the last request, at ${last}`);
  }
  const objects = new Int32Array(usual.objects.length).fill(video);
  const times = new Float64Array(objects.length);
  let crowdTime = at + random.exponential(1 / arrivalRate);
  for (let row = 0, usualRow = 0; row < objects.length; row++) {
    if (crowdTime < Math.min(at + duration, usual.times[usualRow])) {
      times[row] = crowdTime;
      crowdTime += random.exponential(1 / arrivalRate);
    } else {
      objects[row] = usual.objects[usualRow];
      times[row] = usual.times[usualRow++];
    }
  }
  return { objectCount: usual.objectCount, objects, times };
}
