import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../engine/core/input-error.js';
import { Plan } from '../../engine/experiment/plan.js';
import type { PointResult } from '../../engine/experiment/point-result.js';
import type { Experiment, ExperimentDefinition } from '../../experiments/experiment.types.js';
import type { Results } from '../../results/result.types.js';
import { ProgressBar } from '../output/progress-bar.js';
import { printable } from '../output/table.js';
import { type Client, ServerAway } from './client.js';
import { isId } from './listing.js';

const FIRST_POLL_MS = 50;
const LAST_POLL_MS = 1000;
/** Long enough to sit out a restart of the server, which experiments survive. */
const OUTAGE_MS = 30_000;
const POINTS_A_PAGE = 500;

export function experimentPath(id: string): string {
  if (isId(id)) return `/v1/experiments/${id}`;
  throw InputError.at('id', `${JSON.stringify(id)} is not an id; \`reelsim list\` shows them`);
}

/** Shows progress until the experiment has finished, however it does. */
export async function awaitExperiment(client: Client, start: Experiment): Promise<Experiment> {
  const bar = new ProgressBar();
  let experiment = start;
  let heardAt = performance.now();
  try {
    for (let pause = FIRST_POLL_MS; !experiment.finishedAt; pause *= 1.2) {
      const { done, failed, total } = experiment.progress;
      bar.update(done + failed, total);
      await sleep(Math.min(pause, LAST_POLL_MS));
      try {
        experiment = await client.get<Experiment>(experimentPath(start.id));
        heardAt = performance.now();
      } catch (cause) {
        if (!(cause instanceof ServerAway)) throw cause;
        if (performance.now() - heardAt < OUTAGE_MS) continue;
        const advice = `\`reelsim watch ${start.id}\` picks it up again`;
        throw new Error(`lost touch with ${client.url}; ${advice}`, { cause });
      }
    }
    return experiment;
  } finally {
    bar.clear();
  }
}

export function requireSuccess({ id, status, progress, error }: Experiment): void {
  if (status === 'succeeded') return;
  const runs = `${progress.done} of ${progress.total} runs done`;
  const state = { failed: 'failed', cancelled: 'was cancelled' }[status as string];
  const reason = error ? `: ${printable(error)}` : '';
  throw new Error(`experiment ${id} ${state ?? `is still ${status}`} with ${runs}${reason}`);
}

export async function fetchPlan(client: Client, id: string): Promise<Plan> {
  const { scenario } = await client.get<ExperimentDefinition>(`${experimentPath(id)}/definition`);
  return new Plan(scenario);
}

/** The finished points. Details are large, and are fetched only where they will be used. */
export async function fetchPoints(
  client: Client,
  id: string,
  details: boolean,
): Promise<PointResult[]> {
  const points: PointResult[] = [];
  let cursor: string | undefined;
  do {
    const query = { limit: POINTS_A_PAGE, cursor, details: String(details) };
    const page = await client.get<Results>(`${experimentPath(id)}/results`, query);
    points.push(...page.points);
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
  return points;
}
