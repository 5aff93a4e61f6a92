import { beforeAll, expect, onTestFinished } from 'vitest';
import type { Api } from './api.js';
import { runLocally, sweepOf } from './samples.js';
import { query } from './sql.js';
import { Stack } from './stack.js';

export const QUICK = { REELSIM_WORKER_TIMEOUT: '3s' };

/** A sweep long enough to be disturbed in the middle. Give each its own team, or runs are reused. */
export function useSweep(points: number) {
  const scenario = sweepOf(points, 500_000, { replications: 4 });
  const runs = 4 * points;
  let undisturbed;
  beforeAll(async () => {
    undisturbed = await runLocally(scenario);
  });

  return {
    scenario,

    async midway(api: Api) {
      const id = await api.submit(scenario);
      await api.until(id, ({ status, progress }) => status === 'running' && progress.done > 0);
      return id;
    },

    /** It ends with the command line's numbers, and each run is stored once. */
    async expectWhole(api: Api, id: string, databaseUrl: string) {
      expect(await api.finished(id)).toMatchObject({
        status: 'succeeded',
        progress: { done: runs, failed: 0, total: runs },
      });
      expect(await api.points(id)).toEqual(undisturbed);
      const rows = (table) =>
        query(databaseUrl, `SELECT FROM "${table}" WHERE "experimentId" = $1`, [id]);
      expect([(await rows('Run')).length, (await rows('Batch')).length]).toEqual([runs, 0]);
    },
  };
}

/** A stack that lasts for one test. */
export async function stackForTest(server?: string) {
  const stack = new Stack();
  onTestFinished(() => stack.close());
  return stack.open(server);
}

export const readiness = async (process: Api) => (await process.get('/health/ready')).status;
