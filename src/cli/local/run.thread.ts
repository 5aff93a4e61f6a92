import { Inputs } from '../../engine/core/trace-ref.js';
import type { Trace } from '../../engine/core/trace.js';
import { Plan } from '../../engine/experiment/plan.js';
import type { Scenario } from '../../engine/experiment/scenario.js';
import type { Attempt } from '../../engine/optimize/problem.js';
import { serve } from '../../platform/threads/serve.js';
import { claimTasks, type FinishedTask } from './claim-tasks.js';

interface Work {
  readonly scenario: Scenario;
  readonly traces: ReadonlyMap<string, Trace>;
  readonly attempts: readonly Attempt[];
  readonly nextTask: Int32Array;
}

/** Kept between the rounds of a search, along with whatever has been derived from the traces. */
let kept: { plan: Plan; inputs: Inputs } | undefined;

const methods = {
  work({ scenario, traces, attempts, nextTask }: Work, report: (done: FinishedTask) => void): void {
    const { plan, inputs } = (kept ??= { plan: new Plan(scenario), inputs: new Inputs(traces) });
    plan.attempts = attempts;
    for (const done of claimTasks(plan, inputs, nextTask)) report(done);
  },
};

export type RunThreadMethods = typeof methods;

serve(methods);
