import { request as httpRequest } from 'node:http';
import { gzipSync } from 'node:zlib';
import request from 'supertest';
import { describe, expect, it } from 'vitest';
import { Prisma } from '../src/platform/database/generated/client.js';
import { reelsim } from './support/reelsim.js';
import { csvLog, sweepOf } from './support/samples.js';
import { useService } from './support/stack.js';

const service = useService([], {
  REELSIM_MAX_UPLOAD_SIZE: '1MB',
  REELSIM_CORS_ORIGINS: 'https://wall.example',
});

const onTrace = (trace) => ({
  model: 'replay',
  params: { workload: { trace }, cacheSize: '50kB' },
});

async function expectProblem(pending, status: number, detail: RegExp) {
  const response = await pending;
  expect(response.body).toMatchObject({ status, detail: expect.stringMatching(detail) });
  expect([response.status, response.type]).toEqual([status, 'application/problem+json']);
  return response.body;
}

describe('traces', () => {
  const stored = () =>
    service.stack.sql(
      'SELECT (SELECT count(*) FROM "Trace"), count(*) AS chunks FROM "TraceChunk"',
    );

  it('reads a raw body of any content type, a form and gzip alike', async () => {
    const { api } = service;
    const path = '/v1/traces?name=alike';
    const answers = [
      await api.post(path).type('form').send(csvLog()).expect(201),
      await api.post(path).attach('file', Buffer.from(csvLog()), 'log.csv').expect(201),
      await api.upload('name=alike', gzipSync(csvLog())).expect(201),
    ];
    const [first, ...others] = answers.map(({ body: { summary } }) => [
      summary.requests,
      summary.bytes,
    ]);
    expect(others).toEqual([first, first]);
    expect((await api.read('/v1/traces?name=alike')).items).toHaveLength(3);
  });

  it('takes reader options from the query', async () => {
    const path = 'name=odd&columns=time=a,object=b,size=c';
    const { body } = await service.api.upload(path, 'c,b,a\n10,x,1\n20,y,2\n').expect(201);
    expect(body.summary).toMatchObject({ requests: 2, objects: 2, bytes: 30 });
  });

  it('refuses a bad upload by its cause, and keeps nothing of it', async () => {
    const { api } = service;
    const before = await stored();
    await expectProblem(api.upload('name=x', 'time,url\n1,/a\n'), 400, /size/);
    await expectProblem(api.upload('name=x', ''), 400, /empty/);
    await expectProblem(api.upload('kind=requests', csvLog()), 400, /^name: is required/);
    await expectProblem(api.upload('name=x&kind=log', csvLog()), 400, /^kind: .*frames/);
    await expectProblem(api.upload('name=x&colums=a', csvLog()), 400, /^colums: unknown/);
    await expectProblem(api.upload('name=a%00b', csvLog()), 400, /^name: holds U\+0000/);
    await expectProblem(api.upload('name=x', csvLog(60_000)), 413, /REELSIM_MAX_UPLOAD_SIZE/);
    const withField = api.post('/v1/traces?name=x').attach('file', Buffer.from(csvLog()), 'a.csv');
    await expectProblem(withField.field('kind', 'frames'), 400, /"kind" in the query/);
    expect(await stored()).toEqual(before);
  });

  it('keeps nothing of uploads that are cut off, and goes on taking others', async () => {
    const { api } = service;
    const before = await stored();
    // More than there are upload threads, so one that stayed stuck would block the last upload.
    for (let upload = 0; upload < 5; upload++) {
      const headers = { Authorization: `Bearer ${api.key}`, 'Content-Length': 900_000 };
      const cut = httpRequest(`${api.url}/v1/traces?name=cut`, { method: 'POST', headers });
      cut.on('error', () => undefined).write(csvLog());
      await api.read('/v1/traces');
      cut.destroy();
    }
    const { body } = await api.upload('name=whole', csvLog()).expect(201);
    await api.delete(`/v1/traces/${body.id}`).expect(204);
    expect(await stored()).toEqual(before);
  });

  it('resolves a name to its newest trace, and freezes that in the experiment', async () => {
    const { api } = service;
    const older = (await api.upload('name=nightly', csvLog(100))).body;
    const first = await api.run(onTrace('nightly'));
    await api.upload('name=nightly', csvLog(300)).expect(201);
    const requests = async (trace) =>
      (await api.run(onTrace(trace))).points[0].metrics.requests.mean;
    expect([await requests('nightly'), await requests(older.id)]).toEqual([300, 100]);

    const retried = await api.create(`/v1/experiments/${first.id}/retry`);
    expect((await api.read(`/v1/experiments/${retried.id}/definition`)).traceIds).toEqual([
      older.id,
    ]);
  });

  it('refuses to delete a trace in use, saying by what; force keeps the results', async () => {
    const { api } = service;
    const path = `/v1/traces/${(await api.upload('name=used', csvLog())).body.id}`;
    const scenario = await api.create('/v1/scenarios', onTrace('used'));
    const experiment = await api.run(onTrace('used'));
    await expectProblem(api.delete(path), 409, new RegExp(`${scenario.id}.*${experiment.id}`));
    await api.delete(`${path}?force=true`).expect(204);
    expect(await api.points(experiment.id)).toEqual(experiment.points);
    await expectProblem(api.post(`/v1/experiments/${experiment.id}/retry`), 409, /deleted/);
  });
});

