import { Injectable } from '@nestjs/common';
import {
  finishPoint,
  type FinishedRun,
  type PointHead,
} from '../engine/experiment/point-result.js';
import { addToTally, type WarningTally } from '../engine/experiment/warning-tally.js';
import { announceEnd } from '../experiments/announce-end.js';
import { Dispatcher } from '../experiments/dispatcher.js';
import { asJson, Database, storable, type Transaction } from '../platform/database/database.js';
import type { Experiment } from '../platform/database/generated/client.js';
import { Log } from '../platform/log.js';
import { insertPoints, type NewPoint } from '../results/insert-points.js';
import { remainderOf, type Claim } from './batch-claims.js';
import type { BatchResult, FinishedTask } from './batch-executor.js';
import { askForRound, recordStep } from './search-rounds.js';

const MAX_ERROR_LENGTH = 2000;

type Counters = Pick<
  Experiment,
  | 'replications'
  | 'totalRuns'
  | 'doneRuns'
  | 'failedRuns'
  | 'finishedPoints'
  | 'error'
  | 'warnings'
  | 'attempts'
>;

interface RunRow extends FinishedRun {
  readonly experimentId: string;
  readonly point: number;
  readonly replication: number;
  readonly fingerprint?: string;
  readonly details?: string;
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
    let isSearch = false;
    const status = await this.database.$transaction(async (transaction) => {
      const [counters] = await transaction.$queryRaw<Counters[]>`
        SELECT replications, "totalRuns", "doneRuns", "failedRuns", "finishedPoints", error,
          warnings, attempts
        FROM "Experiment" WHERE id = ${experimentId}::uuid FOR NO KEY UPDATE`;
      // A standby that took over may never have seen the claim, and then holds the batch uncut.
      const where = { id: claim.id, state: 'running', taskCount: claim.taskCount } as const;
      const { count } = await transaction.batch.deleteMany({ where });
      if (count === 0) return undefined;
      isSearch = Boolean(counters.attempts ?? result.step);
      if (handsBack)
        await transaction.batch.create({ data: remainderOf(claim, result.tasks.length) });
      if (result.step) return recordStep(transaction, claim, counters, result.step);
      return result.tasks.length > 0 ? this.write(transaction, claim, counters, result) : undefined;
    });
    if (handsBack || isSearch) this.dispatcher.dispatch(claim.teamId);
    if (status) this.log.info(`experiment ${status}`, { experimentId });
  }

  /** Gives the final status, if this was the last batch. */
  private async write(
    transaction: Transaction,
    claim: Claim,
    before: Counters,
    { tasks, seconds }: BatchResult,
  ): Promise<string | undefined> {
    const id = claim.experimentId;
    const runs = tasks.flatMap((task) => runRows(id, task));
    const runsText = JSON.stringify(runs);
    await transaction.$executeRaw`
      INSERT INTO "Run" SELECT * FROM json_populate_recordset(NULL::"Run", ${runsText}::json)`;
    const points = await completedPoints(transaction, id, before.replications, tasks);
    await insertPoints(transaction, id, before.finishedPoints, points);

    // A combination that the model refuses is a finding of a search, and no failure.
    const failures = tasks.flatMap((task) => ('error' in task.outcome ? runRows(id, task) : []));
    const doneRuns = before.doneRuns + runs.length - failures.length;
    const failedRuns = before.failedRuns + failures.length;
    const attempts = before.attempts as unknown[] | null;
    const allRun =
      doneRuns + failedRuns ===
      (attempts ? attempts.length * before.replications : before.totalRuns);
    if (allRun && attempts) await askForRound(transaction, claim);
    const finished = allRun && !attempts;
    const warned = points.some(({ warnings }) => warnings);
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
        evaluations: attempts ? { increment: points.length } : undefined,
        warnings: warned
          ? asJson(addToTally((before.warnings ?? {}) as WarningTally, points))
          : undefined,
        storedBytes: { increment: runsText.length },
        taskSeconds: seconds / tasks.length,
      },
    });
    if (finished) await announceEnd(transaction, id);
    return status;
  }
}

function runRows(experimentId: string, { point, runs, outcome }: FinishedTask): RunRow[] {
  return runs.map(({ replication, fingerprint }, index) => {
    const key = { experimentId, point, replication };
    const failed = (error: string): RunRow => ({
      ...key,
      metrics: {},
      error: storable(error.slice(0, MAX_ERROR_LENGTH)) || 'failed',
    });
    if ('error' in outcome) return failed(outcome.error);
    if (outcome.refusal !== undefined) return failed(outcome.refusal);
    const run = {
      ...key,
      fingerprint,
      metrics: outcome.runs[index],
      remarks: outcome.remarks?.[index],
    };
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
  const heads = new Map(tasks.map((task) => [task.point, task.head]));
  const [first, last] = [tasks[0].point, tasks[tasks.length - 1].point];
  const points = await transaction.$queryRaw<{ index: number; runs: RunRow[] }[]>`
    SELECT point AS index, (
      SELECT json_agg(
        json_build_object(
          'metrics', metrics, 'remarks', remarks, 'solution', solution, 'error', error
        )
        ORDER BY replication
      ) FROM "Run" WHERE "experimentId" = ${experimentId}::uuid AND point = counted.point
    ) AS runs
    FROM "Run" counted
    WHERE "experimentId" = ${experimentId}::uuid AND point BETWEEN ${first} AND ${last}
    GROUP BY point HAVING count(*) = ${replications} ORDER BY point`;
  return points.map(({ index, runs }) => ({
    index,
    ...finishPoint(heads.get(index) as PointHead, runs),
  }));
}
