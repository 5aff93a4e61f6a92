import { expect, it, onTestFinished } from 'vitest';
import { QUICK } from '../support/disturbed.js';
import { runLocally } from '../support/samples.js';
import { Stack } from '../support/stack.js';

const scenario = {
  model: 'replay',
  params: { workload: { objects: 2000, requests: 200_000 } },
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
