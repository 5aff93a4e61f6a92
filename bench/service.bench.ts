// The service end to end, as real processes, with the queue in Postgres and then in Redis, for which
// it needs redis-server. QUEUE=Redis and PARTS=tinyRuns,whileBusy run only those.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { percentile } from '../src/engine/statistics/summary.js';
import { runningPostgresUrl } from '../src/platform/database/embedded-postgres.js';
import { ADMIN_KEY, Api } from '../test/support/api.js';
import { Proxy } from '../test/support/proxy.js';
import { startRedis } from '../test/support/redis.js';
import { Reelsim, reelsim, scratchFolder } from '../test/support/reelsim.js';
import { ENDLESS, sweepOf } from '../test/support/samples.js';
import { BIG_SWEEP, bigLog, writeOracleGeneral } from './big-traces.js';
import { median, report, wallSeconds } from './harness.js';

const folder = scratchFolder();
const env: Record<string, string | undefined> = {
  REELSIM_DATA_DIR: folder,
  REELSIM_ADMIN_KEY: ADMIN_KEY,
  REELSIM_THREADS: '1',
};
const workers: Reelsim[] = [];

/** Each experiment gets a seed of its own, so that no run is reused. */
let seed = 0;

async function useWorkers(count: number, settings = {}): Promise<void> {
  for (const worker of workers.splice(count)) await worker.stop();
  while (workers.length < count) {
    workers.push(new Reelsim(['worker'], { ...env, ...settings }));
    await workers.at(-1)?.says(/worker ready/);
  }
}

/** From submission to the last result stored. */
function secondsFor(api: Api, scenario: object, rounds = 1): Promise<number> {
  return wallSeconds(async () => {
    const { status, error } = await api.finished(await api.submit({ ...scenario, seed: ++seed }));
    if (status !== 'succeeded') throw new Error(error);
  }, rounds);
}

async function besideCommandLine(api: Api): Promise<void> {
  await useWorkers(1);
  const [log, file] = [join(folder, 'big.oracleGeneral'), join(folder, 'scenario.json')];
  writeOracleGeneral(bigLog(), log);
  const bytes = readFileSync(log);
  const sweepOn = (trace: unknown): object => ({
    model: 'replay',
    params: { workload: { trace } },
    sweep: BIG_SWEEP,
  });
  writeFileSync(file, JSON.stringify(sweepOn({ file: log })));

  // In turns, so that a busy machine slows all alike. Each upload is new to the worker's cache.
  const rounds: Record<'upload' | 'cold' | 'local' | 'warm', number>[] = [];
  while (rounds.length < 3) {
    rounds.push({
      upload: await wallSeconds(() => api.upload('name=big', bytes).expect(201)),
      cold: await secondsFor(api, sweepOn('big')),
      local: await wallSeconds(() => reelsim(['run', file, '--threads=1'])),
      warm: await secondsFor(api, sweepOn('big')),
    });
  }
  const show = (name: string, pick: (round: (typeof rounds)[0]) => number, rest = {}): void =>
    report({ name, value: median(rounds.map(pick)), unit: 's', ...rest });
  const target = { unit: '× the command line', atMost: 1.2 };
  show('upload and store 10 million requests', ({ upload }) => upload);
  show('12-point sweep, command line, one thread', ({ local }) => local);
  show('… service, trace read from Postgres', ({ cold, local }) => cold / local, target);
  show("… service, trace in the worker's cache", ({ warm, local }) => warm / local, target);
}

async function scaleOut(api: Api): Promise<void> {
  const heavy = { ...sweepOf(40, 3_000_000), replications: 2 };
  await useWorkers(1);
  const one = await secondsFor(api, heavy, 3);
  await useWorkers(2);
  const two = await secondsFor(api, heavy, 3);
  report({
    name: 'two workers against one, heavy sweep',
    value: one / two,
    unit: '×',
    atLeast: 1.7,
  });
}

async function tinyRuns(api: Api): Promise<void> {
  await useWorkers(2);
  const rate = 20_000 / (await secondsFor(api, sweepOf(20_000, 100)));
  report({
    name: 'tiny runs end to end, 20,000 points',
    value: rate,
    unit: 'runs/s',
    atLeast: 1000,
  });
  let id = '';
  const accept = await wallSeconds(async () => (id = await api.submit(sweepOf(100_000, 100))));
  report({ name: 'check and accept 100,000 points', value: accept, unit: 's' });
  await api.create(`/v1/experiments/${id}/cancel`);
}

async function whileBusy(api: Api): Promise<void> {
  await useWorkers(2);
  const ids = [await api.submit(ENDLESS), await api.submit({ ...ENDLESS, seed: 2 })];
  for (const id of ids) await api.until(id, ({ status }) => status === 'running');
  const times: number[] = [];
  while (times.length < 1000) {
    times.push(1000 * (await wallSeconds(() => api.read(`/v1/experiments/${ids[0]}`))));
    await sleep(5);
  }
  const p99 = percentile(
    times.sort((a, b) => a - b),
    0.99,
  );
  report({
    name: 'status request with all workers busy, p99',
    value: p99,
    unit: 'ms',
    atMost: 100,
  });

  const other = await api.newTeam();
  const guest = await secondsFor(other, sweepOf(1));
  report({ name: "another team's small experiment meanwhile", value: guest, unit: 's' });

  // Both threads are busy, so the next experiment can only start once one has been stopped.
  const next = await api.submit(sweepOf(1));
  const freed = await wallSeconds(async () => {
    await api.create(`/v1/experiments/${ids[0]}/cancel`);
    await api.until(next, ({ status }) => status !== 'queued');
  });
  report({
    name: 'cancel until the busy thread takes other work',
    value: freed,
    unit: 's',
    atMost: 2,
  });
  await api.create(`/v1/experiments/${ids[1]}/cancel`);
}

async function failover(api: Api): Promise<void> {
  const addresses = [await runningPostgresUrl(folder), env.REDIS_URL].flatMap((url) => url ?? []);
  const proxies = await Promise.all(addresses.map(Proxy.to));
  await useWorkers(0);
  await useWorkers(1, { DATABASE_URL: proxies[0].url, REDIS_URL: proxies[1]?.url });
  const writing = proxies[0].silenceAfter('INSERT INTO "Point"');
  const id = await api.submit({ ...sweepOf(2), seed: ++seed });
  await writing;
  for (const proxy of proxies) proxy.silence();
  for (const proxy of proxies) proxy.reopen();
  const value = await wallSeconds(() => api.finished(id));
  report({ name: 'every connection silent in a write, until done', value, unit: 's', atMost: 60 });
  await useWorkers(0);
  for (const proxy of proxies) proxy.close();
}

const parts = [besideCommandLine, scaleOut, tinyRuns, whileBusy, failover].filter(
  ({ name }) => process.env.PARTS?.split(',').includes(name) ?? true,
);

for (const queue of process.env.QUEUE ? [process.env.QUEUE] : ['Postgres', 'Redis']) {
  console.log(`with the queue in ${queue}`);
  const redis = queue === 'Redis' ? await startRedis() : undefined;
  env.REDIS_URL = redis?.url;
  const server = new Reelsim(['serve', '--no-worker'], env);
  try {
    const api = new Api(await server.url());
    for (const part of parts) await part(api);
  } finally {
    await useWorkers(0);
    await server.stop();
    await redis?.stop();
    rmSync(folder, { recursive: true });
  }
}
