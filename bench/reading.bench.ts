// Reads a generated combined log of nginx, beside mawk's tally of its URLs and bytes.
// It needs taskset. ROWS sets the lines, of which 10 million are 2 GB.
import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { mean } from '../src/engine/statistics/summary.js';
import { tally, writeAccessLog } from './access-log.js';
import { reportTurns } from './harness.js';

const ROWS = Number(process.env.ROWS ?? 10_000_000);
const TURNS = 3;
/** One thread alone is not one core: Node reads and unpacks files in threads of its own. */
const onCore = (core: number): string[] => ['taskset', '--cpu-list', `${core}`];

/** Runs on the built code, as the command line does. */
const READ = `
  const [dist, path, threads, options] = process.argv.slice(1);
  const { crc32 } = await import('node:zlib');
  const { readTraceFiles } = await import(dist + 'read-file.js');
  const { DEFAULT_LIMITS } = await import(dist + 'limits.js');
  const start = performance.now();
  const read = await readTraceFiles([path], 'requests', JSON.parse(options), DEFAULT_LIMITS, {
    threads: Number(threads),
  });
  const seconds = (performance.now() - start) / 1000;
  const digest = Object.values(read.trace).map((part) =>
    part.buffer ? crc32(new Uint8Array(part.buffer, part.byteOffset, part.byteLength)) : part);
  console.log(JSON.stringify({ seconds, digest: digest.join(), rows: read.trace.times.length }));`;

const digests = new Map<string, string>();

/** The seconds that a fresh process takes to get the trace. */
async function read(
  path: string,
  threads: number,
  options = {},
  under: string[] = [],
): Promise<number> {
  const dist = new URL('../dist/formats/', import.meta.url).href;
  const given = JSON.stringify(options);
  const script = ['--input-type=module', '-e', READ, dist, path, `${threads}`, given];
  const [program, ...args] = [...under, process.execPath, ...script];
  const { seconds, digest, rows } = JSON.parse((await promisify(execFile)(program, args)).stdout);
  if (rows !== ROWS) throw new Error(`read ${rows} of ${ROWS} rows`);
  if (digest !== (digests.get(given) ?? digest)) throw new Error('the traces differ');
  digests.set(given, digest);
  return seconds;
}

/** The seconds of a whole `reelsim run` that does little besides reading. */
function command(path: string, threads: number, under: string[] = []): number {
  const params = {
    workload: { trace: { file: path }, requests: 1000 },
    edge: { cacheSize: '1GB' },
  };
  writeFileSync(`${path}.json`, JSON.stringify({ model: 'cdn', params }));
  const main = join(import.meta.dirname, '../dist/cli/main.js');
  const [program, ...args] = [...under, process.execPath, main, 'run', `${path}.json`];
  const start = performance.now();
  execFileSync(program, [...args, '--threads', `${threads}`], { stdio: 'pipe' });
  return (performance.now() - start) / 1000;
}

const folder = mkdtempSync(join(tmpdir(), 'reelsim-bench-'));
try {
  const [log, night] = [join(folder, 'access.log'), join(folder, 'night')];
  mkdirSync(night);
  writeAccessLog(log, ROWS, (lines, first) =>
    writeFileSync(join(night, `${1e9 + first}.log.gz`), gzipSync(lines, { level: 1 })),
  );
  const takeTurn = async (): Promise<Record<string, number>> => ({
    mawk: tally(log),
    one: await read(log, 1),
    oneCore: await read(log, 1, {}, onCore(0)),
    two: await read(log, 2),
    abreast: mean(await Promise.all([0, 1].map((core) => read(log, 1, {}, onCore(core))))),
    commandOneCore: command(log, 1, onCore(0)),
    commandTwo: command(log, 2),
    bare: await read(log, 1, { bare: true, dropNames: true }),
    filesOneCore: await read(night, 1, {}, onCore(0)),
    filesTwo: await read(night, 2),
  });
  const turns: Record<string, number>[] = [];
  while (turns.length < TURNS) turns.push(await takeTurn());
  type Figure = (turn: Record<string, number>) => number;
  const show = (name: string, figure: Figure, unit: string, target = {}): void =>
    reportTurns({ name, unit, ...target }, turns.map(figure));
  const millions = ROWS / 1e6;
  show(`${millions} million lines, one thread`, ({ one }) => millions / one, 'million/s', {
    atLeast: 0.9,
  });
  show('the same for replay', ({ bare }) => millions / bare, 'million/s', { atLeast: 0.9 });
  show('two threads against one', ({ one, two }) => one / two, 'times');
  show('two cores against one', ({ oneCore, two }) => oneCore / two, 'times', { atLeast: 1.7 });
  show('the same for a whole command', (turn) => turn.commandOneCore / turn.commandTwo, 'times');
  show('the same in gzip files', (turn) => turn.filesOneCore / turn.filesTwo, 'times', {
    atLeast: 1.7,
  });
  show(
    'work of two separate processes',
    ({ oneCore, abreast }) => (2 * oneCore) / abreast,
    'times',
  );
  show('time of one thread over mawk’s', ({ one, mawk }) => one / mawk, 'times', { atMost: 1.5 });
  show('time of two threads over mawk’s', ({ two, mawk }) => two / mawk, 'times', {
    atMost: 1.5,
  });
} finally {
  rmSync(folder, { recursive: true });
}
