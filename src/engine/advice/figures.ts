import { cdn } from '../models/cdn/index.js';
import type { MeasuredLog } from '../models/cdn/log/measure-log.js';
import type { Series } from '../models/cdn/report.js';
import { studentT95, sum, summarise } from '../statistics/summary.js';
import type { Figures, Fit, Misses } from './advice.js';

export type Metrics = Readonly<Record<string, number>>;

/** What is kept of a run. */
export interface Reading {
  readonly metrics: Metrics;
  /** Half the width of each metric's interval, where it has one. */
  readonly errors: Partial<Metrics>;
  readonly misses: Misses[];
  /** What the real cache did on the same rows; zeros and nulls without a cache status. */
  readonly logged: Pick<Fit, 'hitRatio' | 'byteHitRatio' | 'overTime'>;
}

export const BLOCKS = 10;
const LEAST_BLOCKS = 3;

/** They compare a run with the real cache, which says nothing of a change. */
const OF_THE_FIT = /^(logged|agreement)/;

const RATIOS = {
  hitRatio: ['hits', 'requests'],
  byteHitRatio: ['hitBytes', 'requestedBytes'],
  byteOffload: ['originBytes', 'requestedBytes'],
};

export function readingOf({ metrics: all, details }: MeasuredLog): Reading {
  const metrics = Object.fromEntries(
    Object.entries(all).filter(([name]) => !OF_THE_FIT.test(name)),
  );
  const [requests, bytes] = (['requests', 'bytes'] as const).map((counted) =>
    sum(details.misses.map((cause) => cause[counted])),
  );
  const misses = details.misses
    .filter((cause) => cause.requests > 0)
    .map((one) => ({
      cause: one.cause,
      share: one.requests / requests,
      byteShare: one.bytes / bytes,
    }))
    .sort((a, b) => b.share - a.share);
  const { time, hitRatio, loggedHitRatio = time.map(() => null) } = details.overTime;
  const logged = {
    hitRatio: all.loggedHitRatio ?? 0,
    byteHitRatio: all.loggedByteHitRatio ?? 0,
    overTime: { time: time as number[], logged: loggedHitRatio, simulated: hitRatio },
  };
  return { metrics, errors: errorsOf(metrics, details.overTime, details.costs), misses, logged };
}

/** By the method of batch means: blocks of time stand in for replications. */
function errorsOf(
  metrics: Metrics,
  overTime: Series,
  costs: Partial<Metrics> = {},
): Partial<Metrics> {
  const blocksOf = (name: string): number[] => {
    const blocks = new Array<number>(BLOCKS).fill(0);
    overTime[name].forEach((value, window, { length }) => {
      blocks[Math.floor((window * BLOCKS) / length)] += value ?? 0;
    });
    return blocks;
  };
  if (blocksOf('requests').filter((requests) => requests > 0).length < LEAST_BLOCKS) return {};
  const errorOfSum = (blocks: number[]): number =>
    studentT95(BLOCKS - 1) * (summarise(blocks).stddev ?? 0) * Math.sqrt(BLOCKS);
  const relativeError = (name: string): number =>
    errorOfSum(blocksOf(name)) / sum(blocksOf(name)) || 0;

  const errors: Record<string, number> = {};
  for (const [name, value] of Object.entries(metrics)) {
    if (name.endsWith('OriginRate')) errors[name] = value * relativeError('originBytes');
    else if (name in overTime) errors[name] = value * relativeError(name);
  }
  for (const [name, series] of Object.entries(RATIOS)) {
    const [parts, wholes] = series.map(blocksOf);
    const ratio = sum(parts) / sum(wholes);
    errors[name] =
      errorOfSum(parts.map((part, block) => part - ratio * wholes[block])) / sum(wholes);
  }
  const { originTraffic = 0, originBandwidth = 0 } = costs;
  return {
    ...errors,
    costPerMonth: (originTraffic + originBandwidth) * relativeError('originBytes'),
  };
}

export const isRatio = (metric: string): boolean =>
  cdn.metrics[metric as keyof typeof cdn.metrics].unit === 'ratio';

export function figuresOf({ metrics, errors }: Reading): Figures {
  const entries = Object.entries(metrics).map(([name, mean]) => {
    const error = errors[name];
    if (error === undefined) return [name, { mean, ci95: null }];
    // Only the offload can be below zero, where whole files are fetched for ranges.
    const low = name === 'byteOffload' ? mean - error : Math.max(0, mean - error);
    return [name, { mean, ci95: [low, Math.min(isRatio(name) ? 1 : Infinity, mean + error)] }];
  });
  return Object.fromEntries(entries) as Figures;
}
