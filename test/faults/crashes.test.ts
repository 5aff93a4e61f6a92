import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { PostgresTools } from '../../src/platform/database/postgres-tools.js';
import {
  freePort,
  runningPostgresUrl,
  startEmbeddedPostgres,
} from '../../src/platform/database/embedded-postgres.js';
import { Log } from '../../src/platform/log.js';
import { Queues } from '../../src/platform/queue/queues.js';
import { Settings } from '../../src/platform/settings.js';
import { ADMIN_KEY, Api } from '../support/api.js';
import { QUICK, useSweep } from '../support/disturbed.js';
import { startRedis } from '../support/redis.js';
import { Reelsim, scratchFolder } from '../support/reelsim.js';
import { sweepOf } from '../support/samples.js';
import { ON_REDIS, Stack } from '../support/stack.js';

const { scenario, midway, expectWhole } = useSweep(12);

describe('with separate workers', () => {
  const folder = scratchFolder();
  const stack = new Stack();
  let postgres: Awaited<ReturnType<typeof startEmbeddedPostgres>>;
  let admin: Api;
  let worker: Reelsim;
  let probes: Api;

  beforeAll(async () => {
    postgres = await startEmbeddedPostgres(folder);
    await stack.open(postgres.url);
    [admin, worker] = await Promise.all([stack.serve(['--no-worker'], QUICK), stack.worker(QUICK)]);
  });

  afterAll(async () => {
    await stack.close();
    await postgres.stop();
    rmSync(folder, { recursive: true });
  });

  /** Holds the worker still while it has a batch of the experiment in hand. */
  async function freezeHolding(id: string) {
    const running = `SELECT id FROM "Batch" WHERE "experimentId" = $1 AND state = 'running' FOR UPDATE NOWAIT`;
    const unlocked = `SELECT FROM pg_stat_activity WHERE state LIKE 'idle in transaction%'`;
    for (;;) {
      worker.child.kill('SIGSTOP');
      await sleep(50);
      const held = await stack.sql(running, [id]).catch(() => []);
      if (held.length > 0 && (await stack.sql(unlocked)).length === 0)
        return held.map((row) => row.id);
      worker.child.kill('SIGCONT');
      await sleep(20);
    }
  }

  it('survives SIGKILL of a worker', async () => {
    const team = await admin.newTeam();
    const id = await midway(team);
    await freezeHolding(id);
    await worker.stop('SIGKILL');
    const port = await freePort();
    worker = await stack.worker(QUICK, [`--health-port=${port}`]);
    probes = new Api(`http://127.0.0.1:${port}`);
    await expectWhole(team, id, stack.databaseUrl);
    expect(worker.stderr).toContain('took back the batches');
  });

  it('counts nothing twice when a silent worker comes back after another did its work', async () => {
    const team = await admin.newTeam();
    const id = await midway(team);
    await freezeHolding(id);
    const other = await stack.worker(QUICK);
    await team.finished(id);
    worker.child.kill('SIGCONT');
    await other.stop();
    await team.run(sweepOf(1));
    await expectWhole(team, id, stack.databaseUrl);
  });

  it('ignores a job that is delivered twice', async () => {
    const team = await admin.newTeam();
    const queues = await Queues.open(
      new Settings({ REDIS_URL: stack.redis?.url }),
      () => stack.databaseUrl,
      new Log('silent'),
    );
    onTestFinished(() => queues.close());
    const id = await midway(team);
    await freezeHolding(id);
    for (const batch of await stack.sql('SELECT id FROM "Batch"')) {
      await queues.queues.batches.addBulk([1, 2].map(() => ({ name: 'batch', data: batch })));
    }
    worker.child.kill('SIGCONT');
    await expectWhole(team, id, stack.databaseUrl);
  });

  it('ignores a result that arrives after a cancel, and a retry completes it', async () => {
    const team = await admin.newTeam();
    const id = await midway(team);
    await freezeHolding(id);
    const cancelled = await team.create(`/v1/experiments/${id}/cancel`);
    worker.child.kill('SIGCONT');
    const retry = await team.create(`/v1/experiments/${id}/retry`);
    await expectWhole(team, retry.id, stack.databaseUrl);
    expect(await team.read(`/v1/experiments/${id}`)).toEqual(cancelled);
    expect((await team.finished(retry.id)).reusedRuns).toBe(cancelled.progress.done);
  });

  it('survives a crash between saving an experiment and queueing it', async () => {
    const team = await admin.newTeam();
    const doomed = await stack.serve(['--no-worker']);
    // Holding the team's dispatch lock stops every process just short of queueing.
    const holding = `SELECT pg_advisory_lock(hashtextextended('dispatch ${team.teamId}', 0)), pg_sleep(100)`;
    const holder = stack.sql(holding).catch(() => undefined);
    const holders = `FROM pg_stat_activity WHERE wait_event = 'PgSleep'`;
    await expect.poll(() => stack.sql(`SELECT ${holders}`)).toHaveLength(1);
    const id = await new Api(doomed.url, team.key).submit(scenario);
    await doomed.server.stop('SIGKILL');
    expect(await stack.sql('SELECT state FROM "Batch"')).toEqual([{ state: 'held' }]);
    await stack.sql(`SELECT pg_cancel_backend(pid) ${holders}`);
    await holder;
    await expectWhole(team, id, stack.databaseUrl);
  });

  it('survives the loss of every job in the queue', async () => {
    const team = await admin.newTeam();
    const id = await midway(team);
    await freezeHolding(id);
    if (stack.redis) {
      await stack.redis.stop();
      await admin.get('/health/ready').expect(503);
      stack.redis = await startRedis(stack.redis.port);
    } else {
      await stack.sql('TRUNCATE bullmq.job CASCADE');
    }
    worker.child.kill('SIGCONT');
    await expectWhole(team, id, stack.databaseUrl);
    await expect.poll(async () => (await admin.get('/health/ready')).status).toBe(200);
  });

  it('survives a restart of Postgres', async () => {
    const team = await admin.newTeam();
    const id = await midway(team);
    const pgCtl = (...args) =>
      new PostgresTools(folder).run('pg_ctl', [...args, '-D', `${folder}/postgres`]);
    await pgCtl('stop', '-m', 'immediate');
    for (const process of [admin, probes]) {
      await process.get('/health/live').expect(200);
      await process.get('/health/ready').expect(503);
    }
    await team.get(`/v1/experiments/${id}`).expect(503);
    await pgCtl(
      'start',
      '-l',
      `${folder}/postgres/server.log`,
      '-o',
      `-p ${new URL(postgres.url).port}`,
    );
    await expectWhole(team, id, stack.databaseUrl);
    for (const process of [admin, probes]) await process.get('/health/ready').expect(200);
  });

  it('fails a run that keeps taking its worker down, and finishes the others', async () => {
    const team = await admin.newTeam();
    worker.child.kill('SIGSTOP');
    const id = await team.submit(sweepOf(3));
    await stack.sql('UPDATE "Batch" SET losses = 5');
    worker.child.kill('SIGCONT');
    expect(await team.finished(id)).toMatchObject({
      progress: { done: 2, failed: 1 },
      error: expect.stringContaining('5 workers were lost'),
    });
  });
});

it('survives SIGKILL of the whole embedded server', async () => {
  const redis = ON_REDIS ? await startRedis() : undefined;
  const folder = scratchFolder();
  const env = {
    ...QUICK,
    REELSIM_DATA_DIR: folder,
    REELSIM_ADMIN_KEY: ADMIN_KEY,
    REDIS_URL: redis?.url,
  };
  let server = new Reelsim(['serve'], env);
  onTestFinished(async () => {
    await server.stop();
    await redis?.stop();
    expect(await runningPostgresUrl(folder)).toBeUndefined();
    rmSync(folder, { recursive: true });
  });
  const id = await midway(new Api(await server.url()));
  await server.stop('SIGKILL');
  server = new Reelsim(['serve'], env);
  await expectWhole(new Api(await server.url()), id, String(await runningPostgresUrl(folder)));
});
