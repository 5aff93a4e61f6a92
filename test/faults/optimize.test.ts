import { expect, it, onTestFinished } from 'vitest';
import { mixBits } from '../../src/engine/core/random.js';
import { QUICK } from '../support/disturbed.js';
import { runLocally } from '../support/samples.js';
import { Stack } from '../support/stack.js';

const scenario = {
  model: 'replay',
  params: { workload: { objects: 2000, requests: 30_000 } },
  replications: 3,
  optimize: {
    minimize: 'cacheObjects',
    goals: [{ metric: 'hitRatio', atLeast: 0.6 }],
    vary: { policy: ['fifo', 'lru', 'sieve'], cacheObjects: { from: 1, to: 2000 } },
  },
};

it("ends optimize with the command line's points, though its worker is killed", async () => {
  const stack = await new Stack().open();
  onTestFinished(() => stack.close());
  const [api, doomed] = await Promise.all([
    stack.serve(['--no-worker'], QUICK),
    stack.worker(QUICK),
  ]);
  const id = await api.submit(scenario);
  await api.until(id, ({ best }) => best);
  await doomed.stop('SIGKILL');
  expect((await api.read(`/v1/experiments/${id}`)).status).toBe('running');

  await Promise.all([stack.worker(QUICK), stack.worker(QUICK)]);
  const { status, progress, evaluations } = await api.finished(id);
  expect([status, progress.done]).toEqual(['succeeded', 3 * evaluations]);
  expect(await api.points(id)).toEqual(await runLocally(scenario));
});

it("searches a large log on a sample, to the command line's points", async () => {
  const stack = await new Stack().open();
  onTestFinished(() => stack.close());
  const api = await stack.serve();
  const rows = Array.from({ length: 1_000_000 }, (_, row) => {
    const object = Math.floor(30_000 * ((mixBits(row) >>> 0) / 2 ** 32) ** 3);
    return `${row},${object},1000\n`;
  });
  const log = `time,id,size\n${rows.join('')}`;
  await api.upload('name=large&kind=requests', log).expect(201);
  const on = (trace) => ({
    ...scenario,
    params: { workload: { trace } },
    replications: 1,
    optimize: {
      ...scenario.optimize,
      vary: { policy: ['fifo', 'sieve'], cacheObjects: { from: 500, to: 30_000, precision: 100 } },
    },
  });
  const { id, best, points } = await api.run(on('large'));
  expect(points[0].sampleRate).toBe(0.1);
  expect([best.met, points[best.index].sampleRate]).toEqual([true, undefined]);
  const { experiment } = await api.data(`{
    experiment(id: "${id}") { bestPoint(metric: "hitRatio") { index } }
  }`);
  const hitsOf = ({ metrics }) => metrics.hitRatio.mean;
  const confirmed = points.filter(({ sampleRate }) => !sampleRate).map(hitsOf);
  expect(Math.max(...points.map(hitsOf))).toBeGreaterThan(Math.max(...confirmed));
  expect(hitsOf(points[experiment.bestPoint.index])).toBe(Math.max(...confirmed));
  expect(points).toEqual(await runLocally(on({ file: 'large.csv' }), { 'large.csv': log }));
});
