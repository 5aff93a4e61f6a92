import { Injectable } from '@nestjs/common';
import { variedOf } from '../engine/experiment/scenario.js';
import { ENGINE_VERSION } from '../engine/version.js';
import type { Prisma, Transaction } from '../platform/database/database.js';
import type { CheckedScenario } from '../scenarios/scenario-checker.js';
import { Quotas } from '../teams/quotas.js';
import { announceEnd } from './announce-end.js';
import { completeDefinition, definitionColumns } from './definitions.js';
import { omit, toExperiment } from './experiment-row.js';
import type { Experiment } from './experiment.types.js';

/** Where an experiment came from. */
export type Origin = Pick<
  Prisma.ExperimentUncheckedCreateInput,
  'scenarioId' | 'scenarioRevision' | 'scheduleId' | 'retryOf' | 'idempotencyKey' | 'requestHash'
>;

/** Begins and ends experiments within a caller's transaction. Dispatch the team once it commits. */
@Injectable()
export class ExperimentWriter {
  constructor(private readonly quotas: Quotas) {}

  /** All the tasks begin as one batch, so a huge sweep is accepted as quickly as a small one. */
  async create(
    transaction: Transaction,
    teamId: string,
    checked: CheckedScenario,
    origin: Origin,
  ): Promise<Experiment> {
    const { scenario, runCount, taskCount, traces, bytes } = checked;
    await this.quotas.reserve(transaction, teamId, { queuedRuns: runCount, storedBytes: bytes });
    const data = {
      ...origin,
      teamId,
      name: scenario.name,
      model: scenario.model,
      ...definitionColumns(checked),
      sweepKeys: Object.keys(variedOf(scenario)),
      evaluations: scenario.optimize && 0,
      replications: scenario.replications,
      engineVersion: ENGINE_VERSION,
      totalRuns: runCount,
      traces: { createMany: { data: traces } },
      batches: { create: { teamId, firstTask: 0, taskCount } },
    };
    const row = await transaction.experiment.create({ data, omit });
    await completeDefinition(transaction, row.id, checked);
    return toExperiment(row);
  }

  /** Workers see within a heartbeat that their batch is gone, and stop. A final status stays. */
  async stop(
    transaction: Transaction,
    id: string,
    status: 'cancelled' | 'failed',
    error?: string,
  ): Promise<void> {
    const { count } = await transaction.experiment.updateMany({
      where: { id, finishedAt: null },
      data: { status, error, finishedAt: new Date() },
    });
    await transaction.batch.deleteMany({ where: { experimentId: id } });
    if (count > 0) await announceEnd(transaction, id);
  }
}
