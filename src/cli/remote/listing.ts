import { InputError } from '../../engine/core/input-error.js';
import type { Page } from '../../platform/http/paging.js';
import { formatTable } from '../output/table.js';
import { Client } from './client.js';

const ITEMS_A_PAGE = 1000;

export interface JsonOption {
  readonly json?: boolean;
}

/** The other options filter the list on the server. */
export interface ListOptions extends JsonOption {
  readonly limit: number;
}

/** How to make each cell of an item's row, under the heading of its column. */
export type Columns<Item> = Record<string, (item: Item) => string>;

export const isId = (text: string): boolean =>
  /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);

/** A time from the server, to the minute. */
export function utc(time: Date | null): string {
  return time ? new Date(time).toISOString().slice(0, 16).replace('T', ' ') : '';
}

/** Prints the value with `--json`, and otherwise the text. */
export function print(value: object, { json }: JsonOption, text: string): void {
  console.log(json ? JSON.stringify(value, null, 2) : text);
}

export async function fetchList<Item>(path: string, limit: number, filter = {}): Promise<Item[]> {
  const client = new Client();
  const items: Item[] = [];
  let cursor: string | undefined;
  do {
    const query = { ...filter, limit: Math.min(limit - items.length, ITEMS_A_PAGE), cursor };
    const page = await client.get<Page<Item>>(path, query);
    items.push(...page.items);
    cursor = page.nextCursor ?? undefined;
  } while (cursor && items.length < limit);
  return items;
}

export async function printList<Item>(
  path: string,
  { limit, json, ...filter }: ListOptions,
  columns: Columns<Item>,
): Promise<void> {
  const found = await fetchList<Item>(path, limit + 1, filter);
  const items = found.slice(0, limit);
  const what = path.slice(path.lastIndexOf('/') + 1);
  if (items.length === 0 && !json) return console.error(`There are no such ${what}.`);
  const rows = items.map((item) => Object.values(columns).map((cell) => cell(item)));
  print(items, { json }, formatTable([Object.keys(columns), ...rows]));
  if (found.length > limit && !json) console.error(`There are more ${what}; raise --limit.`);
}

/** The id of the one item of this name, if there is one. */
export async function idNamed(noun: string, name: string): Promise<string | undefined> {
  const all = await fetchList<{ id: string; name: string; revokedAt?: Date }>(
    `/v1/${noun}s`,
    Infinity,
  );
  const ids = all.filter((item) => item.name === name && !item.revokedAt).map(({ id }) => id);
  if (ids.length <= 1) return ids[0];
  const named = `${ids.length} ${noun}s are named ${JSON.stringify(name)}`;
  throw InputError.at('', `${named}; give an id, such as ${ids.slice(0, 3).join(' or ')}`);
}

/** The id that a user's word stands for. `find` looks up a name. */
export async function idOf(noun: string, word: string, find = idNamed): Promise<string> {
  const id = isId(word) ? word : await find(noun, word);
  if (id) return id;
  const advice = `\`reelsim ${noun}s list\` shows them`;
  throw InputError.at('', `there is no ${noun} ${JSON.stringify(word)}; ${advice}`);
}

/** Deletes what a name or an id stands for, and says so. */
export async function remove(noun: string, id: string, query = {}): Promise<void> {
  await new Client().delete(`/v1/${noun}s/${id}`, query);
  console.error(`${noun === 'key' ? 'Revoked' : 'Deleted'} ${noun} ${id}.`);
}
