import { Plan } from '../../engine/experiment/plan.js';
import type { Experiment } from '../../experiments/experiment.types.js';
import type { Scenario } from '../../scenarios/scenario.types.js';
import type { OutputOptions } from '../output/output-options.js';
import { ResultOutput } from '../output/result-output.js';
import { Client } from './client.js';
import {
  awaitExperiment,
  experimentPath,
  fetchPlan,
  fetchPoints,
  requireSuccess,
} from './experiments.js';
import { printList, utc, type ListOptions } from './listing.js';
import { announce, type SubmitOptions } from './submit.js';

export function listExperiments(options: ListOptions): Promise<void> {
  return printList<Experiment>('/v1/experiments', options, {
    id: ({ id }) => id,
    status: ({ status }) => status,
    runs: ({ progress }) => `${progress.done}/${progress.total}`,
    'submitted (UTC)': ({ createdAt }) => utc(createdAt),
    model: ({ model }) => model,
    name: ({ name }) => name,
  });
}

/** Has `start` submit a stored scenario, and then does as `submit` does. */
export async function runStored(
  scenarioId: string,
  options: SubmitOptions,
  start: (client: Client) => Promise<Experiment>,
): Promise<void> {
  const client = new Client();
  // A mistake in the options is refused before anything runs.
  const stored = await client.get<Scenario>(`/v1/scenarios/${scenarioId}`);
  await ResultOutput.prepare(new Plan(documentOf(stored)), options);
  const submitted = await start(client);
  if (announce(client, submitted, options)) await showResults(submitted.id, options, true);
}

/** A stored scenario as a file would have it. */
export function documentOf({ id, revision, createdAt, updatedAt, ...document }: Scenario): object {
  return document;
}

export async function cancelExperiment(id: string): Promise<void> {
  const path = `${experimentPath(id)}/cancel`;
  const { status, progress } = await new Client().post<Experiment>(path);
  const state = status === 'cancelled' ? 'is cancelled' : `had already ${status}`;
  console.log(`Experiment ${id} ${state}, with ${progress.done} of ${progress.total} runs done.`);
}

/** Prints the points that have finished, and fails unless they are the whole result. */
export async function showResults(id: string, options: OutputOptions, wait = false): Promise<void> {
  const client = new Client();
  const plan = await fetchPlan(client, id);
  const output = await ResultOutput.prepare(plan, options);
  const now = await client.get<Experiment>(experimentPath(id));
  const experiment = wait ? await awaitExperiment(client, now) : now;
  const points = await fetchPoints(client, id, output.needsDetails);
  if (points.length > 0) await output.write({ ...experiment, points });
  requireSuccess(experiment);
}
