import type { Inputs } from '../../engine/core/trace-ref.js';
import type { Plan } from '../../engine/experiment/plan.js';
import { runTask, type TaskResult } from '../../engine/experiment/run-task.js';

export interface FinishedTask {
  readonly task: number;
  readonly result: TaskResult;
}

/** Claims and runs tasks until none is left. `nextTask` is one cell that all threads share. */
export function* claimTasks(
  plan: Plan,
  inputs: Inputs,
  nextTask: Int32Array,
): Generator<FinishedTask> {
  for (;;) {
    const task = Atomics.add(nextTask, 0, 1);
    if (task >= plan.taskCount) return;
    yield { task, result: runTask(plan, task, inputs) };
  }
}
