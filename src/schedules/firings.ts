import { HttpException, Injectable } from '@nestjs/common';
import { InputError } from '../engine/core/input-error.js';
import { Dispatcher } from '../experiments/dispatcher.js';
import { ExperimentWriter } from '../experiments/experiment-writer.js';
import type { Experiment } from '../experiments/experiment.types.js';
import { Database, storable, type Transaction } from '../platform/database/database.js';
import type { Schedule } from '../platform/database/generated/client.js';
import { ScenarioChecker } from '../scenarios/scenario-checker.js';
import { ScenariosService, toDocument } from '../scenarios/scenarios.service.js';
import { nextTime } from './cron.js';
import type { Firing } from './schedule.types.js';

/** The queue's clock may be a little ahead of ours. */
const EARLY_MS = 250;

const FIRINGS_KEPT = 1000;

type Submit = (transaction: Transaction) => Promise<Experiment>;
type Outcome = Pick<Firing, 'outcome'> & Partial<Pick<Firing, 'reason' | 'experimentId'>>;

/** Turns a schedule's firing into exactly one experiment, or a recorded reason why not. */
@Injectable()
export class Firings {
  constructor(
    private readonly database: Database,
    private readonly scenarios: ScenariosService,
    private readonly checker: ScenarioChecker,
    private readonly writer: ExperimentWriter,
    private readonly dispatcher: Dispatcher,
  ) {}

  /**
   * Safe to call at any time from any process. Whoever moves `nextRunAt` on owns the firing, and it
   * moves past the present, so all the firings that were missed come to one.
   */
  async fireIfDue(id: string): Promise<void> {
    const schedule = await this.database.schedule.findUnique({ where: { id } });
    const dueAt = schedule?.nextRunAt;
    if (!schedule || !dueAt || dueAt.getTime() > Date.now() + EARLY_MS) return;

    const submit = await this.prepare(schedule).catch(
      (error: Error): Submit =>
        () =>
          Promise.reject(error),
    );
    await this.database.$transaction(async (transaction) => {
      const nextRunAt = nextTime(schedule, new Date(Math.max(Date.now(), dueAt.getTime())));
      const where = { id, nextRunAt: dueAt };
      const { count } = await transaction.schedule.updateMany({ where, data: { nextRunAt } });
      if (count === 0) return;
      const outcome = await this.fire(transaction, schedule, submit).catch(refusal);
      await record(transaction, id, { ...outcome, dueAt });
    });
    this.dispatcher.dispatch(schedule.teamId);
  }

  /** Submits whatever the overlap rule, and even while paused. */
  async fireNow(schedule: Schedule): Promise<Experiment> {
    const submit = await this.prepare(schedule);
    const experiment = await this.database.$transaction(async (transaction) => {
      const submitted = await submit(transaction);
      await record(transaction, schedule.id, { outcome: 'submitted', experimentId: submitted.id });
      return submitted;
    });
    this.dispatcher.dispatch(schedule.teamId);
    return experiment;
  }

  /** Does the slow part outside the transaction. Trace names resolve here, at each firing. */
  private async prepare({ id, teamId, scenarioId }: Schedule): Promise<Submit> {
    const scenario = await this.scenarios.get(teamId, scenarioId);
    const checked = await this.checker.check(teamId, toDocument(scenario));
    const origin = { scheduleId: id, scenarioId, scenarioRevision: scenario.revision };
    return (transaction) => this.writer.create(transaction, teamId, checked, origin);
  }

  private async fire(
    transaction: Transaction,
    { id, overlap }: Schedule,
    submit: Submit,
  ): Promise<Outcome> {
    const where = { scheduleId: id, finishedAt: null };
    const running =
      overlap === 'allow'
        ? []
        : await transaction.experiment.findMany({ where, select: { id: true } });
    if (overlap === 'skip' && running.length > 0) {
      return { outcome: 'skipped', reason: `experiment ${running[0].id} had not finished` };
    }
    for (const earlier of running) await this.writer.stop(transaction, earlier.id, 'cancelled');
    return { outcome: 'submitted', experimentId: (await submit(transaction)).id };
  }
}

/** Adds a firing to the schedule's history, which keeps only the latest. */
async function record(
  transaction: Transaction,
  scheduleId: string,
  firing: Outcome & { dueAt?: Date },
): Promise<void> {
  await transaction.firing.create({ data: { ...firing, scheduleId } });
  await transaction.$executeRaw`
    DELETE FROM "Firing" WHERE id IN (
      SELECT id FROM "Firing" WHERE "scheduleId" = ${scheduleId}::uuid
      ORDER BY id DESC OFFSET ${FIRINGS_KEPT}
    )`;
}

/** A firing that was refused is recorded. One that met a fault of ours stays due. */
function refusal(error: unknown): Outcome {
  if (!(error instanceof InputError || error instanceof HttpException)) throw error;
  return { outcome: 'failed', reason: storable(error.message) };
}
