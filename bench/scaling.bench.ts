// Every model at its usual size and at ten times it. Name models to run only those.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { formatValue } from '../src/engine/core/format.js';
import { Random } from '../src/engine/core/random.js';
import type { RequestTrace } from '../src/engine/core/trace.js';
import { modelNamed } from '../src/engine/models/registry.js';
import { runModel } from '../src/engine/models/run-model.testing.js';
import { FILM_NAMES } from '../src/engine/workload/films.js';
import { reelsim } from '../test/support/reelsim.js';
import { withFiles } from '../test/support/samples.js';
import { writeCsv } from './big-traces.js';
import { cpuSeconds, report, wallSeconds } from './harness.js';

const TARGET = 12;
const CHILD = '--measure';
/** Short runs are repeated for about this long, so that both sizes are timed with compiled code. */
const SECONDS_A_ROUND = 0.3;
/** A run that takes longer is timed only once. */
const SLOW_MILLISECONDS = 5000;

interface SetUp {
  readonly model: string;
  /** What grows. */
  readonly name: string;
  readonly params: (scale: number) => object;
  readonly log?: (scale: number) => RequestTrace;
}

interface Cost {
  readonly seconds: number;
  /** What a run adds to the peak of the process. Node's own share would flatter the ratio. */
  readonly bytes: number;
}

const workload = (scale: number, objects: number, requests: number): object => ({
  workload: { objects: scale * objects, requests: scale * requests },
});

const oneCache = (scale: number): object => ({
  ...workload(scale, 100_000, 1_000_000),
  cacheSize: scale * 20e9,
});

const placement =
  (replication: string) =>
  (scale: number): object => ({
    replication,
    disks: scale * 100,
    videos: Array.from({ length: scale * 10 }, (_, i) => ({ film: FILM_NAMES[i % 10] })),
  });

const diskCache =
  (given: object) =>
  (scale: number): object => ({
    ...given,
    ...workload(scale, 1000, 55_000),
    disks: scale * 100,
  });

const layered =
  (given: object) =>
  (scale: number): object => ({
    ...given,
    ...workload(scale, 1000, 200_000),
    originLink: scale * 150e6,
    cacheSize: scale * 54e9,
  });

/** Manifests that are asked for once, among films that seldom have the utility to get in. */
function mixedLog(scale: number): RequestTrace {
  const random = new Random('log');
  const [films, requests] = [1000, scale * 100_000];
  const objects = new Int32Array(requests).map((_, row) =>
    row % 2 ? films + row : Math.floor(films * random.uniform() ** 3),
  );
  return {
    kind: 'requests',
    objectCount: films + requests,
    sampleRate: 1,
    times: new Float64Array(requests).map((_, row) => row),
    objects,
    sizes: Float64Array.from(objects, (object) => (object < films ? 1e9 + object * 1e6 : 1e3)),
  };
}

const SET_UPS: SetUp[] = [
  { model: 'replay', name: 'objects, requests, cache', params: oneCache },
  {
    model: 'disk-admission',
    name: 'frames, speed of the disk',
    params: (scale) => ({
      video: { synthetic: { frames: scale * 40_000 } },
      disk: { transferRate: scale * 68e6, rotationalLatency: 0.005 / scale },
    }),
  },
  { model: 'disk-placement', name: 'disks, videos', params: placement('request') },
  { model: 'disk-placement', name: 'the same, optimal', params: placement('optimal') },
  { model: 'disk-cache', name: 'disks, objects, requests', params: diskCache({}) },
  { model: 'disk-cache', name: 'the same, explicit', params: diskCache({ policy: 'explicit' }) },
  {
    model: 'disk-cache',
    name: 'the same, full 1 GB disks',
    params: diskCache({ disk: { size: '1GB' } }),
  },
  { model: 'layered', name: 'videos, cache, link', params: layered({}) },
  {
    model: 'layered',
    name: 'the same, shadow-price',
    params: layered({ placement: 'shadow-price' }),
  },
  {
    model: 'layered',
    name: 'the same and requests, simulated',
    params: layered({ method: 'simulation' }),
  },
  { model: 'cluster', name: 'clips, viewers', params: (scale) => workload(scale, 100, 50_000) },
  {
    model: 'cluster',
    name: 'clips, viewers, proxies',
    params: (scale) => ({ ...workload(scale, 100, 50_000), proxies: scale * 100 }),
  },
  {
    model: 'network-aware',
    name: 'videos, requests, cache',
    params: (scale) => ({ ...workload(scale, 5000, 100_000), cacheSize: scale * 32e9 }),
  },
  {
    model: 'network-aware',
    name: 'a log of films among small files',
    params: () => ({ workload: { trace: 'log' }, policy: 'if' }),
    log: mixedLog,
  },
  { model: 'edge', name: 'objects, requests, cache', params: oneCache },
];

const peakBytes = (): number => process.resourceUsage().maxRSS * 1024;

function measure({ model, params, log }: SetUp, scale: number): Cost {
  const before = peakBytes();
  const options = log && { traces: { log: log(scale) } };
  const run = (): unknown => runModel(modelNamed(model), params(scale), options);
  const start = performance.now();
  run();
  const bytes = peakBytes() - before;

  const isSlow = performance.now() - start > SLOW_MILLISECONDS;
  const once = cpuSeconds(run, 1);
  if (isSlow) return { seconds: once, bytes };
  const runs = Math.ceil(SECONDS_A_ROUND / Math.max(1e-3, once));
  const round = (): void => {
    for (let i = 0; i < runs; i++) run();
  };
  return { seconds: cpuSeconds(round, 3) / runs, bytes };
}

/** Peak memory belongs to a process, so each size has one to itself. */
function measureApart(index: number, scale: number): Cost {
  const args = [...process.execArgv, import.meta.filename, CHILD, String(index), String(scale)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })) as Cost;
}

/** `reelsim run` on one thread, from start to exit. */
function processSeconds({ model, params, log }: SetUp, scale: number): Promise<number> {
  const logged = log && { workload: { trace: { file: 'log.csv' } } };
  const scenario = JSON.stringify({ model, params: { ...params(scale), ...logged } });
  return withFiles({ 'scenario.json': scenario }, (folder) => {
    if (log) writeCsv(log(scale), join(folder, 'log.csv'));
    return wallSeconds(async () => {
      const { code, stderr } = await reelsim(['run', join(folder, 'scenario.json'), '--threads=1']);
      if (code !== 0) throw new Error(stderr);
    }, 3);
  });
}

async function compare(setUp: SetUp, index: number): Promise<void> {
  const show = (what: string, unit: keyof Cost, usual: number, tenfold: number): void => {
    const name = `  ${what}, from ${formatValue(usual, unit)} to ${formatValue(tenfold, unit)}`;
    report({ name, value: tenfold / usual, unit: 'times', atMost: TARGET });
  };
  console.log(`${setUp.model}: ${setUp.name}`);
  show('the command', 'seconds', await processSeconds(setUp, 1), await processSeconds(setUp, 10));
  const [usual, tenfold] = [1, 10].map((scale) => measureApart(index, scale));
  show('the run alone', 'seconds', usual.seconds, tenfold.seconds);
  show('its memory', 'bytes', usual.bytes, tenfold.bytes);
}

const args = process.argv.slice(2);
if (args[0] === CHILD) {
  console.log(JSON.stringify(measure(SET_UPS[Number(args[1])], Number(args[2]))));
} else {
  for (const [index, setUp] of SET_UPS.entries()) {
    if (args.length === 0 || args.includes(setUp.model)) await compare(setUp, index);
  }
}
