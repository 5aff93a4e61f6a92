import { configDefaults, defineConfig } from 'vitest/config';

/** These need more than Node, so like `redis` they have scripts of their own, which CI runs. */
const BROWSER = 'test/browser/**';
const PACKAGING = 'test/packaging/**';
const SERVERS = 'test/servers/**';

/** So do these, since they are slow. */
const FAULTS = 'test/faults/**';
const CLIENTS = 'test/clients/**';
const DOCS = 'test/docs/**';
const SLOW = 'test/{cli,experiments,many-files,optimize,releases,schedules,subscriptions}.test.ts';

/** These say nothing of the queue, so they are not run again on Redis. */
const WITHOUT_QUEUE =
  'test/{cli,compose,docs,experiment-list,exports,large-log,main-job,many-files,queries,query-limits,warnings}.test.ts';

const endToEnd = (name, include, exclude = [], env = {}) => ({
  test: {
    name,
    env,
    include: [include].flat(),
    exclude: [...configDefaults.exclude, ...exclude],
    globalSetup: ['test/support/postgres.ts'],
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 120_000, interval: 100 } },
  },
});

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: { name: 'unit', include: ['src/**/*.test.ts'], isolate: false, testTimeout: 60_000 },
      },
      endToEnd('service', 'test/*.test.ts', [SLOW]),
      endToEnd('slow', SLOW),
      endToEnd('faults', `${FAULTS}/*.test.ts`),
      endToEnd('redis', ['test/*.test.ts', `${FAULTS}/*.test.ts`], [WITHOUT_QUEUE], {
        TEST_QUEUE: 'redis',
      }),
      endToEnd('clients', `${CLIENTS}/*.test.ts`),
      endToEnd('docs', `${DOCS}/*.test.ts`),
      endToEnd('browser', `${BROWSER}/*.test.ts`),
      {
        test: {
          name: 'servers',
          include: [`${SERVERS}/*.test.ts`],
          testTimeout: 120_000,
        },
      },
      endToEnd('packaging', `${PACKAGING}/*.test.ts`),
    ],
  },
});
