import { z } from 'zod';
import type { InputIssue } from './input-error.js';
import { seconds } from './quantity.js';
import type { Random } from './random.js';
import type { Review } from '../schema/review.js';
import { refuse } from '../schema/validation.js';

const MAX_FAILURES = 1000;

/** An outage of some of a group of like units, such as proxies or disks. */
export interface Failure {
  readonly at: number;
  readonly duration?: number;
  readonly count?: number;
  /** Numbered from 1. */
  readonly ids?: readonly number[];
  readonly losesData: boolean;
}

/** A `failures` parameter. `units` names what fails, in the plural. Check with `failureIssues`. */
export function failuresSchema(units: string): z.ZodType<Failure[]> {
  const failure = z
    .strictObject({
      at: seconds({ allowZero: true }).describe('When they fail, from the first request'),
      duration: seconds().optional().describe('How long until they recover; unset is for ever'),
      count: z
        .int()
        .min(1)
        .optional()
        .meta({ description: `How many of the working ${units} fail, at random`, default: 1 }),
      ids: z
        .array(z.int().min(1))
        .min(1)
        .optional()
        .describe(`In place of count: which ${units} fail, numbered from 1`),
      losesData: z.boolean().default(false).describe('Whether they come back empty'),
    })
    .superRefine(({ count, ids, duration, losesData }, context) => {
      if (count !== undefined && ids) refuse(context, 'count', 'cannot be combined with ids');
      if (ids && new Set(ids).size < ids.length) refuse(context, 'ids', 'must all differ');
      if (losesData && duration === undefined) {
        refuse(context, 'losesData', `needs a duration, or the ${units} never come back`);
      }
    });
  return z.array(failure).max(MAX_FAILURES).default([]).describe(`Timed failures of ${units}`);
}

/** The units that can fail. */
export interface Fleet {
  readonly size: number;
  /** How many are down for the whole run, beside the timed failures. */
  readonly alwaysDown?: number;
}

export const failureSize = ({ ids, count = 1 }: Failure): number => ids?.length ?? count;

interface ProxyFailures {
  readonly proxies: number;
  readonly failedProxies: number;
  readonly failures: readonly Failure[];
}

/** The failures of a cluster's proxies. Check them with `checkProxyFailures`. */
export const proxyFailureFields = {
  failedProxies: z.int().min(0).default(0).describe('Proxies that are down for the whole run'),
  failures: failuresSchema('proxies'),
};

export function checkProxyFailures({
  params: { proxies, failedProxies, failures },
  report,
}: Pick<Review<ProxyFailures>, 'params' | 'report'>): void {
  if (failedProxies > proxies) {
    const message = `must be at most the number of proxies, ${proxies}, not ${failedProxies}`;
    return report('failedProxies', message);
  }
  const fleet = { size: proxies, alwaysDown: failedProxies };
  for (const { path, message } of failureIssues(failures, fleet, 'proxies')) report(path, message);
}

/** Why these failures cannot happen to this fleet, with paths that start at `failures`. */
export function failureIssues(
  failures: readonly Failure[],
  { size, alwaysDown = 0 }: Fleet,
  units: string,
): InputIssue[] {
  const outagesById = new Map<number, number>();
  let unnamed = alwaysDown;
  for (const { index, step } of turningPoints(failures)) {
    const { ids, count = 1 } = failures[index];
    if (!ids) unnamed += step * count;
    for (const id of ids ?? []) {
      if (id > size) {
        return [{ path: `failures.${index}.ids`, message: `${id} is not among ${size} ${units}` }];
      }
      const outages = (outagesById.get(id) ?? 0) + step;
      if (outages === 0) outagesById.delete(id);
      else outagesById.set(id, outages);
    }
    const down = unnamed + outagesById.size;
    if (down > size) {
      const message = `would have ${down} ${units} down at once, and there are only ${size}`;
      return [{ path: `failures.${index}`, message }];
    }
  }
  return [];
}

interface TurningPoint {
  readonly time: number;
  readonly index: number;
  /** 1 where the failure begins, −1 where it ends. */
  readonly step: number;
}

/** In order of time. Recoveries go first, so that one outage may follow on another. */
function turningPoints(failures: readonly Failure[]): TurningPoint[] {
  return failures
    .flatMap(({ at, duration = Infinity }, index) =>
      // A duration too short to move the clock is no outage.
      at + duration > at
        ? [
            { time: at, index, step: 1 },
            { time: at + duration, index, step: -1 },
          ]
        : [],
    )
    .sort((a, b) => a.time - b.time || a.step - b.step);
}

export interface FailureListener {
  /** Also called for a unit that is down already, since this failure may take its data. */
  onFail?(unit: number, losesData: boolean): void;
  onRecover?(unit: number): void;
}

/** Which units, numbered from 0, are up as time goes by. */
export class FailureSchedule {
  /** The units that are up now, in ascending order. */
  live: Int32Array;
  /** When a unit next fails or recovers; Infinity if none will. */
  nextTime: number;
  /** For each unit, how many outages hold it down. */
  private readonly outages: Int32Array;
  private readonly points: TurningPoint[];
  private readonly struck: ArrayLike<number>[] = [];
  private passed = 0;

  constructor(
    private readonly failures: readonly Failure[],
    { size, alwaysDown = 0 }: Fleet,
    private readonly random: Random,
  ) {
    this.outages = new Int32Array(size);
    this.live = this.listLive();
    for (const unit of this.pick(alwaysDown, 'always')) this.outages[unit] = 1;
    this.live = this.listLive();
    this.points = turningPoints(failures);
    this.nextTime = this.points[0]?.time ?? Infinity;
  }

  isUp(unit: number): boolean {
    return this.outages[unit] === 0;
  }

  /** Applies every failure and recovery up to and including `time`, which is finite. */
  advance(time: number, listener: FailureListener = {}): void {
    while (this.nextTime <= time) {
      const { index, step } = this.points[this.passed++];
      const { ids, count = 1, losesData } = this.failures[index];
      this.struck[index] ??= ids?.map((id) => id - 1) ?? this.pick(count, index);
      const units = Array.from(this.struck[index]);
      for (const unit of units) this.outages[unit] += step;
      this.live = this.listLive();
      this.nextTime = this.points[this.passed]?.time ?? Infinity;
      for (const unit of units) {
        if (step > 0) listener.onFail?.(unit, losesData);
        else if (this.isUp(unit)) listener.onRecover?.(unit);
      }
    }
  }

  /** A greater count picks the same units and more, which pairs the points of a sweep. */
  private pick(count: number, stream: string | number): Int32Array {
    return this.random.stream(stream).shuffle(this.live.slice()).subarray(0, count);
  }

  private listLive(): Int32Array {
    return this.outages.map((_, unit) => unit).filter((unit) => this.isUp(unit));
  }
}
