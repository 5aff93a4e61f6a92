import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { reelsim } from './support/reelsim.js';
import { csvLog, withFiles } from './support/samples.js';
import { useService } from './support/stack.js';

const service = useService();

const optimize = {
  minimize: 'cacheSize',
  goals: [{ metric: 'hitRatio', atLeast: '50%' }],
  vary: {
    policy: ['FIFO', 'lru', 'gdsf'],
    cacheSize: { from: '5kB', to: '500kB', precision: '5kB' },
  },
};
const on = (trace, rest = {}) => ({
  model: 'replay',
  params: { workload: { trace }, warmup: 500 },
  replications: 2,
  optimize,
  ...rest,
});

function command(args: string[], scenario: object) {
  const files = { 'log.csv': csvLog(), 'scenario.json': JSON.stringify(scenario) };
  const env = { REELSIM_URL: service.api.url, REELSIM_API_KEY: service.api.key };
  return withFiles(files, (folder) => reelsim([...args, join(folder, 'scenario.json')], env));
}

let first;

beforeAll(async () => {
  await service.api.upload('name=log.csv&kind=requests', csvLog()).expect(201);
  first = await service.api.run(on('log.csv'));
});

it('finds what a sweep of the whole grid finds, in a fifth of it', async () => {
  const cacheSize = { from: '5kB', to: '500kB', steps: 100 };
  const sweep = { cacheSize, policy: optimize.vary.policy };
  const all = await service.api.run(on('log.csv', { optimize: undefined, sweep }));
  const least = all.points.find(({ metrics }) => metrics.hitRatio.mean >= 0.5);
  expect(first.best).toMatchObject({ met: true, params: least.params, metrics: least.metrics });
  expect(first.evaluations).toBe(first.points.length);
  expect(first.evaluations).toBeLessThanOrEqual(60);
  const runs = 2 * first.evaluations;
  expect(first.progress).toEqual({ done: runs, failed: 0, total: runs });
  expect(all.reusedRuns).toBe(runs);
});

it('gives the same result on the command line, on any number of threads', async () => {
  const { nextCursor, ...served } = await service.api.read(`/v1/experiments/${first.id}/results`);
  for (const threads of ['--threads=1', '--threads=3']) {
    const { stdout } = await command(['run', '--json', threads], on({ file: 'log.csv' }));
    expect(JSON.parse(stdout)).toEqual(served);
  }
  const { stdout } = await command(['submit'], on({ file: 'log.csv' }));
  expect(stdout).toMatch(/^The least cacheSize with hitRatio at least 50%:\n {2}policy gdsf, /);
});

it('serves the answer in GraphQL, in CSV and in its chart', async () => {
  const { experiment } = await service.api.data(`{
    experiment(id: "${first.id}") {
      evaluations best { met index params } chart
      bestPoint(param: "cacheSize", where: [{ metric: "hitRatio", gte: "50%" }]) { params }
    }
  }`);
  const { met, index, params } = first.best;
  expect(experiment).toMatchObject({
    evaluations: first.evaluations,
    best: { met, index, params },
  });
  expect(experiment.bestPoint.params.cacheSize).toBe(params.cacheSize);
  expect(experiment.chart.data.values.filter(({ winner }) => winner)).toMatchObject([
    { x: params.cacheSize, met: true },
  ]);
  const { text } = await service.api.get(`/v1/experiments/${first.id}/results?format=csv`);
  const rows = text.split('\n');
  expect(rows[0]).toMatch(/^policy,cacheSize,best,met,sampleRate,hitRatio,/);
  expect(rows[index + 1]).toContain(`${params.policy},${params.cacheSize},true,true,`);
});

it('is cancelled midway, and a retry ends as if it had not been', async () => {
  const team = await service.api.newTeam();
  await team.upload('name=log.csv&kind=requests', csvLog()).expect(201);
  const id = await team.submit(on('log.csv'));
  await team.until(id, ({ progress }) => progress.done > 0);
  const cancelled = await team.create(`/v1/experiments/${id}/cancel`);
  const retried = await team.finished((await team.create(`/v1/experiments/${id}/retry`)).id);
  expect(retried).toMatchObject({ best: first.best, reusedRuns: cancelled.progress.done });
  expect((await team.read(`/v1/experiments/${id}`)).progress).toEqual(cancelled.progress);
});

it('runs on a schedule', async () => {
  const scheduleId = await service.api.pausedSchedule(on('log.csv'));
  const { id } = await service.api.create(`/v1/schedules/${scheduleId}/run`);
  expect((await service.api.finished(id)).best).toEqual(first.best);
});

it('goes on past points that the model refuses, and fails only if it refuses all', async () => {
  const withWarmups = (warmup) =>
    on('log.csv', {
      optimize: { maximize: 'hitRatio', vary: { warmup, cacheObjects: [10, 20] } },
    });
  const some = await service.api.run(withWarmups([100, 5000]));
  expect(some).toMatchObject({ status: 'succeeded', best: { params: { warmup: 100 } } });
  expect(some.points.filter(({ error }) => /warmup/.test(error))).toHaveLength(2);
  expect(await service.api.run(withWarmups([5000]))).toMatchObject({
    status: 'failed',
    error: expect.stringMatching(/none of the 2 points tried could run.*warmup/),
  });
});
