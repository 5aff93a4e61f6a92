import type { CreatedWebhook, Delivery, Webhook } from '../../webhooks/webhook.types.js';
import { Client } from './client.js';
import type { JsonOption, ListOptions } from './listing.js';
import { fetchList, idOf, print, printList, remove, utc } from './listing.js';

/** A webhook's address serves as its name. */
const webhookId = (word: string): Promise<string> =>
  idOf('webhook', word, async (_, address) => {
    const all = await fetchList<Webhook>('/v1/webhooks', Infinity);
    return all.find(({ url }) => url === address)?.id;
  });

export function list(options: ListOptions): Promise<void> {
  return printList<Webhook>('/v1/webhooks', options, {
    id: ({ id }) => id,
    'created (UTC)': ({ createdAt }) => utc(createdAt),
    url: ({ url }) => url,
  });
}

export async function create(url: string, options: JsonOption): Promise<void> {
  const webhook = await new Client().post<CreatedWebhook>('/v1/webhooks', { url });
  console.error(`Created webhook ${webhook.id}. Its secret is shown only now.`);
  print(webhook, options, webhook.secret);
}

export async function deliveries(word: string, options: ListOptions): Promise<void> {
  await printList<Delivery>(`/v1/webhooks/${await webhookId(word)}/deliveries`, options, {
    experiment: ({ experimentId }) => experimentId,
    'ended (UTC)': ({ createdAt }) => utc(createdAt),
    status: ({ status }) => status,
    attempts: ({ attempts }) => String(attempts.length),
    'last error': ({ attempts }) => attempts.at(-1)?.error ?? '',
  });
}

export async function destroy(word: string): Promise<void> {
  await remove('webhook', await webhookId(word));
}
