import { Injectable } from '@nestjs/common';
import { ENGINE_VERSION } from '../engine/version.js';
import { Dispatcher } from '../experiments/dispatcher.js';
import { ExperimentWriter } from '../experiments/experiment-writer.js';
import { Database, storable } from '../platform/database/database.js';
import { Log } from '../platform/log.js';
import { Queues } from '../platform/queue/queues.js';
import { repeat, type Stop } from '../platform/repeat.js';
import { Settings } from '../platform/settings.js';
import { BatchClaims, type Claim } from './batch-claims.js';
import { BatchExecutor } from './batch-executor.js';
import { BatchRecorder } from './batch-recorder.js';
import { BatchRepair } from './batch-repair.js';
import { EngineUpgrade } from './engine-upgrade.js';
import { Guests } from './guests.js';
import { persist } from './persist.js';
import { Turns, type Turn } from './turns.js';

/** Also how soon a cancel is noticed, and a team that waits behind long tasks. */
const HEARTBEAT_MS = 400;

/** At shutdown, runs get this long to finish before they are handed back. */
const GRACE_MS = 3000;

/** Takes batches from the queue and sees each through: claim, execute, record. */
@Injectable()
export class BatchWorker {
  private readonly inHand = new Map<Claim, AbortController>();
  private readonly turns: Turns;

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
    private readonly repair: BatchRepair,
    private readonly upgrade: EngineUpgrade,
  ) {
    this.turns = new Turns(settings.threads);
  }

  start(): Stop {
    const { log, settings, queues, claims, turns } = this;
    const run = (claim: Claim): Promise<void> => this.handle(claim);
    const guests = new Guests({ log, queues, claims, turns, runBytes: settings.runBytes, run });
    const stopHeartbeat = repeat(log, 'renew claims', HEARTBEAT_MS, () => this.heartbeat());
    const stops = [
      repeat(log, 'repair the queue', settings.repairIntervalMs, () => this.repair.repair()),
      repeat(log, 'share the threads', HEARTBEAT_MS, async () => {
        turns.balance();
        void guests.invite();
      }),
      queues.consume('batches', settings.threads, async (id) => {
        const claim = await claims.claim(id);
        if (claim) await run(claim);
      }),
      () => guests.close(),
    ];
    return async () => {
      const grace = setTimeout(() => this.inHand.forEach((batch) => batch.abort()), GRACE_MS);
      await Promise.all(stops.map((stop) => stop()));
      clearTimeout(grace);
      await stopHeartbeat();
    };
  }

  private async handle(claim: Claim): Promise<void> {
    const stopping = new AbortController();
    const turn = this.turns.begin(claim.teamId);
    this.inHand.set(claim, stopping);
    try {
      await this.carryOut(claim, turn, stopping.signal);
    } catch (error) {
      // The claim has ended already, or else it lapses, and the batch is run again.
      if (!stopping.signal.aborted) await this.fail(claim, error as Error);
    } finally {
      this.inHand.delete(claim);
      this.turns.end(turn);
    }
  }

  private async carryOut(claim: Claim, turn: Turn, signal: AbortSignal): Promise<void> {
    if (claim.engineVersion !== ENGINE_VERSION) {
      return persist(() => this.upgrade.startOver(claim), signal);
    }
    const result = await persist(() => this.executor.execute(claim, turn, signal), signal);
    await persist(() => this.recorder.record(claim, result), signal);
  }

  private async fail({ experimentId, teamId }: Claim, error: Error): Promise<void> {
    this.log.error('a batch failed', error);
    await this.database.$transaction((transaction) =>
      this.writer.stop(transaction, experimentId, 'failed', storable(error.message)),
    );
    this.dispatcher.dispatch(teamId);
  }

  private async heartbeat(): Promise<void> {
    const held = [...this.inHand];
    if (held.length === 0) return;
    const standing = await this.claims.heartbeat(held.map(([{ id }]) => id));
    for (const [{ id }, stopping] of held) if (!standing.has(id)) stopping.abort();
  }
}
