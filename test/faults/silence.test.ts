import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { freePort } from '../../src/platform/database/embedded-postgres.js';
import { Api } from '../support/api.js';
import { QUICK, readiness, stackForTest, useSweep } from '../support/disturbed.js';
import { Proxy } from '../support/proxy.js';
import { ENDLESS, sweepOf } from '../support/samples.js';
import { ON_REDIS, type Stack } from '../support/stack.js';

const { scenario, expectWhole } = useSweep(6);

/** Proxies to Postgres and, where there is one, to Redis; and the settings that use them. */
async function networkTo({ databaseUrl, redis }: Stack) {
  const all = await Promise.all([databaseUrl, ...(redis ? [redis.url] : [])].map(Proxy.to));
  const every = (action: 'silence' | 'refuse' | 'reopen' | 'close') =>
    all.forEach((proxy) => proxy[action]());
  onTestFinished(() => every('close'));
  return { postgres: all[0], every, env: { DATABASE_URL: all[0].url, REDIS_URL: all[1]?.url } };
}

const running = (stack: Stack) =>
  stack.sql(`SELECT id, "heartbeatAt" FROM "Batch" WHERE state = 'running'`);

it('goes on after failovers in the middle of a claim and of a write', async () => {
  const stack = await stackForTest();
  const network = await networkTo(stack);
  const [api] = await Promise.all([
    stack.serve(['--no-worker']),
    stack.worker({ ...QUICK, ...network.env }),
  ]);
  // Each leaves a transaction open on the server, with the experiment's lock.
  let failover = network.postgres.silenceAfter(`UPDATE "Batch" SET state = 'running'`);
  const id = await api.submit(scenario);
  await failover;
  network.postgres.reopen();
  failover = network.postgres.silenceAfter('INSERT INTO "Point"');
  await failover;
  network.every('silence');
  network.every('reopen');
  await expectWhole(api, id, stack.databaseUrl);
});

it('goes on without a worker that is cut off for good while it holds locks', async () => {
  const stack = await stackForTest();
  const network = await networkTo(stack);
  const [api] = await Promise.all([
    stack.serve(['--no-worker']),
    stack.worker({ ...QUICK, ...network.env }),
  ]);
  const cutOff = network.postgres.silenceAfter('INSERT INTO "Run"');
  const id = await api.submit(sweepOf(1));
  await cutOff;
  await stack.worker(QUICK);
  expect(await api.finished(id)).toMatchObject({ status: 'succeeded', progress: { done: 1 } });
});

it('says 503 during a silence, and then keeps its run, beats again and hears a cancel', async () => {
  const stack = await stackForTest();
  const network = await networkTo(stack);
  const env = { ...network.env, REELSIM_WORKER_TIMEOUT: '6s', REELSIM_THREADS: '1' };
  const port = await freePort();
  const [api] = await Promise.all([
    stack.serve(['--no-worker'], env),
    stack.worker(env, [`--health-port=${port}`]),
  ]);
  const processes = [api, new Api(`http://127.0.0.1:${port}`)];
  const id = await api.submit(ENDLESS);
  await api.until(id, ({ status }) => status === 'running');

  network.every('silence');
  const [, ...ready] = await Promise.all([
    api.get(`/v1/experiments/${id}`).expect(503),
    ...processes.map(readiness),
  ]);
  expect(ready).toEqual([503, 503]);
  const [before] = await running(stack);
  network.every('reopen');

  await expect.poll(() => running(stack)).not.toEqual([before]);
  expect(await running(stack)).toMatchObject([{ id: before.id }]);
  for (const process of processes) await expect.poll(() => readiness(process)).toBe(200);
  await api.create(`/v1/experiments/${id}/cancel`);
  // The worker has one thread, so this runs only once the other has been stopped.
  expect((await api.run(sweepOf(1))).status).toBe('succeeded');
});

it('keeps a healthy run after a long outage, though another worker is back first', async () => {
  const stack = await stackForTest();
  const [busy, idle] = [await networkTo(stack), await networkTo(stack)];
  const env = { REELSIM_WORKER_TIMEOUT: '6s' };
  const [api] = await Promise.all([
    stack.serve(['--no-worker']),
    stack.worker({ ...env, ...busy.env }),
  ]);
  await api.until(await api.submit(ENDLESS), ({ status }) => status === 'running');
  await stack.worker({ ...env, ...idle.env });
  const [{ id }] = await running(stack);

  for (const network of [busy, idle]) network.every('refuse');
  // Only a round of repair queues a batch that is held, so this one shows when there has been one.
  await api.submit(sweepOf(1));
  await sleep(6500);
  await stack.sql(`UPDATE "Batch" SET state = 'held' WHERE state = 'queued'`);
  const heartbeat = () => stack.sql('SELECT "heartbeatAt" FROM "Batch" WHERE id = $1', [id]);
  const before = await heartbeat();
  idle.every('reopen');
  await expect.poll(() => stack.sql(`SELECT FROM "Batch" WHERE state = 'held'`)).toEqual([]);
  busy.every('reopen');
  await expect.poll(heartbeat).not.toEqual(before);
  expect(await heartbeat()).toHaveLength(1);
});

it.skipIf(ON_REDIS)('listens for jobs again after an idle connection went silent', async () => {
  const stack = await stackForTest();
  const network = await networkTo(stack);
  await stack.worker({ ...QUICK, ...network.env });
  const listeners = () =>
    stack.sql(`SELECT FROM pg_stat_activity
      WHERE datname = current_database() AND application_name = 'batches'`);
  await expect.poll(listeners).toHaveLength(1);
  await sleep(500);
  network.every('silence');
  network.every('reopen');
  await expect.poll(listeners).toHaveLength(2);
});

it('does not take a slow statement for a silent one', async () => {
  const stack = await stackForTest();
  const api = await stack.serve(['--no-worker'], QUICK);
  const id = await api.submit(sweepOf(1));
  const holder = stack.sql('BEGIN; SELECT FROM "Experiment" FOR UPDATE; SELECT pg_sleep(6)');
  const asleep = `SELECT FROM pg_stat_activity
    WHERE datname = current_database() AND wait_event = 'PgSleep'`;
  await expect.poll(() => stack.sql(asleep)).toHaveLength(1);
  await api.post(`/v1/experiments/${id}/cancel`).expect(200);
  await holder;
});
