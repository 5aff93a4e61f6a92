import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { keptSecret, readSecret } from '../data-dir.js';
import { PostgresTools } from './postgres-tools.js';

const PASSWORD_FILE = 'postgres-password';
const USER = 'reelsim';

/** Held by the server that owns the data folder. It dies with that server, as no lock file would. */
const OWNER_LOCK = 7_335_746;

const NOT_READY_YET = '57P03';

export interface EmbeddedPostgres {
  readonly url: string;
  stop(): Promise<void>;
}

/** Starts the data folder's Postgres, or adopts one that a killed server left running. */
export async function startEmbeddedPostgres(dataDir: string): Promise<EmbeddedPostgres> {
  const { secret: password } = keptSecret(dataDir, PASSWORD_FILE);
  const tools = new PostgresTools(dataDir);
  const cluster = clusterOf(dataDir);
  if (!fs.existsSync(cluster)) await createCluster(tools, dataDir, password);
  const url = (await runningPostgresUrl(dataDir)) ?? (await launch(tools, dataDir));

  const owner = await connect(url);
  const { rows } = await owner.query('SELECT pg_try_advisory_lock($1) AS won', [OWNER_LOCK]);
  if (!(rows[0] as { won: boolean }).won) {
    await owner.end();
    throw new Error(`another Reelsim is using ${dataDir}; stop it, or set REELSIM_DATA_DIR`);
  }
  return {
    url,
    async stop(): Promise<void> {
      await owner.end();
      await tools.run('pg_ctl', ['stop', '-D', cluster, '-m', 'fast']);
    },
  };
}

/** The address of the data folder's Postgres, if it is running. */
export async function runningPostgresUrl(dataDir: string): Promise<string | undefined> {
  for (let tries = 0; tries < 300; tries++) {
    const url = announcedUrl(dataDir);
    if (!url) break;
    try {
      await (await connect(url)).end();
      return url;
    } catch (error) {
      if ((error as pg.DatabaseError).code !== NOT_READY_YET) return undefined;
      await sleep(200);
    }
  }
  return undefined;
}

/** The same, as a function that keeps up with it: each start takes another port. */
export async function followEmbeddedPostgres(dataDir: string): Promise<(() => string) | undefined> {
  const first = await runningPostgresUrl(dataDir);
  return first ? () => announcedUrl(dataDir) ?? first : undefined;
}

function announcedUrl(dataDir: string): string | undefined {
  try {
    const lines = fs.readFileSync(join(clusterOf(dataDir), 'postmaster.pid'), 'utf8').split('\n');
    return Number(lines[3]) > 0 ? urlAt(dataDir, Number(lines[3])) : undefined;
  } catch {
    return undefined;
  }
}

async function createCluster(
  tools: PostgresTools,
  dataDir: string,
  password: string,
): Promise<void> {
  // Built aside and moved into place, so that an interrupted first start leaves no half a cluster.
  const scratch = fs.mkdtempSync(join(dataDir, 'initdb-'));
  try {
    const [cluster, passwordFile] = [join(scratch, 'cluster'), join(scratch, 'password')];
    fs.writeFileSync(passwordFile, password, { mode: 0o600 });
    for (const path of [scratch, passwordFile]) tools.handOver(path);
    const access = ['--auth=scram-sha-256', `--username=${USER}`, `--pwfile=${passwordFile}`];
    await tools.run('initdb', ['-D', cluster, '--encoding=UTF8', '--locale=C', ...access]);
    const local = "listen_addresses = '127.0.0.1'\nunix_socket_directories = ''\n";
    fs.appendFileSync(join(cluster, 'postgresql.conf'), `${local}log_checkpoints = off\n`);
    fs.renameSync(cluster, clusterOf(dataDir));
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

async function launch(tools: PostgresTools, dataDir: string): Promise<string> {
  const cluster = clusterOf(dataDir);
  const logFile = join(cluster, 'server.log');
  const port = await freePort();
  try {
    await tools.run('pg_ctl', ['start', '-D', cluster, '-l', logFile, '-o', `-p ${port}`]);
  } catch (cause) {
    const said = fs.existsSync(logFile) ? fs.readFileSync(logFile, 'utf8') : String(cause);
    const lastWords = said.trim().split('\n').slice(-3).join('\n');
    throw new Error(`the embedded Postgres did not start:\n${lastWords}`, { cause });
  }
  return urlAt(dataDir, port);
}

async function connect(connectionString: string): Promise<pg.Client> {
  const client = new pg.Client({ connectionString, connectionTimeoutMillis: 10_000 });
  // Without a listener, a dropped connection would end the process.
  await client.on('error', () => undefined).connect();
  return client;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

function clusterOf(dataDir: string): string {
  return join(dataDir, 'postgres');
}

function urlAt(dataDir: string, port: number): string {
  return `postgresql://${USER}:${readSecret(dataDir, PASSWORD_FILE)}@127.0.0.1:${port}/postgres`;
}
