import pg from 'pg';

/** Prisma keeps an error's code, though not its class. */
export const DATABASE_AWAY = 'DATABASE_AWAY';

/** Prisma's own: a transaction could not begin, or end, in time. */
const TRANSACTION_LATE = 'P2028';

/**
 * The SQLSTATEs that speak of the server and not of the statement: connections, logins, a missing
 * or closed database, a read-only standby, deadlocks and lock timeouts, resources that have run
 * out, an operator's shutdown or timeout, and failed disks.
 */
const OF_THE_SERVER = /^(08|28|3D|25006|25P0[34]|40|53|55|57|58)/;

/** Whether an error from the driver may be gone at the next try. */
export function isOutage(error: Error): boolean {
  if (error instanceof pg.DatabaseError) return OF_THE_SERVER.test(error.code ?? '');
  return !(error instanceof TypeError || error instanceof RangeError);
}

/** Whether the database cannot serve just now, as opposed to refusing what it was asked. */
export function isDatabaseAway(error: unknown): boolean {
  const { code } = Object(error) as NodeJS.ErrnoException;
  return code === DATABASE_AWAY || code === TRANSACTION_LATE;
}
