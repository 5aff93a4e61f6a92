import request from 'supertest';
import { beforeAll, describe, expect, it } from 'vitest';
import { Api } from './support/api.js';
import { csvLog, sweepOf } from './support/samples.js';
import { useService } from './support/stack.js';

// Without a worker, what is submitted stays queued.
const service = useService(['--no-worker']);

const onTrace = (trace) => ({ model: 'replay', params: { workload: { trace }, cacheSize: 1 } });
const schedule = (scenarioId) => ({ name: 'nightly', scenarioId, cron: '0 3 1 1 *' });

let owner: Awaited<ReturnType<Api['newTeam']>>;
let stranger: typeof owner;
let ids: Record<string, string>;
/** Every documented route, with the owner's ids in its path. Routes added later are covered too. */
let routes: { method: 'get'; path: string; hasId: boolean }[];

beforeAll(async () => {
  [owner, stranger] = [await service.api.newTeam(), await service.api.newTeam()];
  const traces = (await owner.upload('name=private', csvLog(10))).body.id;
  const scenarios = (await owner.create('/v1/scenarios', onTrace('private'))).id;
  ids = {
    traces,
    scenarios,
    experiments: (await owner.create('/v1/experiments', { scenarioId: scenarios })).id,
    schedules: (await owner.create('/v1/schedules', schedule(scenarios))).id,
    keys: (await owner.read('/v1/keys')).items[0].id,
    teams: owner.teamId,
  };
  const { paths } = await service.api.read('/docs-json');
  routes = Object.entries<object>(paths)
    .filter(([pattern]) => !pattern.startsWith('/health'))
    .flatMap(([pattern, methods]) => {
      const path = pattern.replace('{id}', ids[pattern.split('/')[2]]).replace('{revision}', '1');
      return Object.keys(methods).map((method) => ({
        method: method as 'get',
        path,
        hasId: pattern.includes('{id}'),
      }));
    });
});

const statusesOf = async (api: Api, chosen: typeof routes) => {
  const statuses = {};
  for (const { method, path } of chosen) {
    // A body is checked before its id is looked up, so a rename needs a sound one.
    const body = method === 'patch' && path.includes('experiments') ? { name: 'taken' } : undefined;
    statuses[`${method} ${path}`] = (await api.send(method, path, body)).status;
  }
  expect(chosen.length).toBeGreaterThan(10);
  return statuses;
};
const allAre = (statuses, expected) =>
  expect(statuses).toEqual(Object.fromEntries(Object.keys(statuses).map((r) => [r, expected(r)])));

describe('keys', () => {
  it('are needed on every route but health and the docs', async () => {
    allAre(await statusesOf(new Api(service.api.url, 'wrong'), routes), () => 401);
    const anonymous = request(service.api.url);
    await anonymous.get('/v1/models').expect(401).expect('WWW-Authenticate', 'Bearer');
    await anonymous.post('/graphql').send({ query: '{ __typename }' }).expect(401);
    for (const path of ['/health/live', '/health/ready', '/docs', '/docs-json']) {
      await anonymous.get(path).expect(200);
    }
  });

  it('can be read-only, and stop working as soon as they are revoked', async () => {
    const key = await owner.create('/v1/keys', { name: 'wall', readOnly: true });
    const reader = new Api(owner.url, key.apiKey);
    const writes = routes.filter(
      ({ method, path }) => method !== 'get' && !path.endsWith('/check'),
    );
    allAre(await statusesOf(reader, writes), () => 403);
    expect((await reader.data('{ traces { nodes { name } } }')).traces.nodes).toHaveLength(1);
    const { errors } = await reader.graphql('mutation { createApiKey { apiKey } }');
    expect(errors[0].extensions.code).toBe('FORBIDDEN');

    await owner.delete(`/v1/keys/${key.id}`).expect(204);
    await reader.get('/v1/traces').expect(401);
    await owner.get('/v1/traces').expect(200);
  });

  it('are stored and listed without their secret', async () => {
    const rows = await service.stack.sql('SELECT * FROM "ApiKey"');
    expect(JSON.stringify([rows, await owner.read('/v1/keys')])).not.toContain(owner.key);
  });
});

