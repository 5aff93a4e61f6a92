import { Injectable } from '@nestjs/common';
import { Database, type Prisma } from '../platform/database/database.js';
import { found, isId } from '../platform/http/ids.js';
import { badCursor, byId, toPage, type Page, type PageQuery } from '../platform/http/paging.js';
import { omit, toExperiment, type ExperimentRow } from './experiment-row.js';
import type { Experiment, ExperimentFilter } from './experiment.types.js';

/** Ids are in the order of creation. Each of these columns stays put while an experiment runs. */
const COLUMNS = { createdAt: 'id', name: 'name', model: 'model', runs: 'totalRuns' } as const;

/** Finds and names a team's experiments. A cursor is the id of the last one on a page, in any order. */
@Injectable()
export class ExperimentList {
  constructor(private readonly database: Database) {}

  async page(teamId: string, filter: ExperimentFilter, page: PageQuery): Promise<Page<Experiment>> {
    const { search = '', sort = 'createdAt', descending = sort === 'createdAt', ...equal } = filter;
    const column = COLUMNS[sort];
    const direction = descending ? 'desc' : 'asc';
    const after = await this.after(teamId, column, descending ? 'lt' : 'gt', page);
    const rows = await this.database.experiment.findMany({
      where: { ...equal, teamId, AND: [...(search.match(/\S+/g) ?? []).map(named), after] },
      orderBy: [...new Set([column, 'id'])].map((name) => ({ [name]: direction })),
      take: page.limit + 1,
      omit,
    });
    return toPage(rows.map(toExperiment), page, byId);
  }

  /** The scenario that it froze keeps its own name. */
  async rename(teamId: string, id: string, name: string): Promise<Experiment> {
    const change = { where: { id, teamId }, data: { name }, omit };
    const update = async (): Promise<ExperimentRow | null> =>
      (await this.database.experiment.updateManyAndReturn(change))[0] ?? null;
    return toExperiment(await found('experiment', id, update));
  }

  private async after(
    teamId: string,
    column: (typeof COLUMNS)[keyof typeof COLUMNS],
    beyond: 'lt' | 'gt',
    { cursor }: PageQuery,
  ): Promise<Prisma.ExperimentWhereInput> {
    if (cursor === undefined) return {};
    if (!isId(cursor)) throw badCursor();
    const id = { [beyond]: cursor };
    if (column === 'id') return { id };
    const where = { id: cursor, teamId };
    const last = await this.database.experiment.findFirst({ where, omit });
    if (!last) throw badCursor();
    return { OR: [{ [column]: { [beyond]: last[column] } }, { [column]: last[column], id }] };
  }
}

/** Prisma hands the word to LIKE as it is, where % and _ would match anything. */
function named(word: string): Prisma.ExperimentWhereInput {
  return { name: { contains: word.replace(/[\\%_]/g, '\\$&'), mode: 'insensitive' } };
}
