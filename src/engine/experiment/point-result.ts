import type { JsonObject } from '../core/json.js';
import { summarise, type Summary } from '../statistics/summary.js';
import type { RunMetrics } from './run-task.js';
import type { Solution } from './seek-goal.js';

/** One cell of a sweep, as users get it. */
export interface PointResult {
  readonly params: JsonObject;
  readonly metrics: Record<string, Summary>;
  readonly details: JsonObject;
  readonly solution?: Solution;
  /** Why the point failed. It then has no metrics. */
  readonly error?: string;
}

/** Each metric summarised over the runs that report it. The runs are in order of replication. */
export function summariseRuns(runs: readonly RunMetrics[]): Record<string, Summary> {
  const names = new Set(runs.flatMap((run) => Object.keys(run)));
  return Object.fromEntries(
    [...names].map((name) => [name, summarise(runs.flatMap((run) => run[name] ?? []))]),
  );
}
