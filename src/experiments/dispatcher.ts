import { Injectable } from '@nestjs/common';
import { Database, lock } from '../platform/database/database.js';
import { Log } from '../platform/log.js';
import { Queues } from '../platform/queue/queues.js';

/**
 * Puts batches on the queue. A team has one batch queued at a time and holds the others back, and
 * a worker that takes a batch queues the team's next. So teams take turns, a team's experiments
 * take turns, and any number of workers fill up without being counted.
 */
@Injectable()
export class Dispatcher {
  constructor(
    private readonly database: Database,
    private readonly queues: Queues,
    private readonly log: Log,
  ) {}

  /** Call after any change to a team's batches. It does not fail: the repair makes up for a miss. */
  dispatch(teamId: string): void {
    this.queueNext(teamId).catch(({ message }: Error) =>
      this.log.warn('could not queue a batch yet', { cause: message }),
    );
  }

  /** Rebuilds the queue from Postgres. */
  async dispatchAll(): Promise<void> {
    const waiting = await this.database.batch.groupBy({
      by: ['teamId'],
      where: { state: { not: 'running' } },
    });
    for (const { teamId } of waiting) await this.queueNext(teamId);
  }

  private async queueNext(teamId: string): Promise<void> {
    const id = await this.database.$transaction(async (transaction) => {
      await lock(transaction, `dispatch ${teamId}`);
      // The batch that is already queued, if any; otherwise the oldest held one.
      const [batch] = await transaction.$queryRaw<{ id: string }[]>`
        UPDATE "Batch" SET state = 'queued' WHERE id = (
          SELECT id FROM "Batch" WHERE "teamId" = ${teamId}::uuid AND state <> 'running'
          ORDER BY state DESC, id LIMIT 1 FOR UPDATE
        ) RETURNING id`;
      return batch?.id;
    });
    if (id) await this.queues.addBatch(id);
  }
}
