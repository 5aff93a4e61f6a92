import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { Settings } from '../src/platform/settings.js';
import { ROOT } from './support/reelsim.js';

const { services } = parse(readFileSync(join(ROOT, 'docker-compose.yml'), 'utf8'), { merge: true });

/** What a container is given, by Compose's rules: `environment`, filled from .env, over `env_file`. */
function settingsOf({ env_file = [], environment }, dotEnv: Record<string, string>) {
  const filled = Object.entries<string>(environment).map(([name, value]) => [
    name,
    value.replace(/\$\{(\w+):(?:-([^}]*)|\?[^}]*)\}/g, (_, key, usual) => dotEnv[key] ?? usual),
  ]);
  const reads = env_file.some(({ path }) => path === '.env');
  return new Settings({ ...(reads && dotEnv), ...Object.fromEntries(filled) });
}

const SECRETS = { POSTGRES_PASSWORD: 'p', REDIS_PASSWORD: 'r', REELSIM_ADMIN_KEY: 'k' };

it.each(['api', 'worker'])('gives %s the settings of .env, but not its addresses', (name) => {
  const settings = settingsOf(services[name], {
    ...SECRETS,
    REELSIM_LOG_LEVEL: 'debug',
    REELSIM_MAX_ROWS: '7',
    REELSIM_WORKER_TIMEOUT: '1min',
    REELSIM_THREADS: '3',
    PORT: '8080',
    REELSIM_HOST: '127.0.0.1',
    DATABASE_URL: 'postgresql://localhost/other',
  });
  expect(settings).toMatchObject({
    logLevel: 'debug',
    readLimits: { rows: 7 },
    workerTimeoutSeconds: 60,
    threads: 3,
    port: 3000,
    host: '0.0.0.0',
    databaseUrl: 'postgresql://reelsim:p@postgres/reelsim',
  });
});

it('gives a worker one thread, a memory limit and no admin key', () => {
  expect(settingsOf(services.worker, SECRETS)).toMatchObject({ threads: 1, adminKey: undefined });
  expect(services.worker.mem_limit).toBe('${WORKER_MEMORY:-4g}');
});
