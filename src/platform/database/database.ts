import { PrismaPg } from '@prisma/adapter-pg';
import type { Log } from '../log.js';
import { Prisma, PrismaClient } from './generated/client.js';
import { DATABASE_AWAY } from './outage.js';
import { openPool, type PoolOptions } from './pool.js';
import { END_ABANDONED } from './watched-client.js';

export { isDatabaseAway } from './outage.js';
export { storable } from './storable.js';
export { Prisma };
export type Transaction = Prisma.TransactionClient;

const POOL_SIZE = 10;

export class Database extends PrismaClient {
  private readonly silenceMs: number;

  constructor(
    { schema, ...server }: Pick<PoolOptions, 'address' | 'silenceMs'> & { schema: string },
    log: Log,
  ) {
    // The adapter writes times without a zone, so the server's own must not come into it.
    const parameters = { TimeZone: 'UTC' };
    const options = { ...server, parameters, size: POOL_SIZE, outageCode: DATABASE_AWAY };
    super({
      adapter: new PrismaPg(openPool(options, log), { schema, disposeExternalPool: true }),
      transactionOptions: { maxWait: 30_000, timeout: 120_000 },
    });
    this.silenceMs = server.silenceMs;
  }

  /** Frees the locks that any silent Reelsim process holds. */
  async endAbandonedTransactions(): Promise<void> {
    await this.$executeRawUnsafe(END_ABANDONED, this.silenceMs);
  }
}

/** Holds a lock of this name, across all processes, until the transaction ends. */
export async function lock(transaction: Transaction, name: string): Promise<void> {
  await transaction.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${name}, 0))`;
}

/** Prisma's type for a JSON column is narrower than our read-only records. */
export function asJson(value: object): Prisma.InputJsonObject {
  return value as Prisma.InputJsonObject;
}

export function isUniqueViolation(error: unknown): boolean {
  return error instanceof Prisma.PrismaClientKnownRequestError && error.code === 'P2002';
}

/** Whether a row that was changed or referred to is gone: another request has just deleted it. */
export function isRowGone(error: unknown): boolean {
  if (!(error instanceof Prisma.PrismaClientKnownRequestError)) return false;
  const { driverAdapterError } = (error.meta ?? {}) as { driverAdapterError?: Error };
  const { kind } = Object(driverAdapterError?.cause) as { kind?: string };
  return error.code === 'P2025' || kind === 'ForeignKeyConstraintViolation';
}
