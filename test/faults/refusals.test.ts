import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { startEmbeddedPostgres } from '../../src/platform/database/embedded-postgres.js';
import type { Api } from '../support/api.js';
import { QUICK, readiness, useSweep } from '../support/disturbed.js';
import { scratchFolder } from '../support/reelsim.js';
import { sweepOf } from '../support/samples.js';
import { Stack } from '../support/stack.js';

const { midway, expectWhole } = useSweep(10);

// Filling its connections would upset every other test, so this file has a Postgres of its own.
const folder = scratchFolder();
const stack = new Stack();
let postgres;
let admin: Api;

beforeAll(async () => {
  postgres = await startEmbeddedPostgres(folder);
  await stack.open(postgres.url);
  admin = await stack.serve([], QUICK);
});

afterAll(async () => {
  await stack.close();
  await postgres.stop();
  rmSync(folder, { recursive: true });
});

/** Has Postgres raise these SQLSTATEs, one a time, when a row is inserted. */
async function raiseOn(table: string, ...codes: string[]) {
  await stack.sql(`
    CREATE SEQUENCE raised;
    CREATE FUNCTION trouble() RETURNS trigger LANGUAGE plpgsql AS $$
      DECLARE code text := ('{${codes}}'::text[])[nextval('raised')];
      BEGIN
        IF code IS NULL THEN RETURN NULL; END IF;
        RAISE 'trouble %', code USING ERRCODE = code;
      END $$;
    CREATE TRIGGER trouble BEFORE INSERT ON "${table}" EXECUTE FUNCTION trouble()`);
  onTestFinished(async () => {
    await stack.sql('DROP FUNCTION trouble CASCADE; DROP SEQUENCE raised');
  });
}

/** A full disk, a deadlock, a statement timeout, a standby, a lock timeout and an I/O error. */
const OUTAGES = ['53100', '40P01', '57014', '25006', '55P03', '58030'];

it('waits out max_connections, and answers 503 meanwhile', async () => {
  const team = await admin.newTeam();
  const hogs: pg.Client[] = [];
  const hog = async () => {
    const client = new pg.Client({ connectionString: stack.databaseUrl, application_name: 'hog' });
    await client.on('error', () => undefined).connect();
    return hogs.push(client);
  };
  const release = () => Promise.all(hogs.map((client) => client.end()));
  onTestFinished(async () => void (await release()));
  while (hogs.length < 70) await hog();
  const id = await midway(team);
  const evict = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE datname = current_database() AND application_name <> 'hog'`;
  const [{ max_connections: most }] = (await hogs[0].query('SHOW max_connections')).rows;
  // One is the owner's of the data folder.
  while (hogs.length < most - 1) await hog().catch(() => hogs[0].query(evict));

  await team.get(`/v1/experiments/${id}`).expect(503);
  await team.post('/v1/experiments', { scenario: sweepOf(1) }).expect(503);
  expect(await readiness(admin)).toBe(503);
  await sleep(4000);
  const { rows } = await hogs[0].query('SELECT status FROM "Experiment" WHERE id = $1', [id]);
  expect(rows).toEqual([{ status: 'running' }]);
  await release();
  await expectWhole(team, id, stack.databaseUrl);
});

it('stores a run after every kind of outage, and after an error that it does not know', async () => {
  await raiseOn('Run', ...OUTAGES, 'XX000', 'P0001');
  const team = await admin.newTeam();
  expect(await team.run(sweepOf(1))).toMatchObject({ status: 'succeeded' });
});

it('fails an experiment, with the cause, once an unknown error has come five times', async () => {
  await raiseOn('Run', ...Array(5).fill('XX001'));
  const team = await admin.newTeam();
  expect(await team.run(sweepOf(1))).toMatchObject({
    status: 'failed',
    error: expect.stringContaining('trouble XX001'),
  });
});

it('answers 503 to every kind of outage, and 500 only to a fault of its own', async () => {
  await raiseOn('Experiment', ...OUTAGES, ...OUTAGES, 'XX000');
  const submit = () => admin.post('/v1/experiments', { scenario: sweepOf(1) });
  const mutation = 'mutation($s: JSON!) { submitExperiment(scenario: $s) { id } }';
  for (const code of OUTAGES) expect([code, (await submit()).status]).toEqual([code, 503]);
  for (const code of OUTAGES) {
    const { extensions } = await admin.errorOf(mutation, { s: sweepOf(1) });
    expect([code, extensions.status]).toEqual([code, 503]);
  }
  await submit().expect(500);
});

it('loses no task when a standby takes over that had not seen the last claim', async () => {
  const team = await admin.newTeam();
  // Until the trigger is dropped, no result can be stored, and every claim stands.
  await raiseOn('Run', ...Array(1000).fill('53100'));
  const id = await team.submit(sweepOf(8));
  const claims = `SELECT FROM "Batch" WHERE state = 'running'`;
  await expect.poll(() => stack.sql(claims)).toHaveLength(2);
  await stack.sql(`
    SELECT FROM "Experiment" FOR UPDATE;
    DELETE FROM "Batch" WHERE "firstTask" > 0;
    UPDATE "Batch" SET state = 'queued', "taskCount" = 8;
    SELECT setval('raised', 1000)`);
  expect(await team.finished(id)).toMatchObject({ status: 'succeeded', progress: { done: 8 } });
});
