import type { Log } from '../platform/log.js';
import type { Queues } from '../platform/queue/queues.js';
import { totalMemory } from '../platform/settings.js';
import type { BatchClaims, Claim } from './batch-claims.js';
import type { Turns } from './turns.js';

interface Host {
  readonly log: Log;
  readonly queues: Queues;
  readonly claims: BatchClaims;
  readonly turns: Turns;
  /** The memory that one more run may take. */
  readonly runBytes: number;
  readonly run: (claim: Claim) => Promise<void>;
}

/**
 * The queue hands out a batch only when a thread is free, which long tasks can put off for hours.
 * This fetches the batches of the teams that wait behind them, to run on extra threads.
 */
export class Guests {
  private readonly visits = new Set<Promise<void>>();
  private readonly warn: (cause: string) => void;
  private inviting?: Promise<void>;
  private closed = false;

  constructor(private readonly host: Host) {
    this.warn = host.log.occasionally("could not make room for another team's batch");
  }

  invite(): Promise<void> {
    return (this.inviting ??= this.inviteAll()
      .catch(({ message }: Error) => this.warn(message))
      .finally(() => (this.inviting = undefined)));
  }

  /** Waits for those that are here. */
  async close(): Promise<void> {
    this.closed = true;
    await this.inviting;
    await Promise.all(this.visits);
  }

  private async inviteAll(): Promise<void> {
    const { log, queues, claims, turns, runBytes, run } = this.host;
    const blockers = turns.blockers();
    if (blockers.length === 0) return;
    for (const { id, teamId } of await claims.waitingBehind(blockers)) {
      if (this.closed || !turns.isBelowShare(teamId)) continue;
      if (process.memoryUsage.rss() + runBytes > totalMemory()) {
        throw new Error('less memory is left than REELSIM_RUN_MEMORY_LIMIT');
      }
      const claim = await claims.claim(id);
      if (!claim) continue;
      const visit = run(claim)
        .catch((error) => log.error('a batch failed', error))
        .finally(() => {
          this.visits.delete(visit);
          void this.invite();
        });
      this.visits.add(visit);
      // Its job would come to nothing, but thousands would pile up behind a long task.
      queues.removeBatch(id).catch(() => undefined);
    }
  }
}
