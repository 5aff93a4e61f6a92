import { Injectable } from '@nestjs/common';
import DataLoader from 'dataloader';
import { LimitError } from '../../engine/core/input-error.js';
import { Database, Prisma } from '../../platform/database/database.js';
import { fittingPage, type Page, type PageQuery } from '../../platform/http/paging.js';
import { pace } from '../../platform/pace.js';
import { PointStore } from '../point-store.js';
import type { Point } from '../result.types.js';
import { fromCursor, toCursor, type Place } from './cursor.js';
import { all, searchSql, type PagedSearch } from './search-sql.js';
import type { Search } from './search.js';
import type { Scope } from './search.types.js';

const { sql } = Prisma;

const SEARCH_SECONDS = 20;

type Match = Place & { readonly bytes: number };

interface Wanted {
  readonly id: string;
  readonly search: PagedSearch;
}

export type FoundPoint = Point & { readonly cursor: string };

export const byCursor = (node: object): string => (node as FoundPoint).cursor;

/** Filters and sorts points in Postgres. */
@Injectable()
export class PointSearch {
  /** The same search in each experiment of a list is one query. */
  private readonly loader = new DataLoader<Wanted, Match[]>((wanted) => this.runAll(wanted), {
    cache: false,
  });

  constructor(
    private readonly database: Database,
    private readonly store: PointStore,
  ) {}

  /** With no check of the team: for an experiment that the caller was already allowed to read. */
  async within(id: string, search: Search, page: PageQuery): Promise<Page<FoundPoint>> {
    return this.toPage(await this.loader.load({ id, search: paged(search, page) }), search, page);
  }

  async across(scope: Scope, search: Search, page: PageQuery): Promise<Page<FoundPoint>> {
    const matches = await this.run(searchSql(scopeSql(scope), paged(search, page), page.limit + 1));
    return this.toPage(matches, search, page);
  }

  /** One search after another, so that a query with many aliases holds one connection. */
  private async runAll(wanted: readonly Wanted[]): Promise<Match[][]> {
    const texts = wanted.map(({ search }) => JSON.stringify(search));
    const found = new Map(wanted.map(({ id }, i) => [id + texts[i], [] as Match[]]));
    for (const text of new Set(texts)) {
      const alike = wanted.filter((_, i) => texts[i] === text);
      const scope = sql`e.id = ANY(${alike.map(({ id }) => id)}::uuid[])`;
      for (const match of await this.run(searchSql(scope, alike[0].search))) {
        found.get(match.experimentId + text)?.push(match);
      }
    }
    return wanted.map(({ id }, i) => found.get(id + texts[i]) ?? []);
  }

  /**
   * A sweep that has just finished has no statistics yet, and for want of them the planner may
   * read the whole table or search a list once for each point. These settings leave it one plan.
   */
  private async run(query: Prisma.Sql): Promise<Match[]> {
    const settings = this.database.$executeRaw`
      SELECT set_config('enable_seqscan', 'off', true), set_config('enable_bitmapscan', 'off', true),
        set_config('jit', 'off', true), set_config('work_mem', '64MB', true),
        set_config('statement_timeout', ${`${SEARCH_SECONDS}s`}, true)`;
    try {
      const [, matches] = await this.database.$transaction([
        settings,
        this.database.$queryRaw<Match[]>(query),
      ]);
      return matches;
    } catch (error) {
      if (!/statement timeout/.test((error as Error).message)) throw error;
      throw LimitError.at('', `the search takes over ${SEARCH_SECONDS} s; cover fewer experiments`);
    }
  }

  private async toPage(
    matches: Match[],
    search: Search,
    { limit }: PageQuery,
  ): Promise<Page<FoundPoint>> {
    await pace();
    const { items, nextCursor } = fittingPage(matches, limit, (match) => toCursor(search, match));
    const points = await Promise.all(items.map((match) => this.store.point(match)));
    const found = points.flatMap((point, i) =>
      point ? { ...point, cursor: toCursor(search, items[i]) } : [],
    );
    return { items: found, nextCursor };
  }
}

/** One match more than the page holds shows whether more follow. */
function paged(search: Search, { cursor, limit }: PageQuery): PagedSearch {
  const after = cursor === undefined ? undefined : fromCursor(search, cursor);
  return { ...search, after, limit: limit + 1 };
}

function scopeSql({ teamId, experimentIds, model, scenarioId, scheduleId }: Scope): Prisma.Sql {
  return all([
    sql`e."teamId" = ${teamId}::uuid`,
    ...(experimentIds ? [sql`e.id = ANY(${experimentIds}::uuid[])`] : []),
    ...(model ? [sql`e.model = ${model}`] : []),
    ...(scenarioId ? [sql`e."scenarioId" = ${scenarioId}::uuid`] : []),
    ...(scheduleId ? [sql`e."scheduleId" = ${scheduleId}::uuid`] : []),
  ]);
}
