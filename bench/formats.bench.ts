// Reads generated logs, each in a process of its own so that its peak memory can be told.
// ROWS=100000000 npm run bench -- formats   adds the two fastest formats at that size.
import { execFileSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mixBits, Random } from '../src/engine/core/random.js';
import { WeightedSampler } from '../src/engine/structures/weighted-sampler.js';
import { zipfPopularity } from '../src/engine/workload/popularity.js';
import { report } from './harness.js';

const USUAL_ROWS = 10_000_000;
const ROWS_PER_OBJECT = 10;
const BATCH_ROWS = 50_000;
const START = 1_772_528_400;

type Row = [time: number, object: number, size: number];

interface Log {
  readonly header?: string;
  encode(rows: Row[]): Buffer;
}

const lines = (line: (row: Row) => string) => (rows: Row[]) => Buffer.from(rows.map(line).join(''));
const url = (object: number): string =>
  `/vod/title-${(mixBits(object) >>> 0) % 100_000}/1080p/seg-${object}.m4s`;
const clock = (time: number): string => new Date(time * 1000).toISOString();

const LOGS = {
  CSV: {
    header: 'time,url,size\n',
    encode: lines(([time, object, size]) => `${time},${url(object)},${size}\n`),
  },
  oracleGeneral: {
    encode(rows: Row[]): Buffer {
      const bytes = Buffer.alloc(24 * rows.length, 0xff);
      rows.forEach(([time, object, size], row) => {
        bytes.writeUInt32LE(time, 24 * row);
        bytes.writeInt32LE(mixBits(object), 24 * row + 4);
        bytes.writeInt32LE(object, 24 * row + 8);
        bytes.writeUInt32LE(size, 24 * row + 12);
      });
      return bytes;
    },
  },
  'JSON Lines': {
    encode: lines(
      ([time, object, size]) =>
        `{"time":"${clock(time)}","url":"${url(object)}","status":200,"bytes":${size}}\n`,
    ),
  },
  nginx: {
    encode: lines(
      ([time, object, size]) =>
        `192.0.2.1 - - [03/Mar/2026:${clock(time).slice(11, 19)} +0000] ` +
        `"GET ${url(object)} HTTP/2.0" 200 ${size} "-" "player/1.0"\n`,
    ),
  },
} satisfies Record<string, Log>;

function writeLog(path: string, { header = '', encode }: Log, rows: number): void {
  const sampler = new WeightedSampler(zipfPopularity(rows / ROWS_PER_OBJECT, 0.9));
  const random = new Random(1);
  const file = openSync(path, 'w');
  writeSync(file, header);
  for (let first = 0; first < rows; first += BATCH_ROWS) {
    const batch = Array.from({ length: BATCH_ROWS }, (_, row): Row => {
      const object = sampler.draw(random);
      const size = 1000 + ((mixBits(~object) >>> 0) % 2_000_000);
      return [START + Math.floor((first + row) / 5000), object, size];
    });
    writeSync(file, encode(batch));
  }
  closeSync(file);
}

/** Runs on the built code, as the command line does. */
const MEASURE = `
  const [dist, path] = process.argv.slice(1);
  const { readTraceFiles } = await import(dist + 'read-file.js');
  const { DEFAULT_LIMITS } = await import(dist + 'limits.js');
  const seconds = ({ user, system }) => (user + system) / 1e6;
  const [before, idle] = [process.cpuUsage(), process.memoryUsage.rss()];
  const parsed = await readTraceFiles([path], 'requests', {}, DEFAULT_LIMITS);
  const read = seconds(process.cpuUsage(before));
  const peak = process.resourceUsage().maxRSS * 1024 - idle;
  const kept = Object.values(parsed.trace).reduce((sum, part) => sum + (part.byteLength ?? 0), 0);
  const { requests } = parsed.summary;
  const profile = seconds(process.cpuUsage(before)) - read;
  console.log(JSON.stringify({ read, profile, peak, kept, requests }));`;

type Measured = Record<'read' | 'profile' | 'peak' | 'kept' | 'requests', number>;

function measure(folder: string, name: keyof typeof LOGS, rows: number): Measured {
  const path = join(folder, 'log');
  writeLog(path, LOGS[name], rows);
  const dist = new URL('../dist/formats/', import.meta.url).href;
  // A child's peak starts from its parent's size, unless a shell that forks stands between them.
  const command = ['-c', '"$@"; exit $?', 'sh', process.execPath, '--input-type=module'];
  const output = execFileSync('sh', [...command, '-e', MEASURE, dist, path]);
  const measured = JSON.parse(output.toString()) as Measured;
  if (measured.requests !== rows) throw new Error(`read ${measured.requests} of ${rows} rows`);
  const log = `${name}, ${rows / 1e6} million rows`;
  report({ name: `${log}: read`, value: measured.read, unit: 's' });
  report({ name: `${log}: profile`, value: measured.profile, unit: 's' });
  report({ name: `${log}: columns and names`, value: measured.kept / 1e6, unit: 'MB' });
  report({ name: `${log}: peak memory above idle`, value: measured.peak / 1e6, unit: 'MB' });
  return measured;
}

const folder = mkdtempSync(join(tmpdir(), 'reelsim-bench-'));
try {
  const rows = Number(process.env.ROWS);
  for (const name of ['CSV', 'oracleGeneral'] as const) {
    const usual = measure(folder, name, USUAL_ROWS);
    if (!rows) continue;
    const large = measure(folder, name, rows);
    const atMost = (1.2 * rows) / USUAL_ROWS;
    report({
      name: `${name}: growth of time`,
      value: large.read / usual.read,
      unit: 'times',
      atMost,
    });
    report({
      name: `${name}: growth of memory`,
      value: large.peak / usual.peak,
      unit: 'times',
      atMost,
    });
  }
  measure(folder, 'JSON Lines', USUAL_ROWS / 5);
  measure(folder, 'nginx', USUAL_ROWS / 5);
} finally {
  rmSync(folder, { recursive: true });
}
