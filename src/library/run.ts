import { z } from 'zod';
import { loadTraces } from '../cli/local/load-trace.js';
import { runPlan } from '../cli/local/run-plan.js';
import { Plan } from '../engine/experiment/plan.js';
import type { PointResult } from '../engine/experiment/point-result.js';
import type { Findings } from '../engine/experiment/result.js';
import { parseInput } from '../engine/schema/validation.js';
import type { Summary } from '../engine/statistics/summary.js';
import { asJson, withoutHandles } from './plain-json.js';
import type { MetricName, ModelName, Scenario } from './schema-types.js';

export interface RunOptions {
  /** Runs at a time; 1 by default. The calling thread is one of them. */
  readonly threads?: number;
  /** Told how many runs are done, and how many there are at most. */
  readonly onProgress?: (done: number, total: number) => void;
}

export interface Point<Model extends ModelName = ModelName> extends Omit<PointResult, 'metrics'> {
  /** A metric that does not apply to the parameters is left out, and a failed point has none. */
  readonly metrics: Record<MetricName<Model>, Summary>;
}

/** What `reelsim run --json` prints. */
export interface Result<Model extends ModelName = ModelName> extends Findings {
  readonly model: Model;
  readonly points: Point<Model>[];
}

/** Runs a scenario in this process. Its files are relative to the working directory. */
export async function run<Model extends ModelName>(
  scenario: Scenario<Model>,
  { threads = 1, onProgress }: RunOptions = {},
): Promise<Result<Model>> {
  const threadCount = parseInput(z.int().min(1).max(1024), threads, 'threads');
  const { document, named } = withoutHandles(scenario);
  const plan = new Plan(document);
  const traces = await loadTraces(plan, { named, threads: threadCount });
  const { points, ...findings } = await runPlan(plan, traces, threadCount, (done) =>
    onProgress?.(done, plan.runCount),
  );
  return {
    model: plan.model.name as Model,
    ...asJson(findings),
    // A point at a time, since the whole of a large result may not fit in one string.
    points: points.map(asJson) as Point<Model>[],
  };
}
