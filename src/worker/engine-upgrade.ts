import { Injectable } from '@nestjs/common';
import { ENGINE_VERSION } from '../engine/version.js';
import {
  completeDefinition,
  definitionColumns,
  frozenScenario,
} from '../experiments/definitions.js';
import { Dispatcher } from '../experiments/dispatcher.js';
import { Database, Prisma } from '../platform/database/database.js';
import { Log } from '../platform/log.js';
import { ScenarioChecker } from '../scenarios/scenario-checker.js';
import type { Claim } from './batch-claims.js';

const NOTHING_DONE = {
  doneRuns: 0,
  failedRuns: 0,
  reusedRuns: 0,
  finishedPoints: 0,
  storedBytes: 0,
  error: null,
  warnings: Prisma.DbNull,
  attempts: Prisma.DbNull,
  best: Prisma.DbNull,
};

/** Carries unfinished experiments over an upgrade. No result holds the numbers of two engines. */
@Injectable()
export class EngineUpgrade {
  constructor(
    private readonly database: Database,
    private readonly checker: ScenarioChecker,
    private readonly dispatcher: Dispatcher,
    private readonly log: Log,
  ) {}

  /** Begins the experiment again on the same traces. Every claim on it ends, this one too. */
  async startOver({ experimentId: id, teamId, engineVersion }: Claim): Promise<void> {
    if (engineVersion > ENGINE_VERSION) {
      const versions = `engine ${engineVersion}, and a worker has engine ${ENGINE_VERSION}`;
      throw new Error(`it was submitted for ${versions}; retry it once all processes are upgraded`);
    }
    const valid = await this.checker.validate(teamId, await frozenScenario(this.database, id));
    const { runCount, taskCount } = valid;

    const isFirst = await this.database.$transaction(async (transaction) => {
      const { count } = await transaction.experiment.updateMany({
        where: { id, engineVersion, finishedAt: null },
        data: {
          ...NOTHING_DONE,
          engineVersion: ENGINE_VERSION,
          ...definitionColumns(valid),
          totalRuns: runCount,
          evaluations: taskCount === 0 ? 0 : null,
        },
      });
      if (count === 0) return false;
      await completeDefinition(transaction, id, valid);
      const where = { experimentId: id };
      await transaction.batch.deleteMany({ where });
      await transaction.run.deleteMany({ where });
      await transaction.point.deleteMany({ where });
      await transaction.pointValue.deleteMany({ where });
      await transaction.batch.create({ data: { ...where, teamId, firstTask: 0, taskCount } });
      return true;
    });
    if (isFirst) this.log.info('experiment begun again on a newer engine', { experimentId: id });
    this.dispatcher.dispatch(teamId);
  }
}
