import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { exampleLog } from '../src/reference/example-log.js';
import type { Api } from './support/api.js';
import { reelsim } from './support/reelsim.js';
import { sweepOf, withFiles } from './support/samples.js';
import { useService } from './support/stack.js';

const service = useService();

const NAME = '<img src=x onerror=alert(1)>';
const logOf = (cacheSize: string) =>
  exampleLog({
    viewings: 80,
    liveViewers: 0,
    cache: { origin: { fetchTime: 0.5 }, edge: { server: 'nginx', inactive: '1d', cacheSize } },
  });
const log = logOf('500MB');
const request = {
  trace: NAME,
  goals: ['byteHitRatio>=25%'],
  prices: { perStoredTB: 40 },
  machine: { link: '1Gbit/s', disks: 2 },
};

let api: Api;
let id: string;
let advice;

const upload = (client: Api, content: string) =>
  client.upload(`name=${encodeURIComponent(NAME)}&kind=requests`, content).expect(201);

beforeAll(async () => {
  api = service.api;
  await upload(api, log);
  id = (await api.post('/v1/advice', request).expect(202)).body.id;
  await api.finished(id);
  advice = await api.read(`/v1/advice/${id}`);
});

it('gives the same advice on the command line, whose scenario gives its figures again', async () => {
  await withFiles({ 'access.log': log }, async (folder) => {
    const [file, report, scenario] = ['access.log', 'advice.html', 'again.json'].map((name) =>
      join(folder, name),
    );
    const flags = [
      '--goal',
      'byteHitRatio>=25%',
      '--price',
      'perStoredTB=40',
      '--link',
      '1Gbit/s',
      '--disks',
      '2',
    ];
    const { stdout } = await reelsim(['advise', file, ...flags, '--json', '--report', report]);
    const { name, scenario: again, ...local } = JSON.parse(stdout);
    expect(advice).toMatchObject({ ...local, status: 'succeeded', name: NAME });
    expect([name, local.best.met, local.machines.machines]).toEqual(['access.log', true, 2]);
    expect(readFileSync(report, 'utf8')).toContain(`<h1>${local.answer}</h1>`);

    writeFileSync(scenario, JSON.stringify(again));
    const { points } = JSON.parse((await reelsim(['run', scenario, '--json'])).stdout);
    expect(points[0].metrics.byteHitRatio.mean).toBe(local.best.metrics.byteHitRatio.mean);

    const lines = (await reelsim(['advise', file, ...flags])).stdout.trim().split('\n');
    expect(lines.length).toBeLessThan(32);
    expect(lines.join(' ')).toContain(local.answer);
  });
});

it('serves one report that loads nothing, in which names stay text', async () => {
  const { text, headers } = await api.get(`/v1/advice/${id}/report`).expect(200);
  expect(headers['content-type']).toMatch(/^text\/html/);
  expect(headers['content-security-policy']).toMatch(/default-src 'none'.*sandbox/);
  expect(text).toContain('&lt;img src=x');
  expect(text).not.toMatch(/<img|<script|<link|href=|url\((?!#)/);
  expect(text.match(/<svg/g)).toHaveLength(3);
  for (const part of ['Goal: 25%', 'Today: ', 'Recommended: ', 'proxy_cache_path', 'model: cdn']) {
    expect(text).toContain(part);
  }
});

it('has all of it in GraphQL, and reuses an advice that it has given', async () => {
  const { requestAdvice } = await api.data(
    `mutation ($trace: String!, $goals: [String!], $prices: JSON, $machine: JSON) {
      requestAdvice(trace: $trace, goals: $goals, prices: $prices, machine: $machine) { id }
    }`,
    request,
  );
  expect(await api.finished(requestAdvice.id)).toMatchObject({ reusedRuns: 1 });
  const data = await api.data(
    `query ($id: ID!) {
      advice(id: $id) { report chart(kind: "curve") }
      experiment(id: $id) { advice {
        answer caveat name server intervals scenario
        log { format start end duration requests skipped objects bytes edges sampleRate hitRatio byteHitRatio dropped warmup }
        goals { metric bound target met }
        fit { params hitRatio byteHitRatio loggedHitRatio loggedByteHitRatio agreement cacheSize settings overTime }
        today { params metrics space met }
        misses { cause share byteShare }
        best { params metrics space met spaceInterval changes { text ownersDecision } config }
        alternatives { params metrics space met text effect available ownersDecision }
        curve { metric space recommended today }
        machines { machines disksEach disks limitedBy busiest reads readsEach }
        warnings { code message }
      } }
    }`,
    requestAdvice,
  );
  const { createdAt } = advice;
  expect({ id, status: 'succeeded', error: null, createdAt, ...data.experiment.advice }).toEqual(
    advice,
  );
  expect(data.advice).toMatchObject({
    report: expect.stringContaining('<h1>'),
    chart: { layer: expect.any(Array) },
  });
});

it('follows the newest trace of a name from night to night', async () => {
  const team = await api.newTeam();
  await upload(team, log);
  const schedule = await team.pausedSchedule({
    model: 'advice',
    params: { trace: NAME, goals: ['25%'] },
  });
  const fire = async () => team.finished((await team.create(`/v1/schedules/${schedule}/run`)).id);
  await fire();
  await upload(team, logOf('1GB'));
  await fire();
  const { items } = await team.read(`/v1/advice?scheduleId=${schedule}`);
  expect(items.map(({ today }) => Math.round(today.space / 1e8))).toEqual([10, 5]);
  await team.get(`/v1/advice/${id}`).expect(404);
  await team.get(`/v1/advice/${id}/report`).expect(404);
});

it('names the field of a bad request, and has no report for an advice that failed', async () => {
  const fieldOf = async (body: object) =>
    (await api.post('/v1/advice', body).expect(400)).body.errors[0].path;
  expect(await fieldOf({ trace: 'absent' })).toBe('trace');
  expect(await fieldOf({ trace: { file: 'access.log' } })).toBe('trace');
  expect(await fieldOf({ trace: NAME, goals: ['hitRatio'] })).toBe('goals.0');

  const failed = await api.create('/v1/advice', { trace: NAME, warmup: '9h' });
  await api.finished(failed.id);
  expect(await api.read(`/v1/advice/${failed.id}`)).toMatchObject({
    status: 'failed',
    error: expect.stringContaining('warmup'),
  });
  await api.get(`/v1/advice/${failed.id}/report`).expect(409);
  await api.get(`/v1/advice/${await api.submit(sweepOf(1))}`).expect(404);
});
