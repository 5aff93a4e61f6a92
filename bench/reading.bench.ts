// Reads a generated combined log of nginx, beside mawk's tally of its URLs and bytes.
// ROWS=10000000 npm run bench -- reading   for a log of 2 GB.
import { execFileSync } from 'node:child_process';
import {
  closeSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { mixBits, Random } from '../src/engine/core/random.js';
import { WeightedSampler } from '../src/engine/structures/weighted-sampler.js';
import { zipfPopularity } from '../src/engine/workload/popularity.js';
import { median, report } from './harness.js';

const ROWS = Number(process.env.ROWS ?? 3_000_000);
const TURNS = 3;
const FILE_ROWS = 50_000;
const AGENT = 'Mozilla/5.0 (SMART-TV; Linux; Tizen 6.0) AppleWebKit/537.36 Player/4.2';

/** Writes the log as one plain file, and again as a folder of gzip files. */
function writeLog(path: string, folder: string): void {
  const sampler = new WeightedSampler(zipfPopularity(ROWS / 10, 0.9));
  const random = new Random(1);
  const file = openSync(path, 'w');
  mkdirSync(folder);
  for (let first = 0; first < ROWS; first += FILE_ROWS) {
    const lines = Array.from({ length: FILE_ROWS }, (_, row) => {
      const [object, viewer] = [sampler.draw(random), random.below(50_000)];
      const clock = new Date(((first + row) / 500) * 1000).toISOString().slice(11, 19);
      const url = `/vod/title-${(mixBits(object) >>> 0) % 100_000}/1080p/seg-${object}.m4s`;
      return (
        `10.0.${viewer >> 8}.${viewer & 255} - - [03/Mar/2026:${clock} +0000] "GET ${url} HTTP/2.0" ` +
        `200 ${1000 + ((mixBits(~object) >>> 0) % 2_000_000)} "-" "${AGENT}" ` +
        `${object < ROWS / 100 ? 'HIT 0.002' : 'MISS 0.135'}\n`
      );
    }).join('');
    writeSync(file, lines);
    writeFileSync(join(folder, `${1e9 + first}.log.gz`), gzipSync(lines, { level: 1 }));
  }
  closeSync(file);
}

/** Runs on the built code, as the command line does. */
const READ = `
  const [dist, path, threads, options] = process.argv.slice(1);
  const { crc32 } = await import('node:zlib');
  const { readTraceFiles } = await import(dist + 'read-file.js');
  const { DEFAULT_LIMITS } = await import(dist + 'limits.js');
  const read = await readTraceFiles([path], 'requests', JSON.parse(options), DEFAULT_LIMITS, {
    threads: Number(threads),
  });
  const seconds = performance.now() / 1000;
  const digest = Object.values(read.trace).map((part) =>
    part.buffer ? crc32(new Uint8Array(part.buffer, part.byteOffset, part.byteLength)) : part);
  console.log(JSON.stringify({ seconds, digest: digest.join(), rows: read.trace.times.length }));`;

const digests = new Map<string, string>();

/** The seconds from the start of a process until it has the trace. */
function read(path: string, threads: number, options = {}): number {
  const dist = new URL('../dist/formats/', import.meta.url).href;
  const given = JSON.stringify(options);
  const command = ['--input-type=module', '-e', READ, dist, path, `${threads}`, given];
  const { seconds, digest, rows } = JSON.parse(execFileSync(process.execPath, command).toString());
  if (rows !== ROWS) throw new Error(`read ${rows} of ${ROWS} rows`);
  if (digest !== (digests.get(given) ?? digest)) throw new Error('the traces differ');
  digests.set(given, digest);
  return seconds;
}

function tally(path: string): number {
  const start = performance.now();
  const program = '{ n[$7]++; b[$7] += $10 } END { for (url in n) urls++; print urls }';
  execFileSync('mawk', [program, path]);
  return (performance.now() - start) / 1000;
}

const folder = mkdtempSync(join(tmpdir(), 'reelsim-bench-'));
try {
  const [log, night] = [join(folder, 'access.log'), join(folder, 'night')];
  writeLog(log, night);
  const turns = Array.from({ length: TURNS }, () => ({
    mawk: tally(log),
    ...{
      one: read(log, 1),
      two: read(log, 2),
      bare: read(log, 1, { bare: true, dropNames: true }),
    },
    ...{ filesOne: read(night, 1), filesTwo: read(night, 2) },
  }));
  type Figure = (turn: (typeof turns)[number]) => number;
  const show = (name: string, figure: Figure, unit: string, target = {}): void => {
    const values = turns.map(figure);
    const spread = [Math.min(...values), Math.max(...values)].map((value) => value.toPrecision(3));
    report({ name: `${name} (${spread.join(' to ')})`, value: median(values), unit, ...target });
  };
  const millions = ROWS / 1e6;
  show(`${millions} million lines, one thread`, ({ one }) => millions / one, 'million/s', {
    atLeast: 0.9,
  });
  show('the same for replay', ({ bare }) => millions / bare, 'million/s', { atLeast: 0.9 });
  show('two threads against one', ({ one, two }) => one / two, 'times', { atLeast: 1.7 });
  show('the same in gzip files', (turn) => turn.filesOne / turn.filesTwo, 'times', {
    atLeast: 1.7,
  });
  show('time of two threads over mawk’s', ({ two, mawk }) => two / mawk, 'times', { atMost: 1.5 });
} finally {
  rmSync(folder, { recursive: true });
}
