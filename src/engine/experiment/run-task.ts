import { InputError } from '../core/input-error.js';
import type { JsonObject } from '../core/json.js';
import { Random } from '../core/random.js';
import { summarise } from '../statistics/summary.js';
import type { Inputs } from '../core/trace-ref.js';
import type { Plan } from './plan.js';
import { seekGoal, type Solution } from './seek-goal.js';

export type RunMetrics = Record<string, number>;

export interface TaskResult {
  /** The metrics of each of the task's runs, in order of replication. */
  readonly runs: readonly RunMetrics[];
  /** Present in the task that holds the first replication. */
  readonly details?: JsonObject;
  readonly solution?: Solution;
}

/** Runs one of the plan's tasks. `beforeRun` lets the host time each run of a search. */
export function runTask(
  plan: Plan,
  task: number,
  inputs: Inputs,
  beforeRun?: () => void,
): TaskResult {
  const replications = plan.replicationsOf(task);
  const run = (params: unknown): TaskResult => {
    const outputs = replications.map((replication) => {
      beforeRun?.();
      // The stream does not depend on the point, which pairs the points of a sweep.
      return plan.model.run(params, inputs, new Random(plan.scenario.seed).stream(replication));
    });
    const runs = outputs.map(({ metrics }) => finiteMetrics(metrics));
    return replications[0] === 0 ? { runs, details: outputs[0].details ?? {} } : { runs };
  };

  const { goal } = plan;
  const index = plan.pointOf(task);
  if (!goal) return run(plan.point(index).params);

  const { solution, outcome } = seekGoal(goal, (value) => {
    const result = run(plan.point(index, value).params);
    if (!result.runs.every((metrics) => goal.metric in metrics)) {
      throw InputError.at('solve.metric', `${goal.metric} is not reported with these parameters`);
    }
    return { outcome: result, summary: summarise(result.runs.map((run) => run[goal.metric])) };
  });
  return { ...outcome, solution };
}

function finiteMetrics(metrics: Partial<RunMetrics>): RunMetrics {
  const reported: RunMetrics = {};
  for (const [name, value] of Object.entries(metrics)) {
    if (value === undefined) continue;
    if (!Number.isFinite(value)) throw new Error(`the model gave ${value} for ${name}`);
    reported[name] = value;
  }
  return reported;
}
