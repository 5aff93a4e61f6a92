import type { Prisma, Transaction } from '../platform/database/database.js';
import { jsonValue } from '../platform/database/json-value.js';
import type { Spend } from '../platform/graphql/answer-size.js';
import { JsonText } from '../platform/json-text.js';
import type { Scenario } from './scenario.types.js';

/** A revision without its document. */
export type Head = Pick<Scenario, 'id' | 'revision' | 'createdAt' | 'updatedAt'> & {
  readonly bytes: number;
};

/** The heads of a team's revisions. In `rest`, `s` is the scenario and `r` the revision. */
export function findHeads(
  database: Transaction,
  teamId: string,
  rest: Prisma.Sql,
): Promise<Head[]> {
  return database.$queryRaw`
    SELECT s.id, r.revision, s."createdAt", r."createdAt" AS "updatedAt", r.bytes
    FROM "Scenario" s JOIN "ScenarioRevision" r ON r."scenarioId" = s.id
    WHERE s."teamId" = ${teamId}::uuid AND ${rest}`;
}

/** Adds each one's document, whose lists and objects stay text. One deleted since is left out. */
export async function withDocuments(
  database: Transaction,
  heads: Head[],
  spend?: Spend,
): Promise<Scenario[]> {
  spend?.(heads.reduce((sum, { bytes }) => sum + bytes, 0));
  const [ids, revisions] = [heads.map(({ id }) => id), heads.map(({ revision }) => revision)];
  const members = await database.$queryRaw<{ head: number; key: string; text: string }[]>`
    SELECT head::int - 1 AS head, key, value::text AS text
    FROM unnest(${ids}::uuid[], ${revisions}::int[]) WITH ORDINALITY wanted (id, revision, head)
    JOIN "ScenarioRevision" r ON (r."scenarioId", r.revision) = (wanted.id, wanted.revision),
    json_each(r.document)`;
  const documents: Record<string, unknown>[] = [];
  for (const { head, key, text } of members) {
    (documents[head] ??= {})[key] = /^[[{]/.test(text) ? new JsonText(text) : JSON.parse(text);
  }
  return heads.flatMap(({ id, revision, createdAt, updatedAt }, head) =>
    documents[head] ? ({ id, revision, ...documents[head], createdAt, updatedAt } as Scenario) : [],
  );
}

export async function insertRevision(
  transaction: Transaction,
  { id, revision }: Pick<Head, 'id' | 'revision'>,
  document: string,
): Promise<void> {
  const value = await jsonValue(transaction, 'document', document);
  await transaction.$executeRaw`
    INSERT INTO "ScenarioRevision" ("scenarioId", revision, document, bytes, "createdAt")
    VALUES (${id}::uuid, ${revision}, ${value}, ${Buffer.byteLength(document)}, ${new Date()})`;
}
