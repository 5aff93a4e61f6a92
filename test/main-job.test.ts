import { readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { Api } from './support/api.js';
import { Reelsim, reelsim, scratchFolder } from './support/reelsim.js';
import { csvLog, runLocally } from './support/samples.js';

const env = { REELSIM_DATA_DIR: scratchFolder() };
const keyFile = join(env.REELSIM_DATA_DIR, 'admin-key');
const scenario = (trace) => ({
  name: 'edge-size',
  model: 'replay',
  params: { workload: { trace } },
  sweep: { policy: ['lru', 'sieve', 'belady'], cacheSize: ['20kB', '100 kB'] },
});

let server: Reelsim;
let experimentId: string;
let points;

async function start() {
  server = new Reelsim(['serve', '--example'], env);
  return new Api(await server.url(), readFileSync(keyFile, 'utf8').trim());
}

afterAll(async () => {
  await server.stop();
  rmSync(env.REELSIM_DATA_DIR, { recursive: true });
});

let api: Api;

it('starts from nothing, prints an example and shows the admin key', async () => {
  api = await start();
  expect(server.stdout).toMatch(
    /Give the cache [\d.]+ GB \(now 5(\.\d+)? GB\).*proxy_cache_lock on/s,
  );
  expect(server.stdout).toContain(api.key);
  expect(statSync(keyFile).mode & 0o077).toBe(0);
  await api.get('/health/ready').expect(200);
});

it("gives the command line's numbers for an uploaded log, over REST and GraphQL", async () => {
  const { body: trace } = await api.upload('name=paris&kind=requests', csvLog()).expect(201);
  expect(trace).toMatchObject({ name: 'paris', kind: 'requests', summary: { requests: 2000 } });
  const { body: stored } = await api.post('/v1/scenarios', scenario('paris')).expect(201);
  experimentId = (await api.post('/v1/experiments', { scenarioId: stored.id }).expect(202)).body.id;
  expect(await api.finished(experimentId)).toMatchObject({
    status: 'succeeded',
    progress: { done: 6, failed: 0, total: 6 },
  });

  points = await api.points(experimentId);
  expect(points).toEqual(await runLocally(scenario({ file: 'log.csv' }), { 'log.csv': csvLog() }));
  expect(JSON.stringify(points[1].params)).toBe('{"policy":"lru","cacheSize":100000}');

  const { experiment } = await api.data(
    `query ($id: ID!) {
      experiment(id: $id) { status points { nodes { params metric(name: "hitRatio") { mean } } } }
    }`,
    { id: experimentId },
  );
  expect(experiment.status).toBe('succeeded');
  expect(experiment.points.nodes).toEqual(
    points.map(({ params, metrics }) => ({ params, metric: { mean: metrics.hitRatio.mean } })),
  );
});

it('refuses a second server on the same folder, and leaves the first alone', async () => {
  const second = await reelsim(['serve'], env);
  expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining('another Reelsim') });
  await api.get('/health/ready').expect(200);
});

it('keeps everything over a restart, and shows neither the key nor the example again', async () => {
  expect(await server.stop()).toBe(0);
  api = await start();
  expect(server.stdout).not.toContain(api.key);
  expect((await api.read('/v1/experiments')).items).toHaveLength(2);
  expect(await api.points(experimentId)).toEqual(points);
  const again = await api.run({ ...scenario('paris'), seed: 2 });
  expect(again).toMatchObject({ reusedRuns: 0, points });
});
