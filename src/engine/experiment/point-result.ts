import type { JsonObject } from '../core/json.js';
import type { Warning } from '../core/warning.js';
import { mean, summarise, type Summary } from '../statistics/summary.js';
import type { MetricGoal } from './metric-goal.js';
import { coldStartOf, type RunRemarks } from './run-remarks.js';
import type { Solution } from './seek-goal.js';
import { distinct } from './warning-tally.js';

/** One cell of a sweep, as users get it. */
export interface PointResult {
  readonly params: JsonObject;
  readonly metrics: Record<string, Summary>;
  readonly details: JsonObject;
  readonly solution?: Solution;
  /** Where `optimize` tried it on a sample: the share of the log's objects. */
  readonly sampleRate?: number;
  /** Left out where there are none. */
  readonly warnings?: readonly Warning[];
  /** Why the point failed. It then has no metrics. */
  readonly error?: string;
}

/** What the scenario alone says of a point. */
export interface PointHead extends Pick<PointResult, 'params' | 'sampleRate'> {
  readonly warnings: readonly Warning[];
  readonly goals: readonly MetricGoal[];
}

export interface FinishedRun {
  readonly metrics: Record<string, number>;
  readonly remarks?: RunRemarks | null;
  readonly solution?: Solution | null;
  readonly error?: string | null;
}

/** A point from all its runs, in order of replication. */
export function finishPoint(
  head: PointHead,
  runs: readonly FinishedRun[],
): Omit<PointResult, 'details'> {
  const error = runs.find((run) => run.error)?.error ?? undefined;
  const remarks = runs.map((run) => run.remarks ?? {});
  const outOfReach = head.goals.flatMap((goal) => coldStartOf(goal, remarks));
  // A goal's cold start says all that a run's does.
  const ofRuns = remarks
    .flatMap((run) => run.warnings ?? [])
    .filter(({ code }) => code !== 'cold-start' || outOfReach.length === 0);
  const warnings = distinct([...head.warnings, ...outOfReach, ...ofRuns]);
  return {
    params: head.params,
    metrics: error
      ? {}
      : summariseRuns(
          runs.map((run) => run.metrics),
          remarks,
        ),
    solution: runs[0].solution ?? undefined,
    sampleRate: head.sampleRate,
    // What matters of a sample's doubts is settled on the whole log, where the others come again.
    warnings: warnings.length > 0 && !head.sampleRate ? warnings : undefined,
    error,
  };
}

/** Each metric summarised over the runs that report it. The runs are in order of replication. */
export function summariseRuns(
  runs: readonly FinishedRun['metrics'][],
  remarks: readonly RunRemarks[] = [],
): Record<string, Summary> {
  const names = new Set(runs.flatMap((run) => Object.keys(run)));
  return Object.fromEntries(
    [...names].map((name) => {
      const summary = summarise(runs.flatMap((run) => run[name] ?? []));
      return [
        name,
        widened(
          summary,
          remarks.map(({ intervals }) => intervals?.[name]).filter((one) => one !== undefined),
        ),
      ];
    }),
  );
}

/** Replications share one sample of a log, so more of them do not shrink the error of sampling. */
function widened(summary: Summary, sampling: readonly (readonly [number, number])[]): Summary {
  if (sampling.length === 0) return summary;
  const [low, high] = [0, 1].map((end) => mean(sampling.map((interval) => interval[end])));
  const [ownLow, ownHigh] = summary.ci95 ?? [low, high];
  return { ...summary, ci95: [Math.min(low, ownLow), Math.max(high, ownHigh)] };
}
