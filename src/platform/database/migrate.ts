import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type pg from 'pg';
import { PACKAGE_ROOT } from '../package-info.js';
import { WatchedClient, type Watch } from './watched-client.js';

const MIGRATIONS = join(PACKAGE_ROOT, 'prisma', 'migrations');

/** The lock that Prisma's own command takes, so that the two cannot run at once. */
const MIGRATION_LOCK = 72_707_369;

export const CREATE_HISTORY = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id VARCHAR(36) PRIMARY KEY,
    checksum VARCHAR(64) NOT NULL,
    finished_at TIMESTAMPTZ,
    migration_name VARCHAR(255) NOT NULL,
    logs TEXT,
    rolled_back_at TIMESTAMPTZ,
    started_at TIMESTAMPTZ NOT NULL DEFAULT now(),
    applied_steps_count INTEGER NOT NULL DEFAULT 0
  )`;

/**
 * Applies the pending migrations, records them as Prisma would, and gives the schema that they are
 * in. Prisma's command is not used because it downloads an engine, which fails offline.
 */
export async function migrate(watch: Watch): Promise<string> {
  const client: pg.Client = new WatchedClient(watch);
  await client.connect().catch((error: NodeJS.ErrnoException) => {
    throw new Error(`cannot reach Postgres: ${error.message || error.code}`, { cause: error });
  });
  try {
    const migrations = readMigrations();
    // The lock is a transaction's, since behind a pooler a session's would never be given back.
    for (let more = true; more; await client.query('COMMIT')) {
      await client.query('BEGIN');
      await client.query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
      more = await applyNext(client, migrations);
    }
    const { rows } = await client.query<{ schema: string }>('SELECT current_schema() AS schema');
    return rows[0].schema;
  } finally {
    await client.end();
  }
}

/** False if none is pending. */
async function applyNext(client: pg.Client, migrations: Map<string, string>): Promise<boolean> {
  await client.query(CREATE_HISTORY);
  const { rows: applied } = await client.query<{ name: string; checksum: string }>(
    `SELECT migration_name AS name, checksum FROM _prisma_migrations
     WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL`,
  );
  for (const { name, checksum } of applied) {
    const sql = migrations.get(name);
    if (sql === undefined) throw new Error(`the database is from a newer Reelsim: it has ${name}`);
    if (checksumOf(sql) !== checksum) throw new Error(`migration ${name} changed after it ran`);
  }
  const next = [...migrations].find(([name]) => !applied.some((row) => row.name === name));
  if (!next) return false;
  const [name, sql] = next;
  await client.query(sql);
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, now(), 1)`,
    [randomUUID(), checksumOf(sql), name],
  );
  return true;
}

function readMigrations(): Map<string, string> {
  const folders = readdirSync(MIGRATIONS, { withFileTypes: true }).filter((e) => e.isDirectory());
  const names = folders.map(({ name }) => name).sort();
  return new Map(
    names.map((name) => [name, readFileSync(join(MIGRATIONS, name, 'migration.sql'), 'utf8')]),
  );
}

/** A checkout on Windows may have changed the line ends. */
function checksumOf(sql: string): string {
  return createHash('sha256').update(sql.replaceAll('\r\n', '\n')).digest('hex');
}
