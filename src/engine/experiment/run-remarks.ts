import { formatValue } from '../core/format.js';
import { findTraceRefs, type Inputs } from '../core/trace-ref.js';
import { sourceOf } from '../core/trace-source.js';
import type { Warning } from '../core/warning.js';
import type { Model, RunOutput } from '../models/model.js';
import { mean } from '../statistics/summary.js';
import type { MetricGoal } from './metric-goal.js';

/** What a run says about its metrics. It is stored with them, so that a reused run still says it. */
export type RunRemarks = Pick<RunOutput, 'warnings' | 'intervals' | 'ceilings'>;

/** What the readers of a run's traces had to say. */
export function readerWarnings(model: Model, params: unknown, inputs: Inputs): Warning[] {
  if (model.ownsReaderWarnings) return [];
  return findTraceRefs(params).flatMap(({ ref }) => {
    const { name, warnings = [] } = sourceOf(inputs.trace(ref)) ?? {};
    if (warnings.length === 0) return [];
    return {
      code: 'reader',
      message: `In the trace ${JSON.stringify(name)}, ${warnings.join('; also, ')}.`,
    };
  });
}

export function remarksOf(output: RunOutput, fromReaders: readonly Warning[]): RunRemarks {
  const { intervals, ceilings, warnings: own = [] } = output;
  const warnings = own.some(({ code }) => code === 'reader') ? own : [...fromReaders, ...own];
  return {
    ...(warnings.length > 0 && { warnings }),
    ...(intervals && { intervals }),
    ...(ceilings && { ceilings }),
  };
}

/** The warning that no cache could meet a goal, if that is so. */
export function coldStartOf(
  { metric, bound, target }: MetricGoal,
  runs: readonly RunRemarks[],
): Warning[] {
  const ceilings = runs.flatMap((run) => run.ceilings?.[metric] ?? []);
  const ceiling = mean(ceilings);
  if (ceilings.length === 0 || bound !== 'atLeast' || target <= ceiling || target > 1) return [];
  const [most, wanted] = [ceiling, target].map((share) => formatValue(share, 'ratio'));
  const cause = `Each object's first request must miss, so no cache gets ${metric} above ${most} on these requests, and the goal is ${wanted}.`;
  const advice = 'Use a longer workload and leave its start out with warmup, or lower the goal.';
  return [{ code: 'cold-start', message: `${cause} ${advice}` }];
}
