import { Inputs } from '../../engine/core/trace-ref.js';
import type { Trace } from '../../engine/core/trace.js';
import type { Plan } from '../../engine/experiment/plan.js';
import { finishPoint, type PointResult } from '../../engine/experiment/point-result.js';
import type { Result } from '../../engine/experiment/result.js';
import type { TaskResult } from '../../engine/experiment/run-task.js';
import { addToTally, talliedWarnings } from '../../engine/experiment/warning-tally.js';
import { nextStep } from '../../engine/optimize/next-step.js';
import { Crew } from './crew.js';

/** Runs a whole plan here: a sweep at one go, and `optimize` round by round. */
export async function runPlan(
  plan: Plan,
  traces: ReadonlyMap<string, Trace>,
  threadCount: number,
  onProgress: (runsDone: number) => void,
): Promise<Result> {
  const crew = new Crew(plan, traces, threadCount);
  const results: TaskResult[] = [];
  const points: PointResult[] = [];
  let runsDone = 0;
  const runNewPoints = async (): Promise<void> => {
    await crew.run(results.length, ({ task, result }) => {
      results[task] = result;
      onProgress((runsDone += result.runs.length));
    });
    while (points.length < plan.pointCount) points.push(pointResult(plan, points.length, results));
  };
  const withWarnings = (): Result => {
    const indexed = points.map(({ warnings }, index) => ({ index, warnings }));
    return { points, warnings: talliedWarnings(addToTally({}, indexed)) };
  };

  try {
    if (!plan.problem) return await runNewPoints().then(withWarnings);
    for (;;) {
      const { attempts, best } = nextStep(plan, points, new Inputs(traces));
      if (attempts.length === 0) return { ...withWarnings(), evaluations: points.length, best };
      plan.attempts = [...plan.attempts, ...attempts];
      await runNewPoints();
    }
  } finally {
    crew.stop();
  }
}

function pointResult(plan: Plan, index: number, results: readonly TaskResult[]): PointResult {
  const own = results.slice(index * plan.tasksPerPoint, (index + 1) * plan.tasksPerPoint);
  const runs = own.flatMap(({ runs, remarks, solution, refusal }) =>
    runs.map((metrics, run) => ({ metrics, remarks: remarks?.[run], solution, error: refusal })),
  );
  const { params, metrics, ...rest } = finishPoint(plan.head(index), runs);
  return { params, metrics, details: own[0].details ?? {}, ...rest };
}
