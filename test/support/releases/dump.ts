import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { CREATE_HISTORY } from '../../../src/platform/database/migrate.js';
import { ROOT } from '../reelsim.js';
import { query } from '../sql.js';

/** SQL that rebuilds the database: its migrations, their history and every row. */
export async function dump(url: string) {
  const migrations = join(ROOT, 'prisma', 'migrations');
  const folders = readdirSync(migrations).filter((name) => /^\d/.test(name));
  const sql = folders
    .sort()
    .map((name) => readFileSync(join(migrations, name, 'migration.sql'), 'utf8'));
  sql.push(CREATE_HISTORY, 'DELETE FROM "Team"', 'SET session_replication_role = replica');
  for (const { tablename } of await query(
    url,
    `SELECT * FROM pg_tables WHERE schemaname = 'public'`,
  )) {
    const table = pg.escapeIdentifier(tablename);
    const [{ rows }] = await query(
      url,
      `SELECT coalesce(json_agg(t), '[]')::text AS rows FROM ${table} t`,
    );
    sql.push(
      `INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, ${pg.escapeLiteral(rows)})`,
    );
  }
  return sql.join(';\n');
}
