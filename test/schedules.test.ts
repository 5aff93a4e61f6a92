import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import type { Api } from './support/api.js';
import { csvLog, sweepOf } from './support/samples.js';
import { useService } from './support/stack.js';

// No worker runs until the last test, so a firing's experiment stays unfinished.
const service = useService(['--no-worker']);

const EVERY_SECOND = '* * * * * *';

async function schedule(api: Api, fields: object, scenario: object = sweepOf(1)) {
  const { id: scenarioId } = await api.create('/v1/scenarios', scenario);
  const created = await api.create('/v1/schedules', { name: 's', scenarioId, ...fields });
  return { ...created, path: `/v1/schedules/${created.id}` };
}

/** Oldest first. */
const firings = async (api: Api, { path }) => (await api.read(`${path}/firings`)).items.reverse();
const experiments = async (api: Api, { id }) =>
  (await api.read(`/v1/experiments?scheduleId=${id}`)).items.reverse();

async function pauseAfter(count: number, api: Api, created) {
  await expect.poll(async () => (await firings(api, created)).length).toBeGreaterThanOrEqual(count);
  expect(await api.create(`${created.path}/pause`)).toMatchObject({
    paused: true,
    nextRunAt: null,
  });
  return firings(api, created);
}

it('reads cron in its time zone, follows edits, and names a bad field', async () => {
  const { api } = service;
  const created = await schedule(api, { cron: '0 3 1 1 *', timezone: 'Asia/Kolkata' });
  expect(created.nextRunAt).toMatch(/-12-31T21:30:00/);
  const edit = (change) => api.send('patch', created.path, change);
  expect((await edit({ timezone: 'UTC' })).body.nextRunAt).toMatch(/-01-01T03:00:00/);
  expect((await edit({ cron: 'often' }).expect(400)).body.errors[0].path).toBe('cron');
  expect((await api.delete(`/v1/scenarios/${created.scenarioId}`).expect(409)).text).toContain(
    created.id,
  );

  const delayed = async () => (await api.read('/admin/queues/api/queues')).queues[1].counts.delayed;
  expect(await delayed()).toBe(1);
  await api.delete(created.path).expect(204);
  expect(await delayed()).toBe(0);
});

it('skips, or replaces, while an earlier firing is unfinished', async () => {
  const { api } = service;
  const skipping = await schedule(api, { cron: EVERY_SECOND });
  const replacing = await schedule(api, { cron: EVERY_SECOND, overlap: 'replace' });
  const [first, second] = await pauseAfter(2, api, skipping);
  expect(second).toMatchObject({
    outcome: 'skipped',
    reason: expect.stringContaining(first.experimentId),
  });
  expect(await experiments(api, skipping)).toHaveLength(1);

  await pauseAfter(2, api, replacing);
  const statuses = (await experiments(api, replacing)).map(({ status }) => status);
  expect(statuses).toEqual([...statuses.slice(1).fill('cancelled'), 'queued']);
});

it('records why a firing was refused, and goes on', async () => {
  const team = await service.api.newTeam({ queuedRuns: 0 });
  const refused = await pauseAfter(2, team, await schedule(team, { cron: EVERY_SECOND }));
  expect(refused[1]).toMatchObject({
    outcome: 'failed',
    reason: expect.stringContaining('queuedRuns'),
  });
});

it('makes one experiment of each firing with two API processes, and one of all that were missed', async () => {
  const { stack } = service;
  const second = await stack.serve(['--no-worker']);
  const created = await schedule(second, { cron: EVERY_SECOND, overlap: 'allow' });
  await expect.poll(async () => (await firings(second, created)).length).toBeGreaterThanOrEqual(3);

  await Promise.all([service.api.server.stop('SIGKILL'), second.server.stop('SIGKILL')]);
  const downAt = Date.now();
  await sleep(3500);
  const restartedAt = Date.now();
  const api = (service.api = await stack.serve());
  const before = (await firings(api, created)).length;
  const history = await pauseAfter(before + 2, api, created);

  const due = history.map(({ dueAt }) => Date.parse(dueAt));
  expect(new Set(due).size).toBe(due.length);
  expect(due.filter((time) => time > downAt + 1000 && time < restartedAt)).toEqual([]);
  const caughtUp = history.filter(
    ({ dueAt, createdAt }) =>
      Date.parse(dueAt) < restartedAt && Date.parse(createdAt) > restartedAt,
  );
  expect(caughtUp).toHaveLength(1);
  expect((await experiments(api, created)).map(({ id }) => id)).toEqual(
    history.map((firing) => firing.experimentId),
  );

  await sleep(1500);
  expect(await firings(api, created)).toEqual(history);
  await api.create(`${created.path}/resume`);
  await pauseAfter(history.length + 1, api, created);
});

it('runs now, on the trace that holds the name at that moment', async () => {
  const { api } = service;
  await api.upload('name=last-night', csvLog(100)).expect(201);
  const scenario = {
    model: 'replay',
    params: { workload: { trace: 'last-night' }, cacheSize: '1MB' },
  };
  const created = await schedule(api, { cron: '0 3 1 1 *', paused: true }, scenario);
  await api.upload('name=last-night', csvLog(250)).expect(201);
  const { id } = await api.create(`${created.path}/run`);
  await api.finished(id);
  expect((await api.points(id))[0].metrics.requests.mean).toBe(250);
  expect(await firings(api, created)).toMatchObject([{ dueAt: null, experimentId: id }]);
});

it('keeps the latest thousand firings', async () => {
  const team = await service.api.newTeam();
  const id = await team.pausedSchedule(sweepOf(1));
  await service.stack.sql(
    `INSERT INTO "Firing" (id, "scheduleId", outcome, reason)
     SELECT lpad(to_hex(n), 32, '0')::uuid, $1, 'skipped', n FROM generate_series(1, 1200) n`,
    [id],
  );
  const experiment = await team.create(`/v1/schedules/${id}/run`);
  const { items, nextCursor } = await team.read(`/v1/schedules/${id}/firings?limit=1000`);
  expect([items[0].experimentId, items[999].reason, nextCursor]).toEqual([
    experiment.id,
    '202',
    null,
  ]);
});
