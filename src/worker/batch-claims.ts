import { Injectable } from '@nestjs/common';
import { Dispatcher } from '../experiments/dispatcher.js';
import { Database } from '../platform/database/database.js';
import type { Batch } from '../platform/database/generated/client.js';

/** Long enough that a job's overhead is small, and short enough that turns come round quickly. */
const BATCH_SECONDS = 0.5;
const MAX_BATCH_TASKS = 1000;

/** After this many lost workers, tasks go one at a time, to find the one that kills them. */
const SUSPECT_LOSSES = 2;

export interface Claim extends Batch {
  readonly engineVersion: number;
}

/** A worker's hold on batches. It lasts while heartbeats come, and ends when the row is deleted. */
@Injectable()
export class BatchClaims {
  constructor(
    private readonly database: Database,
    private readonly dispatcher: Dispatcher,
  ) {}

  /**
   * Takes a short stretch off the front of a queued batch, and leaves the rest as a new one.
   * Undefined if it was cancelled or is taken, which is how a repeated delivery comes to nothing.
   */
  async claim(id: string): Promise<Claim | undefined> {
    const claim = await this.database.$transaction(async (transaction) => {
      // The experiment is always locked before its batches, here and wherever both change.
      const [experiment] = await transaction.$queryRaw<
        { taskSeconds: number | null; engineVersion: number }[]
      >`
        UPDATE "Experiment" SET status = 'running', "startedAt" = coalesce("startedAt", now())
        WHERE id = (SELECT "experimentId" FROM "Batch" WHERE id = ${id}::uuid) AND "finishedAt" IS NULL
        RETURNING "taskSeconds", "engineVersion"`;
      const [batch] = await transaction.$queryRaw<Batch[]>`
        UPDATE "Batch" SET state = 'running', "heartbeatAt" = now()
        WHERE id = ${id}::uuid AND state = 'queued' RETURNING *`;
      if (!experiment || !batch) return undefined;

      const taskCount = Math.min(batch.taskCount, tasksToTake(batch, experiment.taskSeconds));
      if (taskCount < batch.taskCount) {
        await transaction.batch.update({ where: { id }, data: { taskCount } });
        await transaction.batch.create({ data: remainderOf(batch, taskCount) });
      }
      return { ...batch, taskCount, engineVersion: experiment.engineVersion };
    });
    if (claim) this.dispatcher.dispatch(claim.teamId);
    return claim;
  }

  /** Renews claims, and gives those that still stand. */
  async heartbeat(ids: string[]): Promise<Set<string>> {
    const standing = await this.database.$queryRaw<{ id: string }[]>`
      WITH renewed AS (
        UPDATE "Batch" SET "heartbeatAt" = now() WHERE id IN (
          SELECT id FROM "Batch" WHERE id = ANY(${ids}::uuid[]) FOR UPDATE SKIP LOCKED
        )
      ) SELECT id FROM "Batch" WHERE id = ANY(${ids}::uuid[]) AND state = 'running'`;
    return new Set(standing.map(({ id }) => id));
  }

  /** The queued batch of each team that has fewer running, on all workers, than one of these. */
  waitingBehind(teamIds: string[]): Promise<Pick<Batch, 'id' | 'teamId'>[]> {
    return this.database.$queryRaw`
      WITH team AS (
        SELECT "teamId", count(*) FILTER (WHERE state = 'running') AS running
        FROM "Batch" GROUP BY "teamId"
      )
      SELECT id, "teamId" FROM "Batch" JOIN team USING ("teamId")
      WHERE state = 'queued'
        AND running < (SELECT max(running) FROM team WHERE "teamId" = ANY(${teamIds}::uuid[]))
      ORDER BY running, id`;
  }
}

/** The batch that is left when the first `taken` tasks are gone. */
export function remainderOf(
  batch: Batch,
  taken: number,
): Omit<Batch, 'id' | 'state' | 'heartbeatAt'> {
  return {
    teamId: batch.teamId,
    experimentId: batch.experimentId,
    firstTask: batch.firstTask + taken,
    taskCount: batch.taskCount - taken,
    losses: Math.min(batch.losses, SUSPECT_LOSSES),
  };
}

function tasksToTake({ losses }: Batch, taskSeconds: number | null): number {
  if (taskSeconds === null || losses >= SUSPECT_LOSSES) return 1;
  return Math.max(1, Math.min(MAX_BATCH_TASKS, Math.floor(BATCH_SECONDS / taskSeconds)));
}
