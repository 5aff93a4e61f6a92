import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join } from 'node:path';

/** That of the packaged Postgres, since a data folder opens only under the version that made it. */
const MAJOR_VERSION = 18;

/** Debian keeps the server's programs off the PATH. */
const DEBIAN_FOLDER = `/usr/lib/postgresql/${MAJOR_VERSION}/bin`;

/** The folders of the programs of each Postgres on this machine that could hold our data. */
export function installedPostgres(path = process.env.PATH ?? ''): string[] {
  return [...path.split(delimiter), DEBIAN_FOLDER]
    .filter((folder) => isAbsolute(folder) && existsSync(join(folder, 'pg_ctl')))
    .map((folder) => dirname(realpathSync(join(folder, 'pg_ctl'))))
    .filter((folder) => existsSync(join(folder, 'initdb')) && versionIn(folder) === MAJOR_VERSION);
}

/** Asks the server itself, which a package of clients lacks. */
function versionIn(folder: string): number {
  const { stdout } = spawnSync(join(folder, 'postgres'), ['--version'], { timeout: 10_000 });
  return Number(/\(PostgreSQL\) (\d+)\./.exec(String(stdout))?.[1]);
}
