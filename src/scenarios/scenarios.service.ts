import { ConflictException, Injectable } from '@nestjs/common';
import { isRecord } from '../engine/core/json.js';
import { Database, Prisma } from '../platform/database/database.js';
import type { Spend } from '../platform/graphql/answer-size.js';
import { found } from '../platform/http/ids.js';
import {
  byId,
  fittingPage,
  idCursor,
  numberCursor,
  type Page,
  type PageQuery,
} from '../platform/http/paging.js';
import { JsonText } from '../platform/json-text.js';
import { Quotas } from '../teams/quotas.js';
import { findHeads, insertRevision, withDocuments, type Head } from './revisions.js';
import { ScenarioChecker } from './scenario-checker.js';
import type { Scenario, ScenarioCheck } from './scenario.types.js';

export const byRevision = ({ revision }: Pick<Scenario, 'revision'>): string => String(revision);

@Injectable()
export class ScenariosService {
  constructor(
    private readonly database: Database,
    private readonly checker: ScenarioChecker,
    private readonly quotas: Quotas,
  ) {}

  async check(teamId: string, document: unknown): Promise<ScenarioCheck> {
    const { pointCount, runCount, texts } = await this.checker.check(teamId, document);
    return { points: pointCount, runs: runCount, params: new JsonText(texts.params) };
  }

  create(teamId: string, written: unknown): Promise<Scenario> {
    return this.save(teamId, written);
  }

  /** Makes the next revision. */
  async update(teamId: string, id: string, written: unknown): Promise<Scenario> {
    await this.expect(teamId, id);
    return this.save(teamId, written, id);
  }

  list(teamId: string, page: PageQuery, spend?: Spend): Promise<Page<Scenario>> {
    const cursor = idCursor(page);
    const after = cursor ? Prisma.sql`AND s.id < ${cursor}::uuid` : Prisma.empty;
    const current = Prisma.sql`r.revision = s.revision ${after} ORDER BY s.id DESC`;
    return this.page(teamId, current, page, byId, spend);
  }

  /** The current revision, or the one asked for. */
  async get(teamId: string, id: string, revision?: number, spend?: Spend): Promise<Scenario> {
    const current = await this.expect(teamId, id);
    const wanted = revision ?? current.revision;
    return found(`revision ${wanted} of scenario`, id, async () => {
      const one = Prisma.sql`s.id = ${id}::uuid AND r.revision = ${wanted}`;
      const heads = await findHeads(this.database, teamId, one);
      return (await withDocuments(this.database, heads, spend))[0];
    });
  }

  async revisions(
    teamId: string,
    id: string,
    page: PageQuery,
    spend?: Spend,
  ): Promise<Page<Scenario>> {
    const { revision } = await this.expect(teamId, id);
    const below = numberCursor(page) ?? revision + 1;
    const older = Prisma.sql`s.id = ${id}::uuid AND r.revision < ${below} ORDER BY r.revision DESC`;
    return this.page(teamId, older, page, byRevision, spend);
  }

  /** Its experiments stay, each with its own copy of the revision that it ran. */
  async delete(teamId: string, id: string): Promise<void> {
    await this.expect(teamId, id);
    await this.database.$transaction(async (transaction) => {
      await transaction.$executeRaw`SELECT FROM "Scenario" WHERE id = ${id}::uuid FOR UPDATE`;
      const schedules = await transaction.schedule.findMany({
        where: { scenarioId: id },
        take: 10,
      });
      if (schedules.length > 0) {
        const uses = schedules.map((schedule) => `schedule ${schedule.id} (${schedule.name})`);
        throw new ConflictException(`The scenario is in use by ${uses.join(', ')}.`);
      }
      await transaction.scenario.deleteMany({ where: { id } });
    });
  }

  /** Answers 404 unless the team has this scenario, and reads none of its documents. */
  expect(teamId: string, id: string): Promise<{ revision: number }> {
    return found('scenario', id, () => this.database.scenario.findFirst({ where: { id, teamId } }));
  }

  private async save(teamId: string, written: unknown, id?: string): Promise<Scenario> {
    const { texts, mentions } = await this.checker.check(teamId, toDocument(written));
    const traceNames = mentions.map(({ source }) => source);
    const storedBytes = Buffer.byteLength(texts.scenario);
    const saved = await this.database.$transaction(async (transaction) => {
      await this.quotas.reserve(transaction, teamId, { storedBytes });
      const row = await (id
        ? transaction.scenario.update({
            where: { id },
            data: { revision: { increment: 1 }, traceNames },
          })
        : transaction.scenario.create({ data: { teamId, revision: 1, traceNames } }));
      await insertRevision(transaction, row, texts.scenario);
      return row;
    });
    return this.get(teamId, saved.id, saved.revision);
  }

  private async page(
    teamId: string,
    selection: Prisma.Sql,
    { limit }: PageQuery,
    cursorOf: (head: Head) => string,
    spend?: Spend,
  ): Promise<Page<Scenario>> {
    const heads = await findHeads(
      this.database,
      teamId,
      Prisma.sql`${selection} LIMIT ${limit + 1}`,
    );
    const { items, nextCursor } = fittingPage(heads, limit, cursorOf);
    return { items: await withDocuments(this.database, items, spend), nextCursor };
  }
}

/** Drops the fields that an answer adds, so that what was fetched can be edited and sent back. */
export function toDocument(scenario: unknown): unknown {
  if (!isRecord(scenario)) return scenario;
  const { id, revision, createdAt, updatedAt, ...document } = scenario;
  return document;
}
