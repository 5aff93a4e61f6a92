import { basename } from 'node:path';
import { InputError } from '../../engine/core/input-error.js';
import type { FoundTraceRef } from '../../engine/core/trace-ref.js';
import { withSource } from '../../engine/core/trace-source.js';
import type { Trace } from '../../engine/core/trace.js';
import type { Model } from '../../engine/models/model.js';
import { readLimits } from '../../platform/read-limits.js';
import type { OutputOptions } from '../output/output-options.js';
import { ResultOutput } from '../output/result-output.js';
import { ProgressBar } from '../output/progress-bar.js';
import { locateTraceFile, readScenarioFile } from '../scenario-file.js';
import { runPlan } from './run-plan.js';

export async function runScenarioFile(
  path: string,
  threads: number,
  options: OutputOptions,
): Promise<void> {
  const plan = await readScenarioFile(path);
  const output = await ResultOutput.prepare(plan, options);
  const traces = new Map<string, Trace>();
  for (const use of plan.validate())
    traces.set(use.ref.key, await loadTrace(path, use, plan.model, threads));

  const bar = new ProgressBar();
  const running = runPlan(plan, traces, threads, (done) => bar.update(done, plan.runCount));
  await output.write(await running.finally(() => bar.clear()));
}

async function loadTrace(
  scenarioPath: string,
  { ref, path: field }: FoundTraceRef,
  model: Model,
  threads: number,
): Promise<Trace> {
  if (typeof ref.source === 'string') {
    const advice = 'give {"file": "…"} here, or use reelsim submit';
    throw InputError.at(
      field,
      `${JSON.stringify(ref.source)} names a trace on a server; ${advice}`,
    );
  }
  const { file } = ref.source;
  const { paths, options } = locateTraceFile(scenarioPath, ref.source, field);
  if (model.ignoresNames) options.dropNames = options.bare = true;
  const { readTraceFiles } = await import('../../formats/read-file.js');
  const parsed = await readTraceFiles(paths, ref.kind, options, readLimits(process.env), {
    threads,
  }).catch((error: Error) => {
    // A scenario may name several traces, and the reader knows of only one.
    throw error instanceof InputError
      ? InputError.at(`${field} (${[file].flat().join(', ')})`, error.message)
      : error;
  });
  const { trace, format, remarks: summary } = parsed;
  return withSource(trace, { name: paths.map((one) => basename(one)).join(', '), format, summary });
}
