import type { Experiment } from '../../experiments/experiment.types.js';
import type { Page } from '../../platform/http/paging.js';
import type { OutputOptions } from '../output/output-options.js';
import { ResultOutput } from '../output/result-output.js';
import { formatTable } from '../output/table.js';
import { Client } from './client.js';
import {
  awaitExperiment,
  experimentPath,
  fetchPlan,
  fetchPoints,
  requireSuccess,
} from './experiments.js';

const EXPERIMENTS_A_PAGE = 1000;

export interface ListOptions {
  readonly limit: number;
  readonly status?: string;
  readonly model?: string;
  readonly json?: boolean;
}

export async function listExperiments({ limit, json, ...filter }: ListOptions): Promise<void> {
  const client = new Client();
  const experiments: Experiment[] = [];
  let cursor: string | undefined;
  do {
    const wanted = Math.min(limit - experiments.length, EXPERIMENTS_A_PAGE);
    const query = { ...filter, limit: wanted, cursor };
    const page = await client.get<Page<Experiment>>('/v1/experiments', query);
    experiments.push(...page.items);
    cursor = page.nextCursor ?? undefined;
  } while (cursor && experiments.length < limit);

  if (json) return console.log(JSON.stringify(experiments, null, 2));
  if (experiments.length === 0) return console.error('There are no such experiments.');
  const rows = experiments.map(({ id, status, progress, createdAt, model, name }) => [
    id,
    status,
    `${progress.done}/${progress.total}`,
    new Date(createdAt).toISOString().slice(0, 16).replace('T', ' '),
    model,
    name,
  ]);
  console.log(formatTable([['id', 'status', 'runs', 'submitted (UTC)', 'model', 'name'], ...rows]));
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
