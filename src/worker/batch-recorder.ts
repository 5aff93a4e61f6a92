import { Injectable } from '@nestjs/common';
import { summariseRuns } from '../engine/experiment/point-result.js';
import type { RunMetrics } from '../engine/experiment/run-task.js';
import type { Solution } from '../engine/experiment/seek-goal.js';
import { Dispatcher } from '../experiments/dispatcher.js';
import { Database, storable, type Transaction } from '../platform/database/database.js';
import type { Experiment } from '../platform/database/generated/client.js';
import { Log } from '../platform/log.js';
import { insertPoints, type NewPoint } from '../results/insert-points.js';
import { remainderOf, type Claim } from './batch-claims.js';
import type { BatchResult, FinishedTask } from './batch-executor.js';

const MAX_ERROR_LENGTH = 2000;

type Counters = Pick<
  Experiment,
  'replications' | 'totalRuns' | 'doneRuns' | 'failedRuns' | 'finishedPoints' | 'error'
>;

interface RunRow {
  readonly experimentId: string;
  readonly point: number;
  readonly replication: number;
  readonly metrics: RunMetrics;
  readonly fingerprint?: string;
  readonly details?: string;
  readonly solution?: Solution | null;
  readonly error?: string | null;
}

/** Writes a batch's runs, the points that they complete and the progress, all or nothing. */
@Injectable()
export class BatchRecorder {
  constructor(
    private readonly database: Database,
    private readonly dispatcher: Dispatcher,
    private readonly log: Log,
  ) {}

  /** Deleting the batch is what entitles us to write, so a late or repeated result changes nothing. */
  async record(claim: Claim, result: BatchResult): Promise<void> {
    const { experimentId } = claim;
    const handsBack = result.tasks.length < claim.taskCount;
    const status = await this.database.$transaction(async (transaction) => {
      const [counters] = await transaction.$queryRaw<Counters[]>`
        SELECT replications, "totalRuns", "doneRuns", "failedRuns", "finishedPoints", error
        FROM "Experiment" WHERE id = ${experimentId}::uuid FOR NO KEY UPDATE`;
      // A standby that took over may never have seen the claim, and then holds the batch uncut.
      const where = { id: claim.id, state: 'running', taskCount: claim.taskCount } as const;
      const { count } = await transaction.batch.deleteMany({ where });
      if (count === 0) return undefined;
      if (handsBack)
        await transaction.batch.create({ data: remainderOf(claim, result.tasks.length) });
      return result.tasks.length > 0
        ? this.write(transaction, experimentId, counters, result)
        : undefined;
    });
    if (handsBack) this.dispatcher.dispatch(claim.teamId);
    if (status) this.log.info(`experiment ${status}`, { experimentId });
  }

  /** Gives the final status, if this was the last batch. */
  private async write(
    transaction: Transaction,
    id: string,
    before: Counters,
    { tasks, seconds }: BatchResult,
  ): Promise<string | undefined> {
    const runs = tasks.flatMap((task) => runRows(id, task));
    const runsText = JSON.stringify(runs);
    await transaction.$executeRaw`
      INSERT INTO "Run" SELECT * FROM json_populate_recordset(NULL::"Run", ${runsText}::json)`;
    const points = await completedPoints(transaction, id, before.replications, tasks);
    await insertPoints(transaction, id, before.finishedPoints, points);

    const failures = runs.filter((run) => run.error);
    const doneRuns = before.doneRuns + runs.length - failures.length;
    const failedRuns = before.failedRuns + failures.length;
    const finished = doneRuns + failedRuns === before.totalRuns;
    const status = finished ? (failedRuns > 0 ? 'failed' : 'succeeded') : undefined;
    await transaction.experiment.updateMany({
      where: { id },
      data: {
        status,
        finishedAt: finished ? new Date() : undefined,
        error: before.error ?? failures[0]?.error,
        doneRuns,
        failedRuns,
        reusedRuns: { increment: tasks.flatMap((task) => (task.reused ? task.runs : [])).length },
        finishedPoints: { increment: points.length },
        storedBytes: { increment: runsText.length },
        taskSeconds: seconds / tasks.length,
      },
    });
    return status;
  }
}

function runRows(experimentId: string, { point, runs, outcome }: FinishedTask): RunRow[] {
  return runs.map(({ replication, fingerprint }, index) => {
    const key = { experimentId, point, replication };
    if ('error' in outcome) {
      return {
        ...key,
        metrics: {},
        error: storable(outcome.error.slice(0, MAX_ERROR_LENGTH)) || 'failed',
      };
    }
    const run = { ...key, fingerprint, metrics: outcome.runs[index] };
    return index === 0 ? { ...run, details: outcome.details, solution: outcome.solution } : run;
  });
}

/** The points of these tasks whose every run is now stored. */
async function completedPoints(
  transaction: Transaction,
  experimentId: string,
  replications: number,
  tasks: FinishedTask[],
): Promise<NewPoint[]> {
  const swept = new Map(tasks.map((task) => [task.point, task.swept]));
  const [first, last] = [tasks[0].point, tasks[tasks.length - 1].point];
  const points = await transaction.$queryRaw<{ index: number; runs: RunRow[] }[]>`
    SELECT point AS index, (
      SELECT json_agg(
        json_build_object('metrics', metrics, 'solution', solution, 'error', error)
        ORDER BY replication
      ) FROM "Run" WHERE "experimentId" = ${experimentId}::uuid AND point = counted.point
    ) AS runs
    FROM "Run" counted
    WHERE "experimentId" = ${experimentId}::uuid AND point BETWEEN ${first} AND ${last}
    GROUP BY point HAVING count(*) = ${replications} ORDER BY point`;
  return points.map(({ index, runs }) => {
    const error = runs.find((run) => run.error)?.error ?? undefined;
    const metrics = error ? {} : summariseRuns(runs.map((run) => run.metrics));
    return {
      index,
      params: swept.get(index) ?? {},
      metrics,
      solution: runs[0].solution ?? undefined,
      error,
    };
  });
}
