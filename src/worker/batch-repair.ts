import { Injectable } from '@nestjs/common';
import { Dispatcher } from '../experiments/dispatcher.js';
import { Database } from '../platform/database/database.js';
import type { Batch } from '../platform/database/generated/client.js';
import { Log } from '../platform/log.js';
import { Settings } from '../platform/settings.js';

type LostBatch = Omit<Batch, 'id' | 'state' | 'heartbeatAt'>;

/** Takes back the batches of workers that went silent, and rebuilds the queue from Postgres. */
@Injectable()
export class BatchRepair {
  /** For each claim and its last heartbeat, the rounds that have passed since we first saw it. */
  private silences = new Map<string, number>();

  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly dispatcher: Dispatcher,
    private readonly log: Log,
  ) {}

  /** One round. Call it every `repairIntervalMs`. */
  async repair(): Promise<void> {
    const silent = await this.silentClaims();
    await this.database.endAbandonedTransactions();
    if (silent.length > 0) await this.takeBack(silent);
    await this.dispatcher.dispatchAll();
  }

  /**
   * An old heartbeat proves nothing, since it may be the database that was away. So silence is
   * counted in rounds in which we could reach it, and from zero after one in which we could not.
   */
  private async silentClaims(): Promise<string[]> {
    const { workerTimeoutSeconds, repairIntervalMs } = this.settings;
    const before = this.silences;
    this.silences = new Map();
    const claims = await this.database.batch.findMany({ where: { state: 'running' } });
    return claims.flatMap(({ id, heartbeatAt }) => {
      const heartbeat = `${id} ${heartbeatAt?.getTime()}`;
      const rounds = (before.get(heartbeat) ?? -1) + 1;
      this.silences.set(heartbeat, rounds);
      return rounds >= Math.round((workerTimeoutSeconds * 1000) / repairIntervalMs) ? id : [];
    });
  }

  private takeBack(ids: string[]): Promise<void> {
    return this.database.$transaction(async (transaction) => {
      const lost = await transaction.$queryRaw<LostBatch[]>`
        DELETE FROM "Batch" WHERE id IN (
          SELECT id FROM "Batch" WHERE id = ANY(${ids}::uuid[]) AND state = 'running'
          AND "heartbeatAt" < now() - make_interval(secs => ${this.settings.workerTimeoutSeconds})
          FOR UPDATE SKIP LOCKED
        ) RETURNING "teamId", "experimentId", "firstTask", "taskCount", losses + 1 AS losses`;
      if (lost.length === 0) return;
      // New rows have new ids, so a worker that was only slow can no longer record the old ones.
      await transaction.batch.createMany({ data: lost });
      this.log.warn('took back the batches of a silent worker', { batches: lost.length });
    });
  }
}
