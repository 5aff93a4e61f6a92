import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, it } from 'vitest';
import { Random } from '../../engine/core/random.js';
import type { RequestTrace } from '../../engine/core/trace.js';
import { DEFAULT_LIMITS } from '../limits.js';
import type { ReaderOptions } from '../options.js';
import { readTraceFiles } from '../read-file.js';
import { type Helper, helperAt } from './helper.js';
import { ShareReader } from './read-share.js';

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

/** A helper that works in this thread. */
function startHere(signal: AbortSignal, waitingWords?: number): Helper {
  const { port1, port2 } = new MessageChannel();
  const ending = new AbortController();
  signal.addEventListener('abort', () => (port1.close(), ending.abort()));
  new ShareReader(port2, waitingWords).run().catch((error) => ending.abort(error));
  return helperAt(port1, ending.signal);
}

/** Helpers that `watch` stands before, and may replace an answer of. */
const watched =
  (watch: (helper: Helper, ...task: Parameters<Helper>) => ReturnType<Helper>) =>
  (signal: AbortSignal): Helper =>
    watch.bind(null, startHere(signal));

/** All that a reading gives, in a form that is quick to compare. */
async function readWith(
  threads: number,
  path: string,
  options: ReaderOptions = {},
  start = startHere,
) {
  const sharing = { threads, shareBytes: 80_000, start };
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
    await expectAsOne(2, 1, saved('changing.csv', table(rows.with(2000, line))), {
      columns: { size: '3' },
    });
  });

  it('by reading alone where times have no date, and only the line before shows a midnight', () => {
    const clock = (row: number) => new Date(1000 * (86_399 - 9 * row)).toISOString().slice(11, 19);
    const backwards = rows.map((text, row) => text.replace(/^[^,]*/, clock(row)));
    return expectAsOne(2, 1, saved('backwards.csv', table(backwards)));
  });

  it('or the same refusal', async () => {
    const path = saved('cut.csv', `${table(rows)}1772529999.000,/v/`);
    await expect(readWith(2, path)).rejects.toThrow(`line ${ROWS + 2}: the file is truncated`);
  });
});

describe('a helper', () => {
  it('takes many shares of a file, and reuses its memory for them', async () => {
    const slots: number[] = [];
    const path = saved('whole.csv', table(rows));
    const noting = watched((helper, task) => (slots.push(task.slot), helper(task)));
    expect((await readWith(2, path, {}, noting)).all).toEqual((await readWith(1, path)).all);
    expect(slots.length).toBeGreaterThan(3);
    expect(new Set(slots).size).toBeLessThan(slots.length);
  });

  it('goes on from one large file to the next, and to small ones', async () => {
    mkdirSync(join(folder, 'mixed'));
    saved('mixed/1.csv', table(rows.slice(0, 4000)));
    saved('mixed/2.txt', 'Nothing to see.\n'.repeat(100_000));
    saved('mixed/3.csv', table(rows.slice(4000, 8000)));
    for (let part = 80; part < 90; part++) {
      saved(`mixed/${part}.csv`, table(rows.slice(100 * part, 100 * part + 100)));
    }
    await expectAsOne(2, 2, join(folder, 'mixed'));
  });

  it.each([{}, { sampleBeyond: 70_000 }, { sampleBeyond: 3000 }])(
    'numbers the names that it has no room to leave waiting, with %o',
    async (options) => {
      const path = saved('whole.csv', table(rows));
      const cramped = await readWith(2, path, options, (signal) => startHere(signal, 300));
      expect(cramped.all).toEqual((await readWith(1, path, options)).all);
      expect(cramped.threads).toBe(2);
    },
  );

  it('loses nothing if it fails after some shares', async () => {
    let tasks = 0;
    const path = saved('whole.csv', table(rows));
    const failing = watched((helper, task) => (++tasks > 2 ? Promise.reject() : helper(task)));
    expect((await readWith(2, path, {}, failing)).all).toEqual((await readWith(1, path)).all);
    expect(tasks).toBe(3);
  });

  it('does not hide that a log was rotated on the way', async () => {
    const path = saved('rotated.csv', table(rows));
    const rotating = watched((helper, task) => (saved('rotated.csv', HEADER), helper(task)));
    await expect(readWith(2, path, {}, rotating)).rejects.toThrow(
      'became shorter while it was read',
    );
  });

  it('nor that a longer file took its name', async () => {
    const path = saved('renamed.csv', table(rows));
    const longer = () => saved('next.csv', table([...rows, ...rows]));
    const replacing = watched((helper, task) => (renameSync(longer(), path), helper(task)));
    await expect(readWith(2, path, {}, replacing)).rejects.toThrow('replaced while it was read');
  });

  it('counts towards the limit on unpacked bytes', async () => {
    mkdirSync(join(folder, 'packed'));
    const texts = [0, 1, 2, 3].map((part) => table(rows.slice(500 * part, 500 * part + 500)));
    texts.forEach((text, part) => saved(`packed/${part}.gz`, gzipSync(text)));
    const readUpTo = (unpackedBytes: number) =>
      readTraceFiles(
        [join(folder, 'packed')],
        'requests',
        {},
        { ...DEFAULT_LIMITS, unpackedBytes },
        {
          threads: 2,
          shareBytes: 25_000,
          start: startHere,
        },
      );
    const bytes = texts.join('').length;
    expect((await readUpTo(bytes)).threads).toBe(2);
    await expect(readUpTo(bytes - 1)).rejects.toThrow(/unpack/);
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
