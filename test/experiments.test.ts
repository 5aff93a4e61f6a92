import { describe, expect, it } from 'vitest';
import { csvLog, ENDLESS, runLocally, sweepOf } from './support/samples.js';
import { useService } from './support/stack.js';

describe('with one thread', () => {
  const service = useService([], { REELSIM_THREADS: '1', REELSIM_RUN_MEMORY_LIMIT: '128MB' });

  it('reuses the runs that the team already has, and only those', async () => {
    const team = await service.api.newTeam();
    const first = await team.run(sweepOf(2, 200, { replications: 2 }));
    const wider = sweepOf(3, 200, { replications: 3, name: 'other name' });
    const second = await team.run(wider);
    expect([first.reusedRuns, second.reusedRuns]).toEqual([0, 4]);
    expect(second.points).toEqual(await runLocally(wider));
    expect((await team.run({ ...wider, seed: 2 })).reusedRuns).toBe(0);
    expect((await (await service.api.newTeam()).run(wider)).reusedRuns).toBe(0);
  });

  it('gives one experiment for an Idempotency-Key, however many ask at once', async () => {
    const team = await service.api.newTeam();
    const submit = (api, scenario) =>
      api.post('/v1/experiments', { scenario }).set('Idempotency-Key', 'k');
    const answers = await Promise.all([1, 2, 3, 4].map(() => submit(team, sweepOf(1)).expect(202)));
    expect(new Set(answers.map(({ body }) => body.id)).size).toBe(1);
    expect((await team.read('/v1/experiments')).items).toHaveLength(1);
    await submit(team, sweepOf(2)).expect(409);
    await submit(await service.api.newTeam(), sweepOf(2)).expect(202);
  });

  it("records a failing point's reason, spoils no other, and retries only that one", async () => {
    const { api } = service;
    await api.upload('name=short', csvLog(100)).expect(201);
    const failed = await api.run({
      model: 'replay',
      params: { workload: { trace: 'short' }, cacheObjects: 10 },
      sweep: { warmup: [0, 500, 50] },
    });
    expect(failed).toMatchObject({ status: 'failed', progress: { done: 2, failed: 1, total: 3 } });
    expect(failed.points.map(({ metrics, error }) => error ?? metrics.requests.mean)).toEqual([
      100,
      expect.stringMatching(/^params.warmup: 500/),
      50,
    ]);
    const retry = await api.create(`/v1/experiments/${failed.id}/retry`);
    expect(await api.finished(retry.id)).toMatchObject({ retryOf: failed.id, reusedRuns: 2 });
  });

  it('fails a run that passes the memory limit, and runs the next', async () => {
    const sweep = { 'workload.requests': [50_000_000, 100] };
    const { points } = await service.api.run({
      model: 'replay',
      params: { cacheObjects: 5 },
      sweep,
    });
    expect(points[0].error).toMatch(/memory limit of 128 MB/);
    expect(points[1].metrics.requests.mean).toBe(100);
  });

  it("lets a small experiment past another team's huge ones, which can be read as they run", async () => {
    const [big, small] = [await service.api.newTeam(), await service.api.newTeam()];
    const huge = [];
    for (const seed of [1, 2, 3])
      huge.push(await big.submit(sweepOf(50_000, 20_000, { seed, replications: 2 })));
    await big.until(huge[0], ({ progress }) => progress.done >= 2);
    expect(await small.run(sweepOf(3))).toMatchObject({ status: 'succeeded' });
    expect(await big.read(`/v1/experiments/${huge[0]}`)).toMatchObject({
      status: 'running',
      progress: { total: 100_000 },
    });
    const { points } = await big.read(`/v1/experiments/${huge[0]}/results?limit=1`);
    expect(points[0].metrics.hitRatio.n).toBe(2);
    for (const id of huge) await big.delete(`/v1/experiments/${id}`).expect(204);
  });

  it('seeks a goal at each point as the command line does, and reuses the search', async () => {
    const scenario = {
      model: 'replay',
      params: { workload: { objects: 100, requests: 2000 } },
      sweep: { policy: ['lru', 'lfu'] },
      replications: 3,
      solve: { vary: 'cacheObjects', between: [1, 100], metric: 'hitRatio', atLeast: 0.5 },
    };
    const solved = await service.api.run(scenario);
    expect(solved.progress).toEqual({ done: 6, failed: 0, total: 6 });
    expect(solved.points).toEqual(await runLocally(scenario, {}, 2));
    expect(solved.points[0].solution.met).toBe(true);
    expect(await service.api.run(scenario)).toMatchObject({ reusedRuns: 6, points: solved.points });
  });

  it('fails an experiment that was submitted for a newer engine', async () => {
    const { api, stack } = service;
    const id = await api.submit(sweepOf(50_000, 20_000, { seed: 4 }));
    await stack.sql('UPDATE "Experiment" SET "engineVersion" = 999 WHERE id = $1', [id]);
    expect(await api.finished(id)).toMatchObject({
      status: 'failed',
      error: expect.stringContaining('engine 999'),
    });
  });
});

describe('with the worker in another process', () => {
  const service = useService(['--no-worker']);

  it('frees a busy thread when its experiment is cancelled', async () => {
    const { api, stack } = service;
    const worker = await stack.worker({ REELSIM_THREADS: '1' });
    const id = await api.submit(ENDLESS);
    await api.until(id, ({ status }) => status === 'running');
    await api.post(`/v1/experiments/${id}/retry`).expect(409);
    expect(await api.create(`/v1/experiments/${id}/cancel`)).toMatchObject({ status: 'cancelled' });
    const next = await api.run(sweepOf(1));
    expect(await api.create(`/v1/experiments/${next.id}/cancel`)).toMatchObject({
      status: 'succeeded',
    });
    expect(await worker.stop()).toBe(0);
  });

  it('hands a long run back at shutdown; the next worker fails it at the time limit and lives', async () => {
    const { api, stack } = service;
    const first = await stack.worker();
    // The first point takes minutes, in little memory.
    const id = await api.submit({
      model: 'cluster',
      params: { segmentSize: '1MB' },
      sweep: { 'workload.requests': [500_000, 10] },
    });
    await api.until(id, ({ progress }) => progress.done === 1);
    expect(await first.stop()).toBe(0);
    expect(await stack.sql(`SELECT losses FROM "Batch" WHERE state <> 'running'`)).toEqual([
      { losses: 0 },
    ]);

    await stack.worker({ REELSIM_THREADS: '1', REELSIM_RUN_TIME_LIMIT: '2s' });
    expect(await api.finished(id)).toMatchObject({
      progress: { done: 1, failed: 1 },
      error: expect.stringContaining('time limit of 2 s'),
    });
    expect(await api.run(sweepOf(2))).toMatchObject({ status: 'succeeded' });
  });
});
