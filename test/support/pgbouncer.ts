import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runsAsRoot } from '../../src/platform/data-dir.js';
import { freePort } from '../../src/platform/database/embedded-postgres.js';
import { scratchFolder } from './reelsim.js';

/** A real PgBouncer in transaction mode. It gives each transaction another server connection. */
export async function startPgBouncer(databaseUrl: string, ...settings: string[]) {
  const url = new URL(databaseUrl);
  const [folder, port] = [scratchFolder(), await freePort()];
  const [users, file] = [join(folder, 'users'), join(folder, 'pgbouncer.ini')];
  const lines = [
    ...['[databases]', `* = host=127.0.0.1 port=${url.port}`, '[pgbouncer]'],
    ...['listen_addr = 127.0.0.1', `listen_port = ${port}`, 'unix_socket_dir ='],
    ...['auth_type = scram-sha-256', `auth_file = ${users}`],
    ...['pool_mode = transaction', 'default_pool_size = 5', 'server_round_robin = 1', ...settings],
  ];
  chmodSync(folder, 0o755);
  writeFileSync(users, `"${url.username}" "${url.password}"\n`);
  writeFileSync(file, `${lines.join('\n')}\n`);
  // It will not run as root, and Debian keeps it off an ordinary user's PATH.
  const server = spawn('pgbouncer', runsAsRoot() ? ['--user=nobody', file] : [file], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
  });
  await new Promise((resolve, reject) => {
    server.stderr.on('data', (text) => /process up/.test(text) && resolve(undefined));
    server.on('error', reject).on('exit', () => reject(new Error('pgbouncer did not start')));
  });
  url.port = String(port);
  return {
    url: url.href,
    async stop() {
      if (server.kill('SIGKILL')) await once(server, 'exit');
      rmSync(folder, { recursive: true });
    },
  };
}
