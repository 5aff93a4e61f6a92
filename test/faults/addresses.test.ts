import { rmSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { runningPostgresUrl } from '../../src/platform/database/embedded-postgres.js';
import { ADMIN_KEY, Api } from '../support/api.js';
import { QUICK, stackForTest, useSweep } from '../support/disturbed.js';
import { startPgBouncer } from '../support/pgbouncer.js';
import { startRedis } from '../support/redis.js';
import { Reelsim, scratchFolder } from '../support/reelsim.js';
import { csvLog, sweepOf } from '../support/samples.js';
import { ON_REDIS, type Stack } from '../support/stack.js';

const { scenario, midway, expectWhole } = useSweep(6);

async function pooled(stack: Stack, ...settings: string[]) {
  const bouncer = await startPgBouncer(stack.databaseUrl, ...settings);
  onTestFinished(() => bouncer.stop());
  return { DATABASE_URL: bouncer.url };
}

/** An upload, a sweep and a schedule work, and a stored time is the true one. */
async function expectWorking(api: Api, databaseUrl: string) {
  await api.upload('name=log', csvLog()).expect(201);
  const id = await api.submit(scenario);
  await expectWhole(api, id, databaseUrl);
  const { createdAt, startedAt } = await api.finished(id);
  for (const time of [createdAt, startedAt]) {
    expect(Math.abs(Date.parse(time) - Date.now())).toBeLessThan(600_000);
  }
  const { id: scenarioId } = await api.create('/v1/scenarios', {
    model: 'replay',
    params: { workload: { trace: 'log' }, cacheObjects: 10 },
  });
  await api.create('/v1/schedules', { name: 'often', scenarioId, cron: '* * * * * *' });
  const finished = () => api.read(`/v1/experiments?scenarioId=${scenarioId}&status=succeeded`);
  await expect.poll(async () => (await finished()).items).not.toEqual([]);
}

it('works behind PgBouncer in transaction mode, and leaves no lock there', async () => {
  const stack = await stackForTest();
  await stack.sql(
    `ALTER DATABASE ${stack.databaseUrl.split('/').pop()} SET timezone = 'Asia/Tokyo'`,
  );
  const direct = ON_REDIS ? {} : { REELSIM_DIRECT_DATABASE_URL: stack.databaseUrl };
  const env = { ...(await pooled(stack)), ...direct };
  // Both migrate at once.
  const [api] = await Promise.all([stack.serve(['--no-worker'], env), stack.worker(env)]);
  const locks = `SELECT FROM pg_locks JOIN pg_database d ON d.oid = database
    WHERE locktype = 'advisory' AND datname = current_database()`;
  expect(await stack.sql(locks)).toEqual([]);
  await expectWorking(api, stack.databaseUrl);
});

it.skipIf(ON_REDIS).each(['', 'ignore_startup_parameters = options,search_path'])(
  'refuses to keep the queue behind PgBouncer, and names the setting that it needs (%s)',
  async (setting) => {
    const stack = await stackForTest();
    const server = stack.start(['serve'], await pooled(stack, setting));
    expect(await server.exited).toBe(1);
    expect(server.stderr).toContain('set REELSIM_DIRECT_DATABASE_URL or REDIS_URL');
  },
);

it('honours ?options= in the address, even a search path and a time zone', async () => {
  const stack = await stackForTest();
  await stack.sql('CREATE SCHEMA own');
  const options = encodeURIComponent('-c search_path=own -c timezone=America/Lima');
  const url = `${stack.databaseUrl}?options=${options}`;
  await expectWorking(await stack.serve([], { DATABASE_URL: url }), url);
  expect(await stack.sql(`SELECT FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);
});

it('follows the embedded Postgres to another port, in a separate worker', async () => {
  const redis = ON_REDIS ? await startRedis() : undefined;
  const folder = scratchFolder();
  const env = {
    ...QUICK,
    REELSIM_DATA_DIR: folder,
    REELSIM_ADMIN_KEY: ADMIN_KEY,
    REDIS_URL: redis?.url,
  };
  const processes = [new Reelsim(['serve', '--no-worker'], env)];
  onTestFinished(async () => {
    for (const started of processes) await started.stop();
    await redis?.stop();
    rmSync(folder, { recursive: true });
  });
  const [first] = processes;
  const before = new Api(await first.url());
  processes.unshift(new Reelsim(['worker'], env));
  const id = await midway(before);
  await first.stop();

  const second = new Reelsim(['serve', '--no-worker'], env);
  processes.push(second);
  const api = new Api(await second.url());
  await expectWhole(api, id, String(await runningPostgresUrl(folder)));
  expect((await api.run(sweepOf(1))).status).toBe('succeeded');
});
