import { formatValue } from '../core/format.js';
import { LimitError } from '../core/input-error.js';
import type { Random } from '../core/random.js';
import { sum } from '../statistics/summary.js';
import { WeightedSampler } from '../structures/weighted-sampler.js';
import { expectedServed } from './binomial.js';
import { Matching, type Pool } from './matching.js';

/** How many of some simultaneous requests are served, on average. */
export type ServedCurve = (requests: number) => number;

/** The paper's number. A large array needs fewer, as each trial then has more requests. */
const MAX_TRIALS = 1000;
const REQUESTS_OF_ALL_TRIALS = 1_500_000;
const MAX_TRIAL_REQUESTS = 20_000_000;
/** A longer curve is measured at this many counts, and is straight between them. */
const MAX_STEPS = 2000;

/** A closed form where no video is in two pools; else measured, for up to `maxRequests`. */
export function servedCurve(
  groups: readonly Pool[],
  popularity: Float64Array,
  maxRequests: number,
  random: Random,
): ServedCurve {
  const pools = mergeAlike(groups);
  if (sum(pools.map((pool) => pool.videos.length)) > popularity.length) {
    return measuredCurve(pools, popularity, maxRequests, random);
  }
  const shares = pools.map((pool) => sum(pool.videos.map((video) => popularity[video])));
  return (requests) =>
    sum(pools.map((pool, i) => expectedServed(requests, shares[i], pool.capacity)));
}

function mergeAlike(groups: readonly Pool[]): Pool[] {
  const pools = new Map<string, Pool>();
  for (const { videos, capacity } of groups) {
    const key = videos.toSorted((a, b) => a - b).join();
    pools.set(key, { videos, capacity: capacity + (pools.get(key)?.capacity ?? 0) });
  }
  return [...pools.values()];
}

function measuredCurve(
  pools: readonly Pool[],
  popularity: Float64Array,
  maxRequests: number,
  random: Random,
): ServedCurve {
  if (maxRequests > MAX_TRIAL_REQUESTS) {
    const most = formatValue(MAX_TRIAL_REQUESTS);
    throw LimitError.at('params.disks', `groups that share videos take at most ${most} requests`);
  }
  const trials = Math.min(MAX_TRIALS, Math.ceil(REQUESTS_OF_ALL_TRIALS / maxRequests));
  const stride = Math.ceil(maxRequests / MAX_STEPS);
  const served = new Float64Array(Math.floor(maxRequests / stride) + 2);
  const matching = new Matching(pools, popularity.length);
  const sampler = new WeightedSampler(popularity);
  const waiting = new Int32Array(popularity.length);
  const drawn = new Int32Array(stride);
  for (let trial = 0; trial < trials; trial++) {
    const choices = random.stream(trial);
    matching.clear();
    for (let step = 1, seated = 0; step < served.length; step++) {
      for (let i = 0; i < stride; i++) waiting[(drawn[i] = sampler.draw(choices))]++;
      for (const video of drawn) {
        seated += matching.seat(video, waiting[video]);
        waiting[video] = 0;
      }
      served[step] += seated;
    }
  }
  return (requests) => {
    const step = Math.floor(requests / stride);
    const rise = (served[step + 1] - served[step]) * (requests / stride - step);
    return (served[step] + rise) / trials;
  };
}
