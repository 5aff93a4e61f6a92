import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { expect, it, onTestFinished } from 'vitest';
import { csvLog } from '../support/samples.js';
import { listen, rest } from '../support/socket.js';
import { useService } from '../support/stack.js';

const service = useService(['--no-worker']);

const SCENARIO = { model: 'replay', params: { workload: { trace: 'log' }, cacheObjects: 10 } };

/** Sends a request that still sees a row, and finds it deleted when it comes to write. */
async function whileDeleting<T>(table: string, id: string, send: () => PromiseLike<T>) {
  const deleter = new pg.Client(service.stack.databaseUrl);
  await deleter.connect();
  onTestFinished(() => deleter.end());
  await deleter.query(`BEGIN; DELETE FROM "${table}" WHERE id = '${id}'`);
  const answer = send().then((response) => response);
  const blocked = `SELECT FROM pg_stat_activity
    WHERE datname = current_database() AND wait_event_type = 'Lock'`;
  await expect.poll(() => service.stack.sql(blocked)).not.toEqual([]);
  await deleter.query('COMMIT');
  return answer;
}

const schedule = (scenarioId) => ({ name: 's', scenarioId, cron: '0 3 * * *' });

it.each([
  ['Scenario', 'a PUT', (api, ids) => api.send('put', `/v1/scenarios/${ids.Scenario}`, SCENARIO)],
  [
    'Scenario',
    'a submission',
    (api, ids) => api.post('/v1/experiments', { scenarioId: ids.Scenario }),
  ],
  ['Scenario', 'a new schedule', (api, ids) => api.post('/v1/schedules', schedule(ids.Scenario))],
  ['Trace', 'a submission', (api) => api.post('/v1/experiments', { scenario: SCENARIO })],
  ['Schedule', 'a pause', (api, ids) => api.post(`/v1/schedules/${ids.Schedule}/pause`)],
  ['Schedule', 'a run', (api, ids) => api.post(`/v1/schedules/${ids.Schedule}/run`)],
  ['Team', 'an upload', (api) => api.upload('name=next', csvLog())],
  ['Team', 'a new scenario', (api) => api.post('/v1/scenarios', SCENARIO)],
  ['Team', 'a new key', (api) => api.post('/v1/keys', { name: 'k' })],
])('answers 404 when a %s is deleted during %s', async (table, _, send) => {
  const team = await service.api.newTeam();
  const ids = {
    Team: team.teamId,
    Trace: (await team.upload('name=log', csvLog(10))).body.id,
    Schedule: await team.pausedSchedule(SCENARIO),
    Scenario: (await team.create('/v1/scenarios', SCENARIO)).id,
  };
  const response = await whileDeleting<{ status }>(table, ids[table], () => send(team, ids));
  expect(response.status).toBe(404);
});

it('answers 404 when a team with a rate limit is deleted as its request is counted', async () => {
  const team = await service.api.newTeam({ requestsPerMinute: 100 });
  const response = await whileDeleting('Team', team.teamId, () => team.get('/v1/experiments'));
  expect(response.status).toBe(404);
});

it('tells a subscriber of no cancel when an experiment is deleted, however slowly', async () => {
  const team = await service.api.newTeam();
  await team.upload('name=log', csvLog(10)).expect(201);
  const id = await team.submit(SCENARIO);
  const answers = listen(team, `subscription { experimentProgress(id: "${id}") { status } }`);
  await answers.next();
  const holder = service.stack.sql('BEGIN; LOCK "PointValue"; SELECT pg_sleep(2)');
  const held = `SELECT FROM pg_locks WHERE relation = '"PointValue"'::regclass`;
  await expect.poll(() => service.stack.sql(held)).not.toEqual([]);
  await Promise.all([team.delete(`/v1/experiments/${id}`).expect(204), holder]);
  expect(await rest(answers)).toEqual([]);
});

it('keeps an idle connection for longer than a proxy does, but not past a stop', async () => {
  const api = await service.stack.serve(['--no-worker']);
  const socket = connect(Number(new URL(api.url).port), '127.0.0.1').setEncoding('utf8');
  const ask = async (text: string) => {
    socket.write(text);
    return String(await once(socket, 'data'));
  };
  const live = 'GET /health/live HTTP/1.1\r\nHost: x\r\n\r\n';
  expect(await ask(live)).toContain('Keep-Alive: timeout=620');
  await sleep(6500);
  const headers = `Host: x\r\nAuthorization: Bearer ${api.key}\r\nContent-Length: 2`;
  const begun = `POST /v1/scenarios HTTP/1.1\r\n${headers}\r\nExpect: 100-continue\r\n\r\n`;
  expect(await ask(begun)).toContain('100 Continue');

  const stopped = api.server.stop();
  await expect.poll(() => api.get('/health/live').catch(() => 'closed')).toBe('closed');
  expect(await ask('{}')).toContain('400 Bad Request');
  expect(await stopped).toBe(0);
  expect(api.server.stderr).not.toContain('could not stop');
});
