import { Injectable } from '@nestjs/common';
import { asJson, Database, storable } from '../platform/database/database.js';
import { Log } from '../platform/log.js';
import { Queues } from '../platform/queue/queues.js';
import { repeat, type Stop } from '../platform/repeat.js';
import { Settings } from '../platform/settings.js';
import { post, POST_MS } from './post.js';
import { signedHeaders } from './signature.js';
import type { DeliveryAttempt } from './webhook.types.js';

const [MINUTE, HOUR] = [60, 3600];

/** The seconds from each failed attempt to the next: a little over two days in all. */
const WAITS = [1, 5, 30, 5 * MINUTE, 30 * MINUTE, ...[2, 5, 10, 14, 20].map((n) => n * HOUR)];

/** How a receiver says that it wants no more tries. */
const GONE = 410;

const POLL_MS = 500;
const AT_ONCE = 64;

/** So that one team's slow receivers hold up no other team's. */
const AT_ONCE_FOR_A_TEAM = 8;

const KEPT_DAYS = 30;

interface Held {
  readonly url: string;
  readonly secret: string;
  readonly body: string;
  readonly attempts: object[];
  readonly heldUntil: Date;
}

/** Sends deliveries. Postgres says which are due, and each attempt is a job on the queue. */
@Injectable()
export class Courier {
  constructor(
    private readonly settings: Settings,
    private readonly log: Log,
    private readonly database: Database,
    private readonly queues: Queues,
  ) {}

  start(): Stop {
    const stops = [
      this.queues.consume('deliveries', AT_ONCE, (id) => this.deliver(id)),
      repeat(this.log, 'queue the deliveries', POLL_MS, () => this.queueDue()),
      repeat(this.log, 'forget old deliveries', HOUR * 1000, () => this.forget()),
    ];
    return async () => void (await Promise.all(stops.map((stop) => stop())));
  }

  /** Those being sent are still due, and so take up their team's places. */
  private async queueDue(): Promise<void> {
    const due = await this.database.$queryRaw<{ id: string }[]>`
      SELECT id FROM (
        SELECT d.id, "heldUntil",
          row_number() OVER (PARTITION BY "teamId" ORDER BY "nextAttemptAt", d.id) AS place
        FROM "Delivery" d JOIN "Webhook" w ON w.id = "webhookId" WHERE "nextAttemptAt" <= now()
      ) due WHERE place <= ${AT_ONCE_FOR_A_TEAM} AND "heldUntil" <= now() ORDER BY place`;
    for (const { id } of due) await this.queues.addDelivery(id);
  }

  /** The hold keeps a repeated job from sending too. If we die, it lapses and another process sends. */
  private async deliver(id: string): Promise<void> {
    const [held] = await this.database.$queryRaw<Held[]>`
      UPDATE "Delivery" d SET "heldUntil" = now() + make_interval(secs => ${POST_MS / 1000 + 1})
      FROM "Webhook" w WHERE w.id = "webhookId" AND d.id = ${id}::uuid
      AND "nextAttemptAt" <= now() AND "heldUntil" <= now()
      RETURNING url, secret, body, attempts, "heldUntil"`;
    if (!held) return;

    const attempt = await this.attempt(id, held);
    const wait = attempt.error && attempt.status !== GONE && WAITS.at(held.attempts.length);
    await this.database.delivery.updateMany({
      where: { id, heldUntil: held.heldUntil },
      data: {
        status: wait ? 'pending' : attempt.error ? 'failed' : 'delivered',
        attempts: asJson([...held.attempts, attempt]),
        nextAttemptAt: wait ? new Date(Date.now() + wait * 1000) : null,
        heldUntil: new Date(0),
      },
    });
  }

  private async attempt(id: string, { url, secret, body }: Held): Promise<DeliveryAttempt> {
    const at = new Date();
    const message = { headers: signedHeaders(secret, id, body), body };
    const outcome = await post(new URL(url), message, this.settings.webhookAllow).then(
      (status) => ({ status, error: faultOf(status) }),
      (error: Error) => ({ status: null, error: storable(error.message.slice(0, 500)) }),
    );
    return { at, seconds: (Date.now() - at.getTime()) / 1000, ...outcome };
  }

  private async forget(): Promise<void> {
    const createdAt = { lt: new Date(Date.now() - KEPT_DAYS * 24 * HOUR * 1000) };
    await this.database.delivery.deleteMany({ where: { nextAttemptAt: null, createdAt } });
  }
}

function faultOf(status: number): string | null {
  if (status >= 200 && status < 300) return null;
  return `answered ${status}${status >= 300 && status < 400 ? ', and redirects are not followed' : ''}`;
}
