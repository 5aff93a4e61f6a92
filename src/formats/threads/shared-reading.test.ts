import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, it } from 'vitest';
import { Random } from '../../engine/core/random.js';
import type { RequestTrace } from '../../engine/core/trace.js';
import { DEFAULT_LIMITS } from '../limits.js';
import type { ReaderOptions } from '../options.js';
import { readTraceFiles } from '../read-file.js';
import type { Helper } from './helper.js';
import { readShare, type ShareTask } from './read-share.js';

const folder = mkdtempSync(join(tmpdir(), 'reelsim-shares-'));
afterAll(() => rmSync(folder, { recursive: true }));

const HEADER = 'time,url,size,range,cache_status,request_time,client,edge,ttl,note\n';
const ROWS = 9000;
/** Long rows make a file that is worth cutting out of few of them. */
const NOTE = 'x'.repeat(400);

/** Nearly in order, with bad rows, and with edges and ranges that only the later rows have. */
const random = new Random(1);
const rows = Array.from({ length: ROWS }, (_, row) => {
  const object = random.below(1 + random.below(3000));
  const isLate = row > 0.7 * ROWS;
  return [
    row % 1000 === 999 ? 'soon' : (1_772_528_400 + row / 7 - random.below(9)).toFixed(3),
    ...[`/v/${object}.ts`, object % 50, isLate && object % 3 === 0 ? `${row % 4}-9` : ''],
    ...[['HIT', 'MISS'][random.below(2)], `0.${random.below(999)}`, `10.0.0.${random.below(250)}`],
    ...[isLate ? `e${object % 5}` : '', object % 4, NOTE],
  ].join();
});
const table = (part: string[]) => `${HEADER}${part.join('\n')}\n`;

function saved(name: string, content: string | Buffer): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** All that a reading gives, in a form that is quick to compare. */
async function readWith(
  threads: number,
  path: string,
  options: ReaderOptions = {},
  helper: Helper = readShare,
) {
  const sharing = { threads, leastBytes: 1000, start: () => helper };
  const read = await readTraceFiles([path], 'requests', options, DEFAULT_LIMITS, sharing);
  const columns = Object.entries(read.trace).map(([name, value]) => [
    name,
    ArrayBuffer.isView(value) ? `${value.constructor.name} ${value}` : value,
  ]);
  const { sampleRate } = read.trace as RequestTrace;
  return { threads: read.threads, sampleRate, all: [Object.fromEntries(columns), read.summary] };
}

async function expectAsOne(threads: number, used: number, path: string, options = {}) {
  const [one, several] = [await readWith(1, path, options), await readWith(threads, path, options)];
  expect(several.all).toEqual(one.all);
  expect(several.threads).toBe(used);
}

describe('a log that threads share gives the trace and the summary that one would', () => {
  it('from one file', () => expectAsOne(3, 3, saved('whole.csv', table(rows))));

  it('from one file in a wrapper', () => {
    const wrapped = table(rows).replace(/^(?=.)/gm, 'Mar  3 09:00:00 edge1 cache: ');
    return expectAsOne(2, 2, saved('wrapped.log', wrapped));
  });

  it('from many files, of which some are empty, strange or copies', async () => {
    mkdirSync(join(folder, 'night'));
    for (let part = 0; part < 9; part++) {
      saved(`night/${part}.gz`, gzipSync(table(rows.slice(1000 * part, 1000 * part + 1000))));
    }
    saved('night/7.txt', 'Nothing to see.\n');
    saved('night/8.empty', '');
    saved('night/9.gz', gzipSync(table(rows.slice(0, 1000))));
    await expectAsOne(3, 3, join(folder, 'night'));
  });

  it.each([
    ['a new header', HEADER.replace('size,range', 'range,size').trim()],
    ['a cell of two lines', `${rows[0].replace(NOTE, '"a\nb"')}`],
  ])('by reading on alone after %s', async (_, line) => {
    await expectAsOne(2, 1, saved('changing.csv', table(rows.with(3000, line))), {
      columns: { size: '3' },
    });
  });

  it('or the same refusal', async () => {
    const path = saved('cut.csv', `${table(rows)}1772529999.000,/v/`);
    await expect(readWith(2, path)).rejects.toThrow(`line ${ROWS + 2}: the file is truncated`);
  });
});

describe('a helper that is done early', () => {
  const twice = rows.flatMap((row) => [row, row]);

  /** Its first share is read beforehand, so that it is done at once. Gives its second. */
  async function secondShare(path: string, used: number, later: Helper = readShare) {
    const tasks: ShareTask[] = [];
    await readWith(2, path, {}, (task) => Promise.reject(tasks.push(task)));
    const first = await readShare(tasks.pop()!);
    const several = await readWith(2, path, {}, async (task) =>
      tasks.push(task) === 1 ? first : later(task),
    );
    expect(several.all).toEqual((await readWith(1, path)).all);
    expect(several.threads).toBe(used);
    return tasks[1].stretches;
  }

  it('takes on the end of what the first thread has of a file', async () => {
    const path = saved('long.csv', table(twice));
    const [{ start, end }] = await secondShare(path, 2);
    expect(start).toBeGreaterThan(0.3 * statSync(path).size);
    expect(end).toBeLessThan(0.7 * statSync(path).size);
  });

  it('takes on whole files that the first thread has not come to', async () => {
    mkdirSync(join(folder, 'hours'));
    for (let hour = 0; hour < 18; hour++) {
      saved(`hours/${10 + hour}.gz`, gzipSync(table(rows.slice(500 * hour, 500 * hour + 500))));
    }
    const stretches = await secondShare(join(folder, 'hours'), 2);
    expect(stretches.map(({ path }) => basename(path, '.gz')).join()).toBe('17,18,19');
  });

  it('loses nothing if it then fails', async () => {
    const path = saved('long.csv', table(twice));
    expect(await secondShare(path, 1, () => Promise.reject(new Error('gone')))).toHaveLength(1);
  });
});

it.each([1, 3])(
  'samples by itself just as it would if told the share, in %d threads',
  async (threads) => {
    const path = saved('whole.csv', table(rows));
    const { all, sampleRate } = await readWith(threads, path, { sampleBeyond: 70_000 });
    expect(sampleRate).toBe(1 / 8);
    expect(all).toEqual((await readWith(1, path, { sample: sampleRate })).all);
  },
);

it('fills no optional column for a model that uses none', async () => {
  const { all } = await readWith(1, saved('few.csv', table(rows.slice(-50))), {
    bare: true,
    dropNames: true,
  });
  expect(Object.keys(all[0]).join()).toBe(
    'kind,objectCount,sampleRate,startTime,times,objects,sizes',
  );
});
