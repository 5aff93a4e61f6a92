// Whole processes on one thread, beside libCacheSim: CACHESIM=path/to/cachesim npm run bench -- peer
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { BIG_SWEEP, bigLog, writeCsv, writeOracleGeneral } from './big-traces.js';
import { median, report, wallSeconds } from './harness.js';

const REELSIM = join(import.meta.dirname, '../dist/cli/main.js');
const GNU_TIME = '/usr/bin/time';
const ROUNDS = 3;
/** The peer prints four decimals. */
const MISS_RATIO_TOLERANCE = 0.51e-4;

interface Contest {
  readonly name: string;
  /** The peer starts faster when the path contains `data/trace.`. */
  readonly file: string;
  readonly peerFormat: string;
  readonly peerOptions: string[];
  readonly sweep: typeof BIG_SWEEP;
  readonly wantedSpeedUp: number;
}

const ORACLE_SWEEP: Contest = {
  name: 'oracleGeneral, 12 points',
  file: 'data/trace.oracleGeneral',
  peerFormat: 'oracleGeneral',
  peerOptions: [],
  sweep: BIG_SWEEP,
  wantedSpeedUp: 2.5,
};

const LRU_CURVE: Contest = {
  ...ORACLE_SWEEP,
  name: 'oracleGeneral, LRU at 32 sizes',
  sweep: {
    policy: ['lru'],
    // From 0.5 to 50 GB, evenly on a log scale.
    cacheSize: Array.from({ length: 32 }, (_, step) => 1e6 * Math.round(500 * 100 ** (step / 31))),
  },
  wantedSpeedUp: 7,
};

const CSV_POINT: Contest = {
  name: 'CSV, one LRU point',
  file: 'data/trace.csv',
  peerFormat: 'csv',
  peerOptions: ['-t', 'time-col=1,obj-id-col=2,obj-size-col=3,has-header=true'],
  sweep: { policy: ['lru'], cacheSize: [10e9] },
  wantedSpeedUp: 3,
};

interface Outcome {
  /** Processor seconds of all threads, in user and kernel mode. */
  readonly seconds: number;
  readonly peakBytes: number;
  readonly missRatios: number[];
}

const folder = mkdtempSync(join(tmpdir(), 'reelsim-peer-'));

function execute([command, ...args]: string[]): string {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: folder, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stderr}`);
  return stdout;
}

function measure(command: string[], readMissRatios: (output: string) => number[]): Outcome {
  const output = execute([GNU_TIME, '-o', 'usage', '-f', '%U %S %M', ...command]);
  const [user, system, kibibytes] = readFileSync(join(folder, 'usage'), 'utf8').split(' ');
  return {
    seconds: Number(user) + Number(system),
    peakBytes: Number(kibibytes) * 1024,
    missRatios: readMissRatios(output),
  };
}

function reelsimRun(scenario: object): string[] {
  writeFileSync(join(folder, 'scenario.json'), JSON.stringify({ model: 'replay', ...scenario }));
  return [process.execPath, REELSIM, 'run', 'scenario.json', '--json', '--threads', '1'];
}

function runOurs({ file, sweep }: Contest): Outcome {
  return measure(reelsimRun({ params: { workload: { trace: { file } } }, sweep }), (output) => {
    const result: { points: { metrics: { hitRatio: { mean: number } } }[] } = JSON.parse(output);
    return result.points.map(({ metrics }) => 1 - metrics.hitRatio.mean);
  });
}

function runPeer(cachesim: string, { file, peerFormat, peerOptions, sweep }: Contest): Outcome {
  const work = [file, peerFormat, sweep.policy.join(), sweep.cacheSize.join()];
  return measure([cachesim, ...work, ...peerOptions, '--num-thread', '1'], (output) =>
    Array.from(output.matchAll(/req, miss ratio ([\d.]+)/g), (match) => Number(match[1])),
  );
}

function checkAgreement({ missRatios: ours }: Outcome, { missRatios: theirs }: Outcome): void {
  const agrees = (ratio: number, point: number): boolean =>
    Math.abs(ratio - theirs[point]) <= MISS_RATIO_TOLERANCE;
  if (ours.length === theirs.length && ours.every(agrees)) return;
  throw new Error(`The miss ratios differ.\nReelsim: ${ours.join(' ')}\nPeer: ${theirs.join(' ')}`);
}

function compare(cachesim: string, contest: Contest): void {
  // In turns, so that a busy machine slows both alike.
  const rounds = Array.from({ length: ROUNDS }, () => {
    const round = { ours: runOurs(contest), peer: runPeer(cachesim, contest) };
    checkAgreement(round.ours, round.peer);
    return round;
  });
  const both = (figure: 'seconds' | 'peakBytes'): number[] => [
    median(rounds.map(({ ours }) => ours[figure])),
    median(rounds.map(({ peer }) => peer[figure])),
  ];
  const [ourSeconds, peerSeconds] = both('seconds');
  const [ourBytes, peerBytes] = both('peakBytes');
  const line = (what: string, value: number, unit: string, target = {}): void =>
    report({ name: `${contest.name}: ${what}`, value, unit, ...target });
  line('our processor time', ourSeconds, 's');
  line("the peer's", peerSeconds, 's');
  const speedUps = rounds.map(({ ours, peer }) => peer.seconds / ours.seconds);
  line('speed, at equal miss ratios', median(speedUps), 'times', {
    atLeast: contest.wantedSpeedUp,
  });
  line('in the worst turn', Math.min(...speedUps), 'times');
  line('in the best', Math.max(...speedUps), 'times');
  line('our peak memory', ourBytes / 1e6, 'MB');
  line("the peer's", peerBytes / 1e6, 'MB');
  line("peak memory over the peer's", ourBytes / peerBytes, 'times', { atMost: 1 });
}

async function timeTinyScenario(): Promise<void> {
  const workload = { objects: 100, requests: 1000 };
  const command = reelsimRun({ params: { workload, cacheObjects: 10 } });
  const value = await wallSeconds(() => execute(command), 9);
  report({ name: 'a tiny scenario, start to exit', value, unit: 's', atMost: 0.4 });
}

function writeTraces(): void {
  const log = bigLog();
  mkdirSync(join(folder, 'data'));
  writeOracleGeneral(log, join(folder, ORACLE_SWEEP.file));
  writeCsv(log, join(folder, CSV_POINT.file));
}

try {
  const cachesim = process.env.CACHESIM;
  if (!existsSync(REELSIM)) throw new Error('There is no dist/ to measure: build it first.');
  await timeTinyScenario();
  if (!cachesim || !existsSync(cachesim)) {
    console.log("No comparison: set CACHESIM to the path of libCacheSim's cachesim.");
  } else if (process.platform !== 'linux' || !existsSync(GNU_TIME)) {
    console.log(`No comparison: it needs Linux with GNU time at ${GNU_TIME}.`);
  } else {
    writeTraces();
    for (const contest of [LRU_CURVE, ORACLE_SWEEP, CSV_POINT]) compare(resolve(cachesim), contest);
  }
} finally {
  rmSync(folder, { recursive: true });
}
