import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { stackForTest, useSweep } from '../support/disturbed.js';
import { ENDLESS, runLocally, sweepOf } from '../support/samples.js';
import type { Stack } from '../support/stack.js';

const { scenario, expectWhole } = useSweep(3);

const ROOMY = { REELSIM_RUN_MEMORY_LIMIT: '300MB' };

const endless = (tasks: number) => ({
  ...ENDLESS,
  replications: 10_000,
  sweep: { 'workload.zipf': Array.from({ length: tasks }, (_, task) => 0.5 + task / 10) },
});

async function running(stack: Stack, team: { teamId: string }) {
  const claims = `SELECT id FROM "Batch" WHERE state = 'running' AND "teamId" = $1 ORDER BY id`;
  return stack.sql(claims, [team.teamId]);
}

it("runs a team's sweep while another's long tasks hold every thread, and ends none", async () => {
  const stack = await stackForTest();
  const admin = await stack.serve([], ROOMY);
  const [long, short] = [await admin.newTeam(), await admin.newTeam()];
  await long.submit(endless(4));
  await expect.poll(() => running(stack, long)).toHaveLength(2);
  const before = await running(stack, long);

  await expectWhole(short, await short.submit(scenario), stack.databaseUrl);
  expect(await running(stack, long)).toEqual(before);
  // Only the job of the long team's next batch is left.
  const waiting = async () => (await admin.read('/admin/queues/api/queues')).queues[0].counts;
  await expect.poll(waiting).toMatchObject({ waiting: 1 });
});

it('gives a team half of the threads and no more, and a third team its turn too', async () => {
  const stack = await stackForTest();
  const admin = await stack.serve([], ROOMY);
  const [a, b, c] = [await admin.newTeam(), await admin.newTeam(), await admin.newTeam()];
  await a.submit(endless(4));
  await expect.poll(() => running(stack, a)).toHaveLength(2);
  await b.submit(endless(4));
  await expect.poll(() => running(stack, b)).toHaveLength(1);
  expect((await c.run(sweepOf(2))).status).toBe('succeeded');
  expect(await running(stack, b)).toHaveLength(1);
  expect(await admin.server.stop()).toBe(0);
  expect(await stack.sql(`SELECT FROM "Batch" WHERE state = 'running'`)).toEqual([]);
});

it('holds a long task between its runs, off the clock, and lets it end as it would have', async () => {
  const search = {
    ...ENDLESS,
    params: { workload: { objects: 10_000, requests: 100_000 }, policy: 'gdsf' },
    replications: 10,
  };
  const stack = await stackForTest();
  const admin = await stack.serve([], { ...ROOMY, REELSIM_RUN_TIME_LIMIT: '4s' });
  const [a, b] = [await admin.newTeam(), await admin.newTeam()];
  const unending = { ...search, replications: 50_000 };
  await a.until(await a.submit(unending), ({ status }) => status === 'running');
  // Only then does it count as long.
  await sleep(2000);
  const held = await a.submit(search);
  await a.until(held, ({ status }) => status === 'running');
  const guest = await b.submit(unending);
  await b.until(guest, ({ status }) => status === 'running');

  // Time for it to have finished, were it running: the same work is done meanwhile.
  const [points] = await Promise.all([runLocally(search), sleep(5000)]);
  expect(await a.read(`/v1/experiments/${held}`)).toMatchObject({ status: 'running' });
  await b.create(`/v1/experiments/${guest}/cancel`);
  expect(await a.finished(held)).toMatchObject({ status: 'succeeded' });
  expect(await a.points(held)).toEqual(points);
});
