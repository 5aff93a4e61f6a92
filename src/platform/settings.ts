import { availableParallelism, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { z } from 'zod';
import { bytes, seconds } from '../engine/core/quantity.js';
import { parseInput } from '../engine/schema/validation.js';
import type { ReadLimits } from '../formats/limits.js';
import { defaultDataDir } from './data-dir.js';
import { readLimits, withoutEmpty } from './read-limits.js';

/** The longest wait that a timer can hold. */
const MAX_TIMER_SECONDS = 2_000_000;

const whole = (least: number, most: number): z.ZodType<number> =>
  z.coerce.number({ error: 'expected a whole number' }).int().min(least).max(most);

const timeout = (): z.ZodType<number> => seconds().pipe(z.number().max(MAX_TIMER_SECONDS));

const address = (protocol: RegExp, sample: string): z.ZodType<string> =>
  z.string().regex(protocol, `expected an address such as ${sample}`);

const postgres = address(/^postgres(ql)?:\/\//, 'postgresql://user:password@host/db');

const hosts = z
  .string()
  .transform((text) =>
    text
      .toLowerCase()
      .split(/[\s,]+/)
      .filter(Boolean),
  )
  .refine(
    (list) => list.every((host) => /^([\w.-]+|\[[\da-f:]+\])(:\d+)?$/.test(host)),
    'expected hosts such as ci.internal, 10.0.0.5:8080 or [fd00::5], separated by commas',
  );

const schema = z.object({
  DATABASE_URL: postgres.optional(),
  REELSIM_DIRECT_DATABASE_URL: postgres.optional(),
  REDIS_URL: address(/^rediss?:\/\//, 'redis://host:6379').optional(),
  PORT: whole(0, 65_535).default(3000),
  REELSIM_HOST: z.string().default('127.0.0.1'),
  REELSIM_DATA_DIR: z.string().default(defaultDataDir),
  REELSIM_ADMIN_KEY: z
    .string()
    .regex(/^[!-~]+$/, 'expected printable ASCII, no spaces')
    .optional(),
  REELSIM_CORS_ORIGINS: z.string().default(''),
  REELSIM_WEBHOOK_ALLOW: hosts.prefault(''),
  REELSIM_LOG_LEVEL: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  REELSIM_THREADS: whole(1, 1024).default(availableParallelism),
  REELSIM_RUN_TIME_LIMIT: timeout().prefault('1h'),
  REELSIM_RUN_MEMORY_LIMIT: bytes().pipe(z.number().min(64e6)).optional(),
  REELSIM_TRACE_CACHE_SIZE: bytes({ allowZero: true }).prefault('2GB'),
  REELSIM_UPLOAD_TIMEOUT: timeout().prefault('120s'),
  REELSIM_WORKER_TIMEOUT: timeout().pipe(z.number().min(2)).prefault('15s'),
});

/** The environment, checked. docs/operations.md describes each variable. */
export class Settings {
  readonly databaseUrl?: string;
  readonly directDatabaseUrl?: string;
  readonly redisUrl?: string;
  readonly port: number;
  readonly host: string;
  readonly dataDir: string;
  readonly adminKey?: string;
  readonly corsOrigins: string[];
  readonly webhookAllow: string[];
  readonly logLevel: string;
  readonly threads: number;
  readonly runSeconds: number;
  readonly runBytes: number;
  readonly traceCacheBytes: number;
  readonly uploadTimeoutSeconds: number;
  readonly workerTimeoutSeconds: number;
  readonly readLimits: ReadLimits;

  constructor(environment: NodeJS.ProcessEnv) {
    const given = parseInput(schema, withoutEmpty(environment));
    this.databaseUrl = given.DATABASE_URL;
    this.directDatabaseUrl = given.DATABASE_URL && given.REELSIM_DIRECT_DATABASE_URL;
    this.redisUrl = given.REDIS_URL;
    this.port = given.PORT;
    this.host = given.REELSIM_HOST;
    this.dataDir = resolve(given.REELSIM_DATA_DIR);
    this.adminKey = given.REELSIM_ADMIN_KEY;
    this.corsOrigins = given.REELSIM_CORS_ORIGINS.split(/[\s,]+/).filter(Boolean);
    this.webhookAllow = given.REELSIM_WEBHOOK_ALLOW;
    this.logLevel = given.REELSIM_LOG_LEVEL;
    this.threads = given.REELSIM_THREADS;
    this.runSeconds = given.REELSIM_RUN_TIME_LIMIT;
    this.runBytes = given.REELSIM_RUN_MEMORY_LIMIT ?? memoryShare(this.threads);
    this.traceCacheBytes = given.REELSIM_TRACE_CACHE_SIZE;
    this.uploadTimeoutSeconds = given.REELSIM_UPLOAD_TIMEOUT;
    this.workerTimeoutSeconds = given.REELSIM_WORKER_TIMEOUT;
    this.readLimits = readLimits(environment);
  }

  /** How long a connection may be silent. A worker must replace one before it is taken for lost. */
  get silenceMs(): number {
    return Math.max(2000, Math.min(10_000, (this.workerTimeoutSeconds * 1000) / 2));
  }

  /** How often to look for lost work and lost jobs. */
  get repairIntervalMs(): number {
    return Math.min(5000, (this.workerTimeoutSeconds * 1000) / 3);
  }
}

/** The container's memory, or the machine's. */
export function totalMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

function memoryShare(threads: number): number {
  return Math.max(512e6, totalMemory() / 2 / threads);
}
