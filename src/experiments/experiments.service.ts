import { createHash } from 'node:crypto';
import { ConflictException, Injectable } from '@nestjs/common';
import { z } from 'zod';
import { parseInput } from '../engine/schema/validation.js';
import { Database } from '../platform/database/database.js';
import type { Spend } from '../platform/graphql/answer-size.js';
import { batched } from '../platform/graphql/batched.js';
import { found } from '../platform/http/ids.js';
import { byId } from '../platform/http/paging.js';
import { stringify } from '../platform/json-text.js';
import { ScenarioChecker, type CheckedScenario } from '../scenarios/scenario-checker.js';
import { ScenariosService, toDocument } from '../scenarios/scenarios.service.js';
import { Definitions, frozenScenario } from './definitions.js';
import { Dispatcher } from './dispatcher.js';
import { omit, toExperiment } from './experiment-row.js';
import { ExperimentWriter, type Origin } from './experiment-writer.js';
import type { Experiment, ExperimentDefinition, Submission } from './experiment.types.js';

const idempotencyKeySchema = z.string().min(1).max(255).optional();

@Injectable()
export class ExperimentsService {
  /** By id, with no check of the team: for ids that come from the caller's own rows. */
  readonly load = batched(
    async (ids) =>
      (await this.database.experiment.findMany({ where: { id: { in: ids } }, omit })).map(
        toExperiment,
      ),
    byId,
  );

  constructor(
    private readonly database: Database,
    private readonly scenarios: ScenariosService,
    private readonly checker: ScenarioChecker,
    private readonly definitions: Definitions,
    private readonly writer: ExperimentWriter,
    private readonly dispatcher: Dispatcher,
  ) {}

  submit(teamId: string, submission: Submission, idempotencyKey?: string): Promise<Experiment> {
    return this.once(teamId, idempotencyKey, submission, async () => {
      const { scenarioId, revision } = submission;
      const stored =
        scenarioId === undefined
          ? undefined
          : await this.scenarios.get(teamId, scenarioId, revision);
      const checked = await this.checker.check(teamId, toDocument(stored ?? submission.scenario));
      return [checked, { scenarioId: stored?.id, scenarioRevision: stored?.revision }];
    });
  }

  /** A new experiment with the same scenario and the very same traces, so finished runs are reused. */
  retry(teamId: string, id: string, idempotencyKey?: string): Promise<Experiment> {
    return this.once(teamId, idempotencyKey, { retry: id }, async () => {
      const { finishedAt, scenarioId, scenarioRevision } = await this.get(teamId, id);
      if (!finishedAt)
        throw new ConflictException('The experiment has not finished; cancel it first.');
      const uses = await this.database.experimentTrace.findMany({ where: { experimentId: id } });
      const traces = uses.map(({ reference, traceId }) => {
        if (traceId) return { reference, traceId };
        throw new ConflictException(`The trace ${reference} has been deleted.`);
      });
      const scenario = await frozenScenario(this.database, id);
      const checked = { ...(await this.checker.validate(teamId, scenario)), traces };
      return [checked, { retryOf: id, scenarioId, scenarioRevision }];
    });
  }

  async cancel(teamId: string, id: string): Promise<Experiment> {
    await this.get(teamId, id);
    await this.database.$transaction((transaction) =>
      this.writer.stop(transaction, id, 'cancelled'),
    );
    this.dispatcher.dispatch(teamId);
    return this.get(teamId, id);
  }

  async delete(teamId: string, id: string): Promise<void> {
    await this.get(teamId, id);
    // Its batches go with it, which stops the workers as a cancel does.
    await this.database.experiment.deleteMany({ where: { id } });
    this.dispatcher.dispatch(teamId);
  }

  async get(teamId: string, id: string): Promise<Experiment> {
    const where = { id, teamId };
    return toExperiment(
      await found('experiment', id, () => this.database.experiment.findFirst({ where, omit })),
    );
  }

  definitionOf({ id }: Experiment, spend?: Spend): Promise<ExperimentDefinition> {
    return this.definitions.whole(id, spend);
  }

  /** Creates the experiment that `prepare` describes, unless the key has already made one. */
  private async once(
    teamId: string,
    key: string | undefined,
    request: object,
    prepare: () => Promise<[CheckedScenario, Origin]>,
  ): Promise<Experiment> {
    const idempotencyKey = parseInput(idempotencyKeySchema, key, 'Idempotency-Key');
    const requestHash = key && createHash('sha256').update(stringify(request)).digest('hex');
    const earlier = async (): Promise<Experiment | undefined> => {
      const where = { teamId, idempotencyKey };
      const select = { id: true, requestHash: true };
      const row = key && (await this.database.experiment.findFirst({ where, select }));
      if (!row) return undefined;
      if (row.requestHash === requestHash) return this.get(teamId, row.id);
      throw new ConflictException('This Idempotency-Key was used for a different request.');
    };

    const repeated = await earlier();
    if (repeated) return repeated;
    const [checked, origin] = await prepare();
    try {
      const experiment = await this.database.$transaction((transaction) =>
        this.writer.create(transaction, teamId, checked, {
          ...origin,
          idempotencyKey,
          requestHash,
        }),
      );
      this.dispatcher.dispatch(teamId);
      return experiment;
    } catch (error) {
      // A twin of this request may have got in first, and taken the key or the last of a quota.
      return (await earlier()) ?? Promise.reject(error);
    }
  }
}
