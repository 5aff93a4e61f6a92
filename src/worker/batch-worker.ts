import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { ENGINE_VERSION } from '../engine/version.js';
import { Dispatcher } from '../experiments/dispatcher.js';
import { ExperimentWriter } from '../experiments/experiment-writer.js';
import { Database, isDatabaseAway, storable } from '../platform/database/database.js';
import { Log } from '../platform/log.js';
import { Queues } from '../platform/queue/queues.js';
import { repeat, type Stop } from '../platform/repeat.js';
import { Settings } from '../platform/settings.js';
import { BatchClaims, type Claim } from './batch-claims.js';
import { BatchExecutor, type BatchResult } from './batch-executor.js';
import { BatchRecorder } from './batch-recorder.js';
import { EngineUpgrade } from './engine-upgrade.js';

/** Also how soon a cancel is noticed. */
const HEARTBEAT_MS = 400;

/** At shutdown, runs get this long to finish before they are handed back. */
const GRACE_MS = 3000;

const RECORD_RETRY_MS = 1000;

/** Takes batches from the queue and sees each through: claim, execute, record. */
@Injectable()
export class BatchWorker {
  private readonly inHand = new Map<string, AbortController>();

  constructor(
    private readonly settings: Settings,
    private readonly log: Log,
    private readonly database: Database,
    private readonly queues: Queues,
    private readonly dispatcher: Dispatcher,
    private readonly writer: ExperimentWriter,
    private readonly claims: BatchClaims,
    private readonly executor: BatchExecutor,
    private readonly recorder: BatchRecorder,
    private readonly upgrade: EngineUpgrade,
  ) {}

  start(): Stop {
    const { log, settings } = this;
    const stopRepairs = repeat(log, 'repair the queue', settings.repairIntervalMs, () =>
      this.dispatcher.repair(),
    );
    const stopHeartbeat = repeat(log, 'renew claims', HEARTBEAT_MS, () => this.heartbeat());
    const stopConsuming = this.queues.consume('batches', settings.threads, (id) => this.handle(id));
    return async () => {
      const grace = setTimeout(() => this.inHand.forEach((batch) => batch.abort()), GRACE_MS);
      await Promise.all([stopConsuming(), stopRepairs()]);
      clearTimeout(grace);
      await stopHeartbeat();
    };
  }

  private async handle(id: string): Promise<void> {
    const claim = await this.claims.claim(id);
    if (!claim) return;
    const stopping = new AbortController();
    this.inHand.set(id, stopping);
    try {
      if (claim.engineVersion !== ENGINE_VERSION) return await this.upgrade.startOver(claim);
      const result = await this.executor.execute(claim, stopping.signal);
      await this.record(claim, result, stopping.signal);
    } catch (error) {
      // The claim of a batch that met an outage lapses, and the batch is run again.
      if (isDatabaseAway(error)) throw error;
      this.log.error('a batch failed', error);
      const reason = storable((error as Error).message);
      await this.database.$transaction((transaction) =>
        this.writer.stop(transaction, claim.experimentId, 'failed', reason),
      );
      this.dispatcher.dispatch(claim.teamId);
    } finally {
      this.inHand.delete(id);
    }
  }

  /** A result may have taken an hour, so it waits out a restart of Postgres. */
  private async record(claim: Claim, result: BatchResult, signal: AbortSignal): Promise<void> {
    for (;;) {
      try {
        return await this.recorder.record(claim, result);
      } catch (error) {
        if (signal.aborted || !isDatabaseAway(error)) throw error;
        await sleep(RECORD_RETRY_MS);
      }
    }
  }

  private async heartbeat(): Promise<void> {
    const ids = [...this.inHand.keys()];
    if (ids.length === 0) return;
    const standing = await this.claims.heartbeat(ids);
    for (const id of ids) if (!standing.has(id)) this.inHand.get(id)?.abort();
  }
}