describe('scenarios', () => {
  it('keeps old revisions, and the order of the axes', async () => {
    const { api } = service;
    const sweep = { 'workload.zipf': [0.5, 1], cacheObjects: [5], policy: ['lru'] };
    const first = await api.create('/v1/scenarios', sweepOf(1, 200, { sweep }));
    const path = `/v1/scenarios/${first.id}`;
    const edited = await api.send('put', path, { ...first, seed: 9 }).expect(200);
    expect(edited.body).toMatchObject({ id: first.id, revision: 2, seed: 9 });
    expect((await api.read(`${path}/revisions`)).items).toEqual([edited.body, first]);
    expect(Object.keys((await api.read(`${path}/revisions/1`)).sweep)).toEqual(Object.keys(sweep));

    const { id } = await api.create('/v1/experiments', { scenarioId: first.id, revision: 1 });
    await api.delete(path).expect(204);
    expect(await api.read(`/v1/experiments/${id}/definition`)).toMatchObject({
      scenario: { seed: 1 },
      params: { warmup: 0 },
    });
  });

  it('takes YAML', async () => {
    const yaml = 'model: replay\nparams:\n  cacheSize: 1GB\n';
    await service.api.post('/v1/scenarios').type('application/yaml').send(yaml).expect(201);
  });

  it('names the field of each fault', async () => {
    const { api } = service;
    const post = (body) => api.post('/v1/scenarios', body);
    const problem = await expectProblem(
      post(sweepOf(1, 1, { sweep: { cacheSize: ['1GB', '2s'] } })),
      400,
      /is a time/,
    );
    expect(problem.errors).toEqual([{ path: 'sweep.cacheSize', message: expect.any(String) }]);
    await expectProblem(post(onTrace('missing')), 400, /^params.workload.trace: .*"missing"/);
    await expectProblem(post(onTrace({ file: 'log.csv' })), 400, /opens no file/);
    await expectProblem(post({ ...sweepOf(1), name: 'a\0' }), 400, /^name: /);
    await expectProblem(post([1]), 400, /object/);
    await expectProblem(api.post('/v1/scenarios').type('json').send('{"a": [1}'), 400, /line 1/);
    await expectProblem(post({ pad: 'x'.repeat(17e6) }), 413, /16 MB/);
    await expectProblem(api.post('/v1/experiments', {}), 400, /scenarioId/);

    await api.upload('name=film&kind=frames&unit=bytes&fps=25', '100\n200\n').expect(201);
    await expectProblem(post(onTrace('film')), 400, /expected a requests trace/);
  });

  it('pages a list by cursor without gaps or repeats', async () => {
    const team = await service.api.newTeam();
    const ids = [];
    for (let i = 0; i < 5; i++) ids.unshift((await team.create('/v1/scenarios', sweepOf(1))).id);
    const first = await team.read('/v1/scenarios?limit=3');
    const second = await team.read(`/v1/scenarios?limit=3&cursor=${first.nextCursor}`);
    expect([...first.items, ...second.items].map(({ id }) => id)).toEqual(ids);
    expect(second.nextCursor).toBeNull();
    await expectProblem(team.get('/v1/scenarios?cursor=x'), 400, /^cursor/);
    await expectProblem(team.get('/v1/scenarios?limit=0'), 400, /^limit/);
  });

  it("runs each model's own example as its description gives it", async () => {
    const { items } = await service.api.read('/v1/models');
    expect(items.length).toBeGreaterThan(0);
    for (const { name, schema, example } of items) {
      expect(schema.properties).toBeDefined();
      const firstValues = Object.entries(example.sweep ?? {}).map(([key, axis]) => [
        key,
        [Array.isArray(axis) ? axis[0] : Object(axis).from],
      ]);
      const onePoint = { ...example, replications: 1, sweep: Object.fromEntries(firstValues) };
      expect(await service.api.run(onePoint)).toMatchObject({ model: name, status: 'succeeded' });
    }
  });
});

