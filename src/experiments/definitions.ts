import { Injectable } from '@nestjs/common';
import type { Scenario } from '../engine/experiment/scenario.js';
import { asJson, Database, Prisma, type Transaction } from '../platform/database/database.js';
import { jsonValue } from '../platform/database/json-value.js';
import type { Spend } from '../platform/graphql/answer-size.js';
import { batched } from '../platform/graphql/batched.js';
import { found } from '../platform/http/ids.js';
import { byId } from '../platform/http/paging.js';
import { JsonText } from '../platform/json-text.js';
import type { ValidScenario } from '../scenarios/check.thread.js';
import type { ExperimentDefinition } from './experiment.types.js';

/** What experiments froze, with no check of the team: the ids must come from the caller's rows. */
@Injectable()
export class Definitions {
  private readonly loadHead = batched(
    (ids) =>
      this.database.experiment.findMany({
        where: { id: { in: ids } },
        select: { id: true, definitionBytes: true, traces: true },
      }),
    byId,
  );

  private readonly loadTexts = batched(
    (ids) => this.database.$queryRaw<{ id: string; scenario: string; params: string }[]>`
      SELECT id, scenario::text, params::text FROM "Experiment" WHERE id = ANY(${ids}::uuid[])`,
    byId,
  );

  private readonly loadAbridged = batched(
    (ids) => this.database.$queryRaw<{ id: string; scenario: Scenario }[]>`
      SELECT id, coalesce(abridged -> 'scenario', scenario) AS scenario
      FROM "Experiment" WHERE id = ANY(${ids}::uuid[])`,
    byId,
  );

  constructor(private readonly database: Database) {}

  async whole(id: string, spend?: Spend): Promise<ExperimentDefinition> {
    const { definitionBytes, traces } = await found('experiment', id, () => this.loadHead(id));
    spend?.(definitionBytes);
    const { scenario, params } = await found('experiment', id, () => this.loadTexts(id));
    const traceIds = traces.flatMap(({ traceId }) => traceId ?? []);
    return { scenario: new JsonText(scenario), params: new JsonText(params), traceIds };
  }

  /** The scenario with its long lists cut short, which is enough to report on it. */
  async abridged(id: string): Promise<Scenario> {
    return (await found('experiment', id, () => this.loadAbridged(id))).scenario;
  }
}

export async function frozenScenario(database: Transaction, id: string): Promise<JsonText> {
  const find = async (): Promise<{ text: string } | undefined> => {
    const rows = await database.$queryRaw<{ text: string }[]>`
      SELECT scenario::text AS text FROM "Experiment" WHERE id = ${id}::uuid`;
    return rows[0];
  };
  return new JsonText((await found('experiment', id, find)).text);
}

/** The columns that hold a definition. Once they are written, `completeDefinition` must follow. */
export function definitionColumns({ scenario, params, bytes }: ValidScenario): {
  scenario: Prisma.InputJsonObject;
  params: Prisma.InputJsonObject;
  abridged: typeof Prisma.DbNull;
  definitionBytes: number;
} {
  const documents = { scenario: asJson(scenario), params: asJson(params) };
  return { ...documents, abridged: Prisma.DbNull, definitionBytes: bytes };
}

/** Where the columns hold an abridged definition, moves that aside for the whole. */
export async function completeDefinition(
  transaction: Transaction,
  id: string,
  { isAbridged, texts }: ValidScenario,
): Promise<void> {
  if (!isAbridged) return;
  const scenario = await jsonValue(transaction, 'scenario', texts.scenario);
  const params = await jsonValue(transaction, 'params', texts.params);
  await transaction.$executeRaw`
    UPDATE "Experiment" SET scenario = ${scenario}, params = ${params},
      abridged = json_build_object('scenario', scenario, 'params', params)
    WHERE id = ${id}::uuid`;
}
