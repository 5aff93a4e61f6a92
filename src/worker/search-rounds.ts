import type { Step } from '../engine/optimize/next-step.js';
import type { Attempt } from '../engine/optimize/problem.js';
import { announceEnd } from '../experiments/announce-end.js';
import { asJson, type Database, type Transaction } from '../platform/database/database.js';
import type { Experiment } from '../platform/database/generated/client.js';
import type { Claim } from './batch-claims.js';

/*
 * `optimize` runs in rounds of ordinary tasks. Before each comes a batch of no tasks, whose work is to
 * choose the round from the stored points. So it is claimed, cancelled and recovered like any other.
 */

export function choosesRound({ taskCount }: Claim): boolean {
  return taskCount === 0;
}

/** Empty in a sweep. */
export async function attemptsSoFar(database: Database, id: string): Promise<Attempt[]> {
  const row = await database.experiment.findUniqueOrThrow({
    where: { id },
    select: { attempts: true },
  });
  return (row.attempts ?? []) as unknown as Attempt[];
}

/** As JSON text, which only the thread that chooses parses. */
export async function pointsSoFar(database: Database, id: string): Promise<string> {
  const [{ points }] = await database.$queryRaw<{ points: string }[]>`
    SELECT coalesce(json_agg(
      json_build_object('params', params, 'metrics', metrics, 'error', error) ORDER BY index
    ), '[]')::text AS points FROM "Point" WHERE "experimentId" = ${id}::uuid`;
  return points;
}

export async function askForRound(
  transaction: Transaction,
  { teamId, experimentId }: Claim,
): Promise<void> {
  await transaction.batch.create({ data: { teamId, experimentId, firstTask: 0, taskCount: 0 } });
}

/** Stores the next round, or else ends the experiment and gives its status. */
export async function recordStep(
  transaction: Transaction,
  { teamId, experimentId: id }: Claim,
  before: Pick<Experiment, 'replications' | 'doneRuns' | 'failedRuns' | 'attempts'>,
  { attempts, best }: Step,
): Promise<'failed' | 'succeeded' | undefined> {
  const runs = before.doneRuns + before.failedRuns;
  const answer = { best: best && asJson(best) };
  if (attempts.length === 0) {
    const status = before.failedRuns > 0 ? 'failed' : 'succeeded';
    const data = { ...answer, status, totalRuns: runs, finishedAt: new Date() } as const;
    await transaction.experiment.updateMany({ where: { id }, data });
    await announceEnd(transaction, id);
    return status;
  }
  const all = [...((before.attempts ?? []) as unknown as Attempt[]), ...attempts];
  await transaction.experiment.updateMany({
    where: { id },
    data: { ...answer, attempts: asJson(all) },
  });
  const taskCount = attempts.length * before.replications;
  await transaction.batch.create({
    data: { teamId, experimentId: id, firstTask: runs, taskCount },
  });
  return undefined;
}
