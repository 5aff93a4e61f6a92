import type { TraceRef } from '../../engine/core/trace-ref.js';
import type { Experiment } from '../../experiments/experiment.types.js';
import type { OutputOptions } from '../output/output-options.js';
import { ResultOutput } from '../output/result-output.js';
import { locateTraceFile, readScenarioFile } from '../scenario-file.js';
import { Client } from './client.js';
import { awaitExperiment, fetchPoints, requireSuccess } from './experiments.js';
import { withTraceNames } from './name-traces.js';
import { uploadTrace } from './upload-trace.js';

export interface SubmitOptions extends OutputOptions {
  readonly wait: boolean;
}

export async function submitScenarioFile(path: string, options: SubmitOptions): Promise<void> {
  // Whatever can be refused here is refused before a byte is uploaded.
  const plan = await readScenarioFile(path);
  const output = await ResultOutput.prepare(plan, options);
  const files = plan.validate().flatMap(({ ref, path: field }) => {
    if (typeof ref.source === 'string') return [];
    return { ref, ...locateTraceFile(path, ref.source, field) };
  });
  withTraceNames(plan, ({ key }) => key);

  const client = new Client();
  const names = new Map<string, string>();
  for (const file of files) {
    names.set(file.ref.key, await uploadTrace(client, file.paths, file.ref.kind, file.options));
  }
  const nameOf = ({ key, source }: TraceRef): string => names.get(key) ?? (source as string);
  const scenario = withTraceNames(plan, nameOf);
  const submitted = await client.post<Experiment>('/v1/experiments', { scenario });
  const { id } = submitted;
  if (!options.wait) return console.log(options.json ? JSON.stringify(submitted, null, 2) : id);

  console.error(`Submitted ${client.url}/#/experiments/${id}`);
  const experiment = await awaitExperiment(client, submitted);
  const points = await fetchPoints(client, id, output.needsDetails);
  const isWhole = plan.problem ? Boolean(experiment.best) : points.length === plan.pointCount;
  if (isWhole && experiment.progress.done > 0) {
    // Where files are swept, the server knows only the names of their traces.
    const asWritten = points.map((point, index) =>
      files.length > 0 && !plan.problem ? { ...point, params: plan.point(index).swept } : point,
    );
    await output.write({ ...experiment, points: asWritten });
  }
  requireSuccess(experiment);
}