describe('another team', () => {
  it('gets 404 from every route that takes an id', async () => {
    const statuses = await statusesOf(
      stranger,
      routes.filter(({ hasId }) => hasId),
    );
    allAre(statuses, (route) => (/^(patch|delete) \/v1\/teams/.test(route) ? 403 : 404));
    expect(await owner.read(`/v1/experiments/${ids.experiments}`)).toMatchObject({
      status: 'queued',
    });
  });

  it('sees nothing in a list, even when it filters by our ids', async () => {
    const filtered = [`experiments?scenarioId=${ids.scenarios}`, 'traces?name=private'];
    for (const list of ['traces', 'scenarios', 'experiments', 'schedules', ...filtered]) {
      expect((await owner.read(`/v1/${list}`)).items).toHaveLength(1);
      expect((await stranger.read(`/v1/${list}`)).items).toEqual([]);
    }
    await stranger.get('/v1/teams').expect(403);
    await stranger.get(`/v1/keys?teamId=${ids.teams}`).expect(404);
  });

  it('cannot use our things in a body', async () => {
    await stranger.post('/v1/scenarios', onTrace('private')).expect(400);
    await stranger.post('/v1/experiments', { scenario: onTrace(ids.traces) }).expect(400);
    await stranger.post('/v1/experiments', { scenarioId: ids.scenarios }).expect(404);
    await stranger.post('/v1/schedules', schedule(ids.scenarios)).expect(404);
    await stranger.post('/v1/keys', { teamId: ids.teams }).expect(404);
  });

  it('gets nothing from any GraphQL field', async () => {
    const [trace, scenario, experiment, scheduled, key, team] = Object.values(ids).map(
      (id) => `"${id}"`,
    );
    const operations = [
      `{ trace(id: ${trace}) { id } }`,
      `{ scenario(id: ${scenario}) { id } }`,
      `{ scenarioRevisions(id: ${scenario}) { nodes { id } } }`,
      `{ experiment(id: ${experiment}) { id } }`,
      `{ schedule(id: ${scheduled}) { id } }`,
      `{ firings(scheduleId: ${scheduled}) { nodes { id } } }`,
      `{ apiKey(id: ${key}) { id } }`,
      `{ apiKeys(teamId: ${team}) { nodes { id } } }`,
      `{ team(id: ${team}) { id } }`,
      `mutation { createApiKey(teamId: ${team}) { id } }`,
      `mutation { updateScenario(id: ${scenario}, scenario: {model: "replay", params: {cacheSize: 1}}) { id } }`,
      `mutation { submitExperiment(scenarioId: ${scenario}) { id } }`,
      `mutation { cancelExperiment(id: ${experiment}) { id } }`,
      `mutation { retryExperiment(id: ${experiment}) { id } }`,
      `mutation { createSchedule(input: {name: "x", cron: "0 3 1 1 *", scenarioId: ${scenario}, paused: true}) { id } }`,
      `mutation { updateSchedule(id: ${scheduled}, input: {paused: true}) { id } }`,
      `mutation { runSchedule(id: ${scheduled}) { id } }`,
      `mutation { deleteSchedule(id: ${scheduled}) }`,
      `mutation { deleteExperiment(id: ${experiment}) }`,
    ];
    for (const operation of operations) {
      const { data, errors } = await stranger.graphql(operation);
      expect([operation, data, errors[0].extensions.code]).toEqual([operation, null, 'NOT_FOUND']);
      await owner.data(operation);
    }
    for (const field of [
      `deleteTrace(id: ${trace})`,
      `deleteScenario(id: ${scenario})`,
      `revokeApiKey(id: ${key}) { id }`,
    ]) {
      expect((await stranger.graphql(`mutation { ${field} }`)).errors[0].extensions.code).toBe(
        'NOT_FOUND',
      );
    }
    for (const field of [
      'createTeam(name: "x") { id }',
      `updateTeam(id: ${team}) { id }`,
      `deleteTeam(id: ${team})`,
    ]) {
      expect((await owner.graphql(`mutation { ${field} }`)).errors[0].extensions.code).toBe(
        'FORBIDDEN',
      );
    }
    const lists = ['traces', 'scenarios', 'experiments', 'schedules'].map(
      (list) => `${list} { nodes { id } }`,
    );
    expect(Object.values(await stranger.data(`{ ${lists.join(' ')} }`))).toEqual(
      lists.map(() => ({ nodes: [] })),
    );
  });
});

describe('limits', () => {
  it('hold the request rate, until the admin lifts it', async () => {
    const team = await service.api.newTeam({ requestsPerMinute: 3 });
    const answers = await Promise.all([1, 2, 3, 4, 5].map(() => team.get('/v1/traces')));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 200, 200, 429, 429]);
    expect(Number((await team.get('/v1/traces')).get('Retry-After'))).toBeGreaterThan(0);
    await service.api.send('patch', `/v1/teams/${team.teamId}`, {
      limits: { requestsPerMinute: null },
    });
    await team.get('/v1/traces').expect(200);
  });

  it('hold queued runs, even against submissions at the same moment', async () => {
    const team = await service.api.newTeam({ queuedRuns: 25 });
    const submit = () => team.post('/v1/experiments', { scenario: sweepOf(10) });
    const answers = await Promise.all([1, 2, 3, 4].map(submit));
    expect(answers.map(({ status }) => status).sort()).toEqual([202, 202, 429, 429]);
    expect((await team.read('/v1/teams/me')).usage.queuedRuns).toBe(20);
    await team.create(`/v1/experiments/${answers.find(({ ok }) => ok)?.body.id}/cancel`);
    await submit().expect(202);
  });

  it('hold stored bytes', async () => {
    const team = await service.api.newTeam({ storedBytes: '2kB' });
    const { body: small } = await team.upload('name=small', csvLog(10)).expect(201);
    expect((await team.upload('name=large', csvLog(5000)).expect(413)).body.detail).toMatch(
      /storedBytes/,
    );
    expect((await team.read('/v1/teams/me')).usage.storedBytes).toBe(small.storedBytes);
  });
});

it('deletes a team with all that it owns, but not the default team', async () => {
  await service.api.delete(`/v1/teams/${owner.teamId}`).expect(204);
  await owner.get('/v1/traces').expect(401);
  expect(await service.stack.sql('SELECT FROM "Trace" WHERE id = $1', [ids.traces])).toEqual([]);
  await service.api.delete(`/v1/teams/${(await service.api.read('/v1/teams/me')).id}`).expect(409);
});
