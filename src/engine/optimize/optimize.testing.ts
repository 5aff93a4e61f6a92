import type { Inputs } from '../core/trace-ref.js';
import type { Plan } from '../experiment/plan.js';
import { finishPoint } from '../experiment/point-result.js';
import { runTask } from '../experiment/run-task.js';
import type { Best, TriedPoint } from './best.js';
import { nextStep } from './next-step.js';

/** Runs a plan of one replication to its end, on this thread. */
export function optimize(plan: Plan, inputs: Inputs): { best: Best; points: TriedPoint[] } {
  plan.validate();
  const points: TriedPoint[] = [];
  for (;;) {
    const { attempts, best } = nextStep(plan, points, inputs);
    if (attempts.length === 0) return { best: best as Best, points };
    plan.attempts = [...plan.attempts, ...attempts];
    for (let index = points.length; index < plan.pointCount; index++) {
      const { runs, remarks, refusal } = runTask(plan, index, inputs);
      const run = { metrics: runs[0], remarks: remarks?.[0], error: refusal };
      points.push(finishPoint(plan.head(index), [run]));
    }
  }
}
