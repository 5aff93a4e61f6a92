import { InputError } from '../core/input-error.js';
import type { JsonObject } from '../core/json.js';
import { Random } from '../core/random.js';
import type { Inputs } from '../core/trace-ref.js';
import type { Summary } from '../statistics/summary.js';
import type { Goal } from './goal.js';
import type { Plan } from './plan.js';
import { summariseRuns } from './point-result.js';
import { readerWarnings, remarksOf, type RunRemarks } from './run-remarks.js';
import { sampledInputs, searchSampleRate } from './search-sample.js';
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
  const index = plan.pointOf(task);
  const runAt = (varied?: number, sampleRate?: number): TaskResult => {
    const { params } = plan.point(index, varied);
    const used = sampleRate ? sampledInputs(params, inputs, sampleRate) : inputs;
    const outputs = replications.map((replication) => {
      beforeRun?.();
      // The stream does not depend on the point, which pairs the points of a sweep.
      return model.run(params, used, new Random(scenario.seed).stream(replication), beforeRun);
    });
    const fromReaders = readerWarnings(model, params, inputs);
    return {
      runs: outputs.map(({ metrics }) => finiteMetrics(metrics)),
      remarks: outputs.map((output) => remarksOf(output, fromReaders)),
      ...(replications[0] === 0 && { details: outputs[0].details ?? {} }),
    };
  };
  try {
    if (!goal) return runAt(undefined, plan.attempts.at(index)?.sampleRate);
    return solve(goal, runAt, searchSampleRate(model, plan.point(index).params, inputs));
  } catch (error) {
    if (!plan.problem || !(error instanceof InputError)) throw error;
    return { runs: [{}], refusal: error.message };
  }
}

function solve(
  goal: Goal,
  runAt: (value: number, sampleRate?: number) => TaskResult,
  rate: number | undefined,
): TaskResult {
  const evaluate = (
    value: number,
    sampleRate?: number,
  ): { outcome: TaskResult; summary: Summary } => {
    const outcome = runAt(value, sampleRate);
    if (!outcome.runs.every((metrics) => goal.metric in metrics)) {
      throw InputError.at('solve.metric', `${goal.metric} is not reported with these parameters`);
    }
    return { outcome, summary: summariseRuns(outcome.runs, outcome.remarks)[goal.metric] };
  };
  const sampled =
    rate === undefined ? undefined : { rate, evaluate: (value: number) => evaluate(value, rate) };
  const { solution, outcome } = seekGoal(goal, evaluate, sampled);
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
