import { Prisma } from '../../platform/database/database.js';
import type { Place } from './cursor.js';
import { EVERY_POINT, type IndexedValue } from './indexed-values.js';
import type { Filter, Search, Sort } from './search.js';

const { sql, raw, join } = Prisma;
type Sql = Prisma.Sql;

export interface PagedSearch extends Search {
  readonly after?: Place;
  readonly limit: number;
}

const COMPARISONS = { eq: '=', ne: '<>', lt: '<', lte: '<=', gt: '>', gte: '>=' };

/**
 * The places of the first matches in each of the experiments `e` that `scope` selects, in the order
 * of the search; with `total`, only that many over all of them.
 *
 * Each filter is one range of the index, read into a hash once for each experiment. A sort walks
 * its own range and stops when the page is full. No point's row is read until it is on the page.
 */
export function searchSql(scope: Sql, search: PagedSearch, total?: number): Sql {
  const { sort, against } = search;
  const order = sort
    ? raw(`number ${direction(sort)} NULLS LAST, text ${direction(sort)}, id DESC, index`)
    : raw('id DESC, index');
  const matches = sort && against ? front(search, sort, against) : sorted(search);
  return sql`
    SELECT id AS "experimentId", index, number, text,
      (SELECT bytes FROM "Point" p WHERE p."experimentId" = id AND p.index = page.index)
    FROM (
      SELECT e.id, matches.* FROM "Experiment" e, LATERAL (${matches}) matches
      WHERE ${scope} ORDER BY ${order} LIMIT ${total ?? null}::int
    ) page ORDER BY ${order}`;
}

function sorted(search: PagedSearch): Sql {
  const { sort, after, filters, limit } = search;
  if (!sort) {
    return sql`
      SELECT index, NULL::float8 AS number, NULL::text AS text FROM "Point"
      WHERE "experimentId" = e.id AND ${laterTie(after, 'index')} AND ${passes(filters, 'index')}
      ORDER BY index LIMIT ${limit}`;
  }
  const way = raw(direction(sort));
  const isConfirmed = search.confirmedOnly
    ? sql`(SELECT "sampleRate" FROM "Point" p WHERE p."experimentId" = e.id AND p.index = point) IS NULL`
    : sql`true`;
  const withOwnValue = sql`
    SELECT point AS index, number, text ${entries(sort.name)} AND point <> ${EVERY_POINT}
      AND ${later(sort, after, 'point')} AND ${passes(filters, 'point')} AND ${isConfirmed}
    ORDER BY number ${way}, text ${way}, point LIMIT ${limit}`;
  const amongLacking = after?.number === null ? after : undefined;
  // The rest share a fixed parameter, or lack the entry. They are read only if the page has room,
  // and if a count, which is cheaper than the search for them, shows that there are any.
  const rest = sql`
    SELECT index, number, text FROM (
      SELECT max(number) AS number, max(text) AS text FROM (
        SELECT * ${entries(sort.name)} ORDER BY number, text, point LIMIT 1
      ) first WHERE point = ${EVERY_POINT}
    ) fixed, LATERAL (
      SELECT index FROM "Point" WHERE "experimentId" = e.id
        AND (number IS NOT NULL OR ${!search.sortedOnly})
        AND e."finishedPoints" > (SELECT count(*) ${entries(sort.name)} AND point <> ${EVERY_POINT})
        AND CASE WHEN number IS NULL THEN ${laterTie(amongLacking, 'index')}
          ELSE ${later(sort, after, 'index')} END
        AND ${passes(filters, 'index')} AND ("sampleRate" IS NULL OR ${!search.confirmedOnly})
        AND index NOT IN (SELECT point ${entries(sort.name)})
      ORDER BY index LIMIT ${limit}
    ) points`;
  return sql`(${withOwnValue}) UNION ALL (${rest}) LIMIT ${limit}`;
}

/** The points with the best y for their x, and a better y than at any better x. */
function front({ filters, after, limit }: PagedSearch, x: Sort, y: Sort): Sql {
  const way = raw(direction(x));
  return sql`
    SELECT point AS index, number, text FROM (
      SELECT point, number, '' AS text, loss,
        min(loss) OVER (byX GROUPS UNBOUNDED PRECEDING) AS least,
        min(loss) OVER (byX GROUPS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS before
      FROM (
        SELECT point, min(number) FILTER (WHERE name = ${x.name}) AS number,
          min(${raw(y.descending ? '-number' : 'number')}) FILTER (WHERE name = ${y.name}) AS loss
        FROM "PointValue"
        WHERE "experimentId" = e.id AND name IN (${x.name}, ${y.name}) AND text = ''
          AND point <> ${EVERY_POINT} AND ${passes(filters, 'point')}
        GROUP BY point HAVING count(*) = 2
      ) pairs WINDOW byX AS (ORDER BY number ${way})
    ) ranked
    WHERE loss = least AND (before IS NULL OR loss < before) AND ${later(x, after, 'point')}
    ORDER BY number ${way}, point LIMIT ${limit}`;
}

function entries(name: string): Sql {
  return sql`FROM "PointValue" WHERE "experimentId" = e.id AND name = ${name}`;
}

type PointColumn = 'index' | 'point';

function passes(filters: readonly Filter[], column: PointColumn): Sql {
  const conditions = filters.map(({ name, tests, absent }) => {
    const passing = sql`SELECT point ${entries(name)} AND ${all(tests.map(test))}`;
    if (absent) return sql`${raw(column)} NOT IN (${passing})`;
    // The first entry tells whether any point passes, and whether all do by a fixed parameter.
    const first = sql`(${passing} ORDER BY number, text, point LIMIT 1)`;
    return sql`${first} IS NOT NULL AND (${first} = ${EVERY_POINT} OR ${raw(column)} IN (${passing}))`;
  });
  return all(conditions);
}

function test({ operator, values }: Filter['tests'][number]): Sql {
  if (operator === 'in') {
    if (values.length === 0) return sql`false`;
    const numbers = join(values.map(({ number }) => float(number)));
    return sql`number IN (${numbers}) AND (number, text) IN (${join(values.map(pair))})`;
  }
  const comparison = raw(COMPARISONS[operator]);
  return operator === 'eq' || operator === 'ne'
    ? sql`(number, text) ${comparison} ${pair(values[0])}`
    : sql`number ${comparison} ${float(values[0].number)} AND text = ''`;
}

/** Whether a point that has the sort's entry comes after the cursor. */
function later(sort: Sort, after: Place | undefined, column: PointColumn): Sql {
  if (!after) return sql`true`;
  if (after.number === null || after.text === null) return sql`false`;
  const value = pair({ number: after.number, text: after.text });
  return sql`(number, text) ${raw(sort.descending ? '<=' : '>=')} ${value}
    AND ((number, text) <> ${value} OR ${laterTie(after, column)})`;
}

function laterTie(after: Place | undefined, column: PointColumn): Sql {
  if (!after) return sql`true`;
  const id = sql`${after.experimentId}::uuid`;
  return sql`(e.id <= ${id}
    AND ${raw(column)} > CASE WHEN e.id = ${id} THEN ${after.index}::int ELSE -1 END)`;
}

function pair({ number, text }: IndexedValue): Sql {
  return sql`(${float(number)}, ${text}::text)`;
}

/** As text, a number reaches Postgres with every digit. */
function float(number: number): Sql {
  return sql`${String(number)}::float8`;
}

function direction({ descending }: Sort): string {
  return descending ? 'DESC' : 'ASC';
}

export function all(conditions: Sql[]): Sql {
  return conditions.length > 0 ? join(conditions, ' AND ') : sql`true`;
}
