import { Queue, Worker } from 'bullmq';
import { withDeadline } from '../deadline.js';
import type { Log } from '../log.js';
import type { Stop } from '../repeat.js';
import type { Settings } from '../settings.js';
import { postgresBackend, redisBackend, type Backend } from './backend.js';

export type QueueName = 'batches' | 'schedules' | 'deliveries';

/** A standing order to deliver an id at the times of a cron expression. */
export interface Alarm {
  readonly id: string;
  readonly cron: string;
  readonly timezone: string;
}

/** Postgres keeps the history, so the queue keeps none. */
const FORGET = { removeOnComplete: true, removeOnFail: true };

const ANSWER_MS = 5000;

const RETRY_MS = 1000;

/** The one way to BullMQ. Jobs carry an id and nothing else, and any may be lost. */
export class Queues {
  readonly queues: Record<QueueName, Queue<{ id: string }>>;
  private readonly warn: (cause: string) => void;
  private lastError?: Error;

  /** `address` is that of Postgres. */
  static async open(settings: Settings, address: () => string, log: Log): Promise<Queues> {
    const { redisUrl, directDatabaseUrl, silenceMs } = settings;
    const backend = redisUrl
      ? redisBackend(redisUrl, silenceMs)
      : await postgresBackend(() => directDatabaseUrl ?? address(), silenceMs, log);
    return new Queues(backend, settings, log);
  }

  private constructor(
    private readonly backend: Backend,
    private readonly settings: Settings,
    private readonly log: Log,
  ) {
    this.warn = log.occasionally('the queue reported an error');
    const open = (name: QueueName): Queue<{ id: string }> =>
      new Queue<{ id: string }>(name, {
        connection: backend.forQueues,
        defaultJobOptions: FORGET,
      }).on('error', (error) => this.report(error));
    this.queues = {
      batches: open('batches'),
      schedules: open('schedules'),
      deliveries: open('deliveries'),
    };
  }

  /** Resolves when the backend answers. */
  async check(timeoutMs = ANSWER_MS): Promise<void> {
    const backend = this.backend.name;
    const answers = Object.values(this.queues).map((queue) => queue.getWaitingCount());
    await withDeadline(Promise.all(answers), timeoutMs, backend).catch((error: Error) => {
      throw new Error(`cannot reach ${backend}: ${this.lastError?.message || error.message}`);
    });
  }

  /** Does nothing if the batch already has a job. */
  async addBatch(id: string): Promise<void> {
    await this.ask(this.queues.batches.add('batch', { id }, { jobId: id }));
  }

  async removeBatch(id: string): Promise<void> {
    await this.ask(this.queues.batches.remove(id));
  }

  /** Does nothing if the delivery already has a job. */
  async addDelivery(id: string): Promise<void> {
    await this.ask(this.queues.deliveries.add('delivery', { id }, { jobId: id }));
  }

  async setAlarm({ id, cron, timezone }: Alarm): Promise<void> {
    const job = { name: 'firing', data: { id }, opts: FORGET };
    await this.ask(
      this.queues.schedules.upsertJobScheduler(id, { pattern: cron, tz: timezone }, job),
    );
  }

  async removeAlarm(id: string): Promise<void> {
    await this.ask(this.queues.schedules.removeJobScheduler(id));
  }

  async alarms(): Promise<Alarm[]> {
    const schedulers = await this.ask(this.queues.schedules.getJobSchedulers());
    return schedulers.map(({ key, pattern = '', tz = '' }) => ({
      id: key,
      cron: pattern,
      timezone: tz,
    }));
  }

  /** Hands the ids of a queue to `handle`. Stopping waits for the jobs in hand. */
  consume(name: QueueName, concurrency: number, handle: (id: string) => Promise<void>): Stop {
    const inHand = new Set<Promise<void>>();
    const process = async (id: string): Promise<void> => {
      const job = handle(id).catch((error) => this.log.error(`a job of ${name} failed`, error));
      inHand.add(job);
      await job.finally(() => inHand.delete(job));
    };
    const { repairIntervalMs } = this.settings;
    let restart: NodeJS.Timeout | undefined;
    const start = (): Worker<{ id: string }> => {
      const started = new Worker<{ id: string }>(name, (job) => process(job.data.id), {
        connection: this.backend.forWorkers,
        concurrency,
        lockDuration: 2 * repairIntervalMs,
        stalledInterval: repairIntervalMs,
        runRetryDelay: RETRY_MS,
      }).on('error', (error) => this.report(error));
      // One whose first connection fails never tries again.
      started.waitUntilReady().catch(() => {
        if (started.closing) return;
        started.close(true).catch((error: Error) => this.report(error));
        restart = setTimeout(() => (worker = start()), RETRY_MS);
      });
      return started;
    };
    let worker = start();
    return async () => {
      clearTimeout(restart);
      const closed = this.ask(worker.close()).catch((error: Error) => this.report(error));
      await Promise.all([closed, ...inHand]);
    };
  }

  async close(): Promise<void> {
    await this.ask(Promise.all(Object.values(this.queues).map((queue) => queue.close())));
    await this.ask(this.backend.close());
  }

  private ask<T>(request: Promise<T>): Promise<T> {
    return withDeadline(request, ANSWER_MS, 'the queue');
  }

  private report(error: Error): void {
    this.warn(error.message);
    this.lastError = error;
  }
}
