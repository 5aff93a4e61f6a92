import type { OutputOptions } from '../output/output-options.js';
import { ResultOutput } from '../output/result-output.js';
import { ProgressBar } from '../output/progress-bar.js';
import { readScenarioFile } from '../scenario-file.js';
import { loadTraces } from './load-trace.js';
import { runPlan } from './run-plan.js';

export async function runScenarioFile(
  path: string,
  threads: number,
  options: OutputOptions,
): Promise<void> {
  const plan = await readScenarioFile(path);
  const output = await ResultOutput.prepare(plan, options);
  const traces = await loadTraces(plan, { scenarioPath: path, threads });

  const bar = new ProgressBar();
  const running = runPlan(plan, traces, threads, (done) => bar.update(done, plan.runCount));
  await output.write(await running.finally(() => bar.clear()));
}
