import { experimentPath, get, graphql, toPage, withQuery } from '../client/http.js';
import type { Connection, Experiment, Fields, Page, Point } from '../client/types.js';

const FIELDS = 'index params metrics error warnings { message } solution { value met note }';

const SEARCH = `query ($id: ID!, $first: Int!, $after: String, $where: [PointCondition!], $orderBy: PointOrder) {
  experiment(id: $id) {
    points(first: $first, after: $after, where: $where, orderBy: $orderBy) {
      nodes { ${FIELDS} }
      pageInfo { hasNextPage endCursor }
    }
  }
}`;

const BEST = `query ($id: ID!, $param: String, $metric: String, $goal: Goal, $where: [PointCondition!]) {
  experiment(id: $id) {
    bestPoint(param: $param, metric: $metric, goal: $goal, where: $where) { ${FIELDS} }
  }
}`;

const ONE = `query ($id: ID!, $index: Int!) {
  experiment(id: $id) { point(index: $index) { ${FIELDS} details } }
}`;

async function ask<T>(query: string, variables: object): Promise<T> {
  const { experiment } = await graphql<{ experiment: Record<string, T> }>(query, variables);
  return Object.values(experiment)[0];
}

export async function searchPoints(id: string, search: object): Promise<Page<Point>> {
  return toPage(await ask<Connection<Point>>(SEARCH, { id, ...search }));
}

export const pointCount = ({ progress, replications }: Experiment): number =>
  Math.round(progress.total / replications);

/** Every finished point, in the order of the sweep. */
export async function allPoints(id: string, after?: string): Promise<Point[]> {
  const { items, nextCursor } = await searchPoints(id, { first: 1000, after });
  return nextCursor ? [...items, ...(await allPoints(id, nextCursor))] : items;
}

export const bestPoint = (id: string, search: object): Promise<Point | null> =>
  ask(BEST, { id, ...search });

export const pointAt = (id: string, index: number): Promise<(Point & { details: Fields }) | null> =>
  ask(ONE, { id, index });

/** The result as `reelsim run --json` prints it. */
export async function wholeResult(id: string, cursor?: string): Promise<{ points: Fields[] }> {
  const { nextCursor, ...page } = await get<{ points: Fields[]; nextCursor: string | null }>(
    withQuery(`${experimentPath(id)}/results`, { cursor }),
  );
  if (!nextCursor) return page;
  return { ...page, points: [...page.points, ...(await wholeResult(id, nextCursor)).points] };
}
