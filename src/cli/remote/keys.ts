import type { ApiKey, CreatedApiKey } from '../../teams/team.types.js';
import { Client } from './client.js';
import type { JsonOption, ListOptions } from './listing.js';
import { idOf, print, printList, remove, utc } from './listing.js';

export function list(options: ListOptions): Promise<void> {
  return printList<ApiKey>('/v1/keys', options, {
    id: ({ id }) => id,
    begins: ({ prefix }) => prefix,
    access: ({ readOnly, revokedAt }) => (revokedAt ? 'revoked' : readOnly ? 'read-only' : 'full'),
    'created (UTC)': ({ createdAt }) => utc(createdAt),
    name: ({ name }) => name,
  });
}

export async function create(name: string, { json, ...fields }: JsonOption): Promise<void> {
  const key = await new Client().post<CreatedApiKey>('/v1/keys', { name, ...fields });
  console.error(`Created key ${key.id}. It is shown only now.`);
  print(key, { json }, key.apiKey);
}

export async function revoke(word: string): Promise<void> {
  await remove('key', await idOf('key', word));
}
