import {
  createPostgresBackend,
  DEFAULT_SCHEMA,
  runMigrations,
  setDefaultBackendFactory,
  type ConnectionOptions,
} from 'bullmq';
import { openPool } from '../database/pool.js';
import type { Log } from '../log.js';

/** Three of them wait for notifications. */
const POOL_SIZE = 7;

/** The longest that BullMQ asks Redis to hold an answer back until there is a job. */
const LONGEST_BLOCK_MS = 10_000;

/** Where BullMQ keeps its jobs. */
export interface Backend {
  readonly name: string;
  readonly forQueues: ConnectionOptions;
  readonly forWorkers: ConnectionOptions;
  close(): Promise<void>;
}

export function redisBackend(url: string, silenceMs: number): Backend {
  const connection = { url, retryStrategy: () => 1000, connectTimeout: silenceMs };
  return {
    name: 'Redis',
    forQueues: { ...connection, socketTimeout: silenceMs },
    forWorkers: { ...connection, socketTimeout: silenceMs + LONGEST_BLOCK_MS },
    close: () => Promise.resolve(),
  };
}

/** It listens for notifications and sets a search path, so it needs sessions of its own. */
export async function postgresBackend(
  address: () => string,
  silenceMs: number,
  log: Log,
): Promise<Backend> {
  const parameters = { search_path: DEFAULT_SCHEMA };
  // BullMQ pauses and tries again after this code. After any other it spins, or drops the job.
  const outageCode = 'ECONNREFUSED';
  const pool = openPool({ address, silenceMs, parameters, outageCode, size: POOL_SIZE }, log);
  try {
    const client = await pool.connect();
    try {
      const { rows } = await client.query<{ search_path: string }>('SHOW search_path');
      if (rows[0].search_path !== DEFAULT_SCHEMA) throw new Error('its search_path was ignored');
      await runMigrations(client);
    } finally {
      client.release();
    }
  } catch (cause) {
    await pool.end();
    const { message } = cause as Error;
    const advice = message.includes('search_path')
      ? '; behind a pooler such as PgBouncer, set REELSIM_DIRECT_DATABASE_URL or REDIS_URL'
      : '';
    throw new Error(`cannot keep the queue in Postgres: ${message}${advice}`, { cause });
  }
  setDefaultBackendFactory(createPostgresBackend);
  const connection = pool as unknown as ConnectionOptions;
  return {
    name: 'the queue in Postgres',
    forQueues: connection,
    forWorkers: connection,
    close: () => pool.end(),
  };
}
