import type { TraceRef } from '../../engine/core/trace-ref.js';
import type { Plan } from '../../engine/experiment/plan.js';
import type { Scenario } from '../../engine/experiment/scenario.js';
import type { Experiment } from '../../experiments/experiment.types.js';
import type { OutputOptions } from '../output/output-options.js';
import { ResultOutput } from '../output/result-output.js';
import { locateTraceFile, readScenarioFile } from '../scenario-file.js';
import { Client } from './client.js';
import { awaitExperiment, fetchPoints, requireSuccess } from './experiments.js';
import { print } from './listing.js';
import { withTraceNames } from './name-traces.js';
import { uploadTrace } from './upload-trace.js';

export interface SubmitOptions extends OutputOptions {
  readonly wait: boolean;
}

export async function submitScenarioFile(path: string, options: SubmitOptions): Promise<void> {
  // Whatever can be refused here is refused before a byte is uploaded.
  const plan = await readScenarioFile(path);
  const output = await ResultOutput.prepare(plan, options);
  const client = new Client();
  const { scenario, hasFiles } = await withUploadedFiles(client, plan, path);
  const submitted = await client.post<Experiment>('/v1/experiments', { scenario });
  if (!announce(client, submitted, options)) return;

  const experiment = await awaitExperiment(client, submitted);
  const points = await fetchPoints(client, submitted.id, output.needsDetails);
  const isWhole = plan.problem ? Boolean(experiment.best) : points.length === plan.pointCount;
  if (isWhole && experiment.progress.done > 0) {
    // Where files are swept, the server knows only the names of their traces.
    const asWritten = points.map((point, index) =>
      hasFiles && !plan.problem ? { ...point, params: plan.point(index).swept } : point,
    );
    await output.write({ ...experiment, points: asWritten });
  }
  requireSuccess(experiment);
}

/** Uploads the files that the scenario at `path` names, and puts their traces in their place. */
export async function withUploadedFiles(
  client: Client,
  plan: Plan,
  path: string,
): Promise<{ scenario: Scenario; hasFiles: boolean }> {
  const files = plan.validate().flatMap(({ ref, path: field }) => {
    if (typeof ref.source === 'string') return [];
    return { ref, ...locateTraceFile(path, ref.source, field) };
  });
  withTraceNames(plan, ({ key }) => key);

  const names = new Map<string, string>();
  for (const file of files) {
    names.set(file.ref.key, await uploadTrace(client, file.paths, file.ref.kind, file.options));
  }
  const nameOf = ({ key, source }: TraceRef): string => names.get(key) ?? (source as string);
  return { scenario: withTraceNames(plan, nameOf), hasFiles: files.length > 0 };
}

/** Tells of a new experiment, and gives whether to wait for it. */
export function announce(client: Client, submitted: Experiment, options: SubmitOptions): boolean {
  if (options.wait) console.error(`Submitted ${client.url}/#/experiments/${submitted.id}`);
  else print(submitted, options, submitted.id);
  return options.wait;
}
