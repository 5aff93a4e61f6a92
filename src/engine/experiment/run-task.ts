import { InputError } from '../core/input-error.js';
import type { JsonObject } from '../core/json.js';
import { Random } from '../core/random.js';
import type { Inputs } from '../core/trace-ref.js';
import type { Goal } from './goal.js';
import type { Plan } from './plan.js';
import { summariseRuns } from './point-result.js';
import { readerWarnings, remarksOf, type RunRemarks } from './run-remarks.js';
import { seekGoal, type Solution } from './seek-goal.js';

export type RunMetrics = Record<string, number>;

export interface TaskResult {
  /** The metrics of each of the task's runs, in order of replication. */
  readonly runs: readonly RunMetrics[];
  /** One for each run. */
  readonly remarks?: readonly RunRemarks[];
  /** Present in the task that holds the first replication. */
  readonly details?: JsonObject;
  readonly solution?: Solution;
  /** Why the model would not run a point that `optimize` tried. The search goes on without it. */
  readonly refusal?: string;
}

/** Runs one of the plan's tasks. `beforeRun` lets the host time or pause each run of a search. */
export function runTask(
  plan: Plan,
  task: number,
  inputs: Inputs,
  beforeRun?: () => void,
): TaskResult {
  const { model, scenario, goal } = plan;
  const replications = plan.replicationsOf(task);
  inputs.valuesTried = (param) =>
    goal?.vary === param
      ? Infinity
      : (plan.axes.find(({ key }) => key === param)?.values.length ?? 1);
  const runAt = (varied?: number): TaskResult => {
    const { params } = plan.point(plan.pointOf(task), varied);
    const outputs = replications.map((replication) => {
      beforeRun?.();
      // The stream does not depend on the point, which pairs the points of a sweep.
      return model.run(params, inputs, new Random(scenario.seed).stream(replication), beforeRun);
    });
    const fromReaders = readerWarnings(model, params, inputs);
    return {
      runs: outputs.map(({ metrics }) => finiteMetrics(metrics)),
      remarks: outputs.map((output) => remarksOf(output, fromReaders)),
      ...(replications[0] === 0 && { details: outputs[0].details ?? {} }),
    };
  };
  try {
    return goal ? solve(goal, runAt) : runAt();
  } catch (error) {
    if (!plan.problem || !(error instanceof InputError)) throw error;
    return { runs: [{}], refusal: error.message };
  }
}

function solve(goal: Goal, runAt: (value: number) => TaskResult): TaskResult {
  const { solution, outcome } = seekGoal(goal, (value) => {
    const result = runAt(value);
    if (!result.runs.every((metrics) => goal.metric in metrics)) {
      throw InputError.at('solve.metric', `${goal.metric} is not reported with these parameters`);
    }
    return { outcome: result, summary: summariseRuns(result.runs, result.remarks)[goal.metric] };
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
