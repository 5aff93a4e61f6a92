import { signOut, storedKey } from './key.js';
import type { Connection, Issue, Page } from './types.js';

export const UNREACHABLE = 'The server cannot be reached.';

/** What the API said was wrong, with the fields that it named. */
export class ApiError extends Error {
  constructor(
    message: string,
    readonly issues: readonly Issue[] = [],
  ) {
    super(message);
  }
}

/** Paths are relative, so that the dashboard also works under a proxy's prefix. */
export async function request(
  method: string,
  path: string,
  body?: object,
  key = storedKey(),
): Promise<Response> {
  const response = await fetch(path, {
    method,
    headers: { Authorization: `Bearer ${key}`, 'Content-Type': 'application/json' },
    body: body && JSON.stringify(body),
  }).catch(() => Promise.reject(new ApiError(UNREACHABLE)));
  if (response.ok) return response;
  throw refusal(response.status, await response.json().catch(() => null));
}

export function refusal(status: number, problem: unknown): ApiError {
  const { detail, errors } = (problem ?? {}) as { detail?: string; errors?: Issue[] };
  if (status === 401 && storedKey()) signOut(detail);
  return new ApiError(detail ?? `The server answered ${status}.`, errors);
}

export async function get<T>(path: string): Promise<T> {
  return (await request('GET', path)).json() as Promise<T>;
}

export async function getFile(path: string): Promise<Blob> {
  return (await request('GET', path)).blob();
}

export async function post<T>(path: string, body?: object): Promise<T> {
  return (await request('POST', path, body)).json() as Promise<T>;
}

export async function graphql<T>(query: string, variables = {}): Promise<T> {
  const { data, errors } = await post<{
    data: T;
    errors?: { message: string; extensions?: { errors?: Issue[] } }[];
  }>('graphql', { query, variables });
  if (errors) throw new ApiError(errors[0].message, errors[0].extensions?.errors);
  return data;
}

export function toPage<Item>({ nodes, pageInfo }: Connection<Item>): Page<Item> {
  return { items: nodes, nextCursor: pageInfo.hasNextPage ? pageInfo.endCursor : null };
}

type Argument = string | null | undefined;

/** The path with those of the arguments that have a value. */
export function withQuery(
  path: string,
  query: Record<string, Argument> | [string, Argument][],
): string {
  const entries = Array.isArray(query) ? query : Object.entries(query);
  const given = entries.filter((entry): entry is [string, string] => !!entry[1]);
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}

/** Every item of a REST list, for a picker. */
export async function getAll<Item>(path: string, cursor?: string): Promise<Item[]> {
  const { items, nextCursor } = await get<Page<Item>>(withQuery(path, { limit: '1000', cursor }));
  return nextCursor ? [...items, ...(await getAll<Item>(path, nextCursor))] : items;
}

const pathIn =
  (list: string) =>
  (id: string): string =>
    `v1/${list}/${encodeURIComponent(id)}`;

export const advicePath = pathIn('advice');
export const experimentPath = pathIn('experiments');
export const keyPath = pathIn('keys');
export const scenarioPath = pathIn('scenarios');
export const schedulePath = pathIn('schedules');
export const tracePath = pathIn('traces');
export const webhookPath = pathIn('webhooks');