describe('operations', () => {
  it('answers unknown routes and malformed ids with a 404 problem', async () => {
    await expectProblem(service.api.get('/v1/nothing'), 404, /nothing/);
    await expectProblem(service.api.get('/v1/experiments/12'), 404, /no experiment "12"/);
  });

  it('gives Prometheus metrics to the default team only', async () => {
    const { text } = await service.api.get('/metrics').expect(200);
    expect(text).toMatch(/^reelsim_experiments\{status="succeeded"\} [1-9]/m);
    expect(text).toContain('route="/v1/experiments/:id"');
    await (await service.api.newTeam()).get('/metrics').expect(403);
  });

  it('shows the queues to the admin only', async () => {
    const { api } = service;
    const path = '/admin/queues/api/queues';
    const { body } = await request(api.url).get(path).auth('admin', api.key).expect(200);
    expect(body.queues.map(({ name }) => name)).toEqual(['batches', 'schedules', 'deliveries']);
    await (await api.newTeam()).get(path).expect(401);
  });

  it('lets only the configured origins in', async () => {
    const allowed = async (origin) => {
      const preflight = request(service.api.url).options('/graphql').set('Origin', origin);
      return (await preflight).get('Access-Control-Allow-Origin');
    };
    expect(await allowed('https://wall.example')).toBe('https://wall.example');
    expect(await allowed('https://other.example')).toBeUndefined();
  });

  it('logs JSON lines that hold no key', () => {
    const { server, key } = service.api;
    const lines = server.stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(lines).toContainEqual(
      expect.objectContaining({ req: { method: 'POST', url: '/v1/experiments' } }),
    );
    expect(lines.filter(({ level }) => level === 'error')).toEqual([]);
    expect(server.stderr).not.toContain(key);
  });

  it('has migrations that give the columns of the Prisma schema', async () => {
    const rows = await service.stack.sql(
      `SELECT table_name || '.' || column_name AS name FROM information_schema.columns
       WHERE table_schema = 'public' AND table_name <> '_prisma_migrations'`,
    );
    const declared = Object.keys(Prisma.ModelName).flatMap((model) =>
      Object.keys(Prisma[`${model}ScalarFieldEnum`]).map((field) => `${model}.${field}`),
    );
    expect(rows.map(({ name }) => name).sort()).toEqual(declared.sort());
  });

  it('refuses to start on a bad setting, a taken port or a newer database', async () => {
    const badSetting = await reelsim(['serve'], { PORT: 'eighty', REELSIM_RUN_TIME_LIMIT: '1GB' });
    expect(badSetting).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/PORT.*\n.*TIME_LIMIT/),
    });

    const taken = service.stack.start(['serve'], { PORT: new URL(service.api.url).port });
    expect([await taken.exited, taken.stderr]).toEqual([1, expect.stringContaining('is in use')]);

    await service.stack.sql(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at)
       VALUES ('x', 'x', '29990101000000_future', now())`,
    );
    const older = service.stack.start(['worker']);
    expect([await older.exited, older.stderr]).toEqual([
      1,
      expect.stringContaining('newer Reelsim'),
    ]);
  });
});
