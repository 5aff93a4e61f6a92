import { ConflictException, Injectable } from '@nestjs/common';
import { InputError } from '../engine/core/input-error.js';
import { Database, lock } from '../platform/database/database.js';
import { found } from '../platform/http/ids.js';
import { byId, newestFirst, toPage, type Page, type PageQuery } from '../platform/http/paging.js';
import { Settings } from '../platform/settings.js';
import { checkedAddresses } from './post.js';
import { newSigningSecret } from './signature.js';
import type {
  CreatedWebhook,
  Delivery,
  DeliveryAttempt,
  NewWebhook,
  Webhook,
} from './webhook.types.js';

const MAX_WEBHOOKS = 20;
const omit = { teamId: true, secret: true } as const;

@Injectable()
export class WebhooksService {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
  ) {}

  async create(teamId: string, { url }: NewWebhook): Promise<CreatedWebhook> {
    // A name that does not resolve yet may later, and every attempt checks it again.
    await checkedAddresses(new URL(url), this.settings.webhookAllow).catch((error: unknown) => {
      if (error instanceof InputError) throw error;
    });
    return this.database.$transaction(async (transaction) => {
      await lock(transaction, `webhooks ${teamId}`);
      if ((await transaction.webhook.count({ where: { teamId } })) >= MAX_WEBHOOKS) {
        throw new ConflictException(`A team may have ${MAX_WEBHOOKS} webhooks; delete one first.`);
      }
      const data = { teamId, url, secret: newSigningSecret() };
      return transaction.webhook.create({ data, omit: { teamId: true } });
    });
  }

  async list(teamId: string, page: PageQuery): Promise<Page<Webhook>> {
    const rows = await this.database.webhook.findMany({ ...newestFirst({ teamId }, page), omit });
    return toPage(rows, page, byId);
  }

  get(teamId: string, id: string): Promise<Webhook> {
    const where = { id, teamId };
    return found('webhook', id, () => this.database.webhook.findFirst({ where, omit }));
  }

  async deliveries(teamId: string, id: string, page: PageQuery): Promise<Page<Delivery>> {
    await this.get(teamId, id);
    const rows = await this.database.delivery.findMany({
      ...newestFirst({ webhookId: id }, page),
      omit: { webhookId: true, body: true, heldUntil: true },
    });
    const deliveries = rows.map((row) => ({
      ...row,
      attempts: (row.attempts as unknown as DeliveryAttempt[]).map((attempt) => ({
        ...attempt,
        at: new Date(attempt.at),
      })),
    }));
    return toPage(deliveries, page, byId);
  }

  /** Its pending deliveries go with it. */
  async delete(teamId: string, id: string): Promise<void> {
    await this.get(teamId, id);
    await this.database.webhook.deleteMany({ where: { id } });
  }
}
