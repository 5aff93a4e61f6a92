import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { LimitError } from '../engine/core/input-error.js';
import type { RequestTrace } from '../engine/core/trace.js';
import { type Members, tar, TAR_END, tarEntry, zip } from './archives.testing.js';
import { DEFAULT_LIMITS } from './limits.js';
import { readTraceFiles } from './read-file.js';
import { type Content, oracleRecords, read, readRequests, requestsOf } from './read.testing.js';

const EARLY = 'time,url,size\n1772528400.1,/a,10\n1772528402.3,/b,20\n';
const LATE =
  '{"bytes":30,"path":"/c","ts":"2026-03-03T09:00:01.2Z"}\n{"bytes":10,"path":"/a","ts":"2026-03-03T09:00:02.3Z"}\n';
const NIGHT = { 'day/1.csv': EARLY, 'day/2.jsonl.gz': gzipSync(LATE) };
// prettier-ignore
const MERGED = [[0, '/a', 10], [1.1, '/c', 30], [2.2, '/b', 20], [2.2, '/a', 10]];

describe.each([
  ['tar', tar],
  ['zip', zip],
])('a %s archive', (archive, pack: (members: Members) => Buffer) => {
  it('is merged by time, though its files differ in format and compression', async () => {
    for (const content of [pack(NIGHT), gzipSync(pack(NIGHT))]) {
      const { trace, summary } = await read('requests', content, {}, { cuts: [7, 600] });
      expect([trace.objectCount, requestsOf(trace)]).toEqual([3, MERGED]);
      expect(summary).toMatchObject({
        start: '2026-03-03T09:00:00.100Z',
        understood: { archive, files: 2, formats: ['csv', 'jsonl'] },
        warnings: [],
      });
    }
  });

  it('may hold empty, hidden and other files, and names those that it leaves out', async () => {
    const others = {
      '../../README': gzipSync('Dear reader,\nthis is no log.\n'.repeat(20_000)),
      '__MACOSX/._1.csv': '\0\x05\x16\x07',
      'quiet.csv': 'time,url,size\n',
      _SUCCESS: '',
    };
    const { trace, summary } = await read('requests', pack({ ...others, ...NIGHT }));
    expect(requestsOf(trace)).toEqual(MERGED);
    expect(summary.warnings).toEqual([
      expect.stringMatching(/a file was left out.*: \.\.\/\.\.\/README$/),
    ]);
  });

  it('counts its members together against the limits', async () => {
    const packed = pack({ a: gzipSync(EARLY.repeat(50)), b: gzipSync(EARLY.repeat(50)) });
    const under = (limits: object) => readRequests(packed, {}, { limits });
    expect(await under({ unpackedBytes: 100 * EARLY.length, rows: 200 })).toHaveLength(200);
    await expect(under({ unpackedBytes: 100 * EARLY.length - 1 })).rejects.toThrow(LimitError);
    await expect(under({ rows: 199 })).rejects.toThrow('REELSIM_MAX_ROWS');
  });

  it('is refused wherever it is cut', async () => {
    const whole = pack(NIGHT);
    const end = whole.length - (archive === 'tar' ? TAR_END.length / 2 : 0);
    for (let at = archive === 'tar' ? 288 : 4; at < end; at += 32) {
      await expect(read('requests', whole.subarray(0, at))).rejects.toThrow('truncated');
    }
  });

  it('names the file of a bad line and of a refusal', async () => {
    const { summary } = await read('requests', pack({ ...NIGHT, 'x.csv': `${EARLY}soon,/d,1\n` }));
    expect(summary.badLines).toMatchObject([{ file: 'x.csv', line: 4 }]);
    const inner = pack({ 'inner.tar': tar({ ...NIGHT, 'y.csv': `${EARLY}1772528403,/` }) });
    await expect(read('requests', inner)).rejects.toThrow(
      /^line 4: .*line \(in inner.tar\/y.csv\)$/,
    );
  });
});

it('gives the trace of the whole log, however its rows are dealt into files', async () => {
  const header = 'time,url,size,edge,client_ip,cache_status\n';
  const row = fc.tuple(fc.nat(5), fc.nat(3), fc.nat(3), fc.nat(2));
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 9, maxLength: 30 }),
    async (rows) => {
      const lines = rows.map(
        ([object, edge, viewer], at) =>
          `${1772528400 + at}.${at}7,/${object},${at + 1},e${edge},192.0.2.${viewer},${at % 3 ? 'HIT' : 'MISS'}\n`,
      );
      const part = (file: number) =>
        header + lines.filter((_, at) => rows[at][3] === file).join('');
      const { trace: whole } = await read('requests', header + lines.join(''));
      const { trace } = await read('requests', tar({ a: part(2), b: part(0), c: part(1) }));
      // Viewers are numbered as they are met, so only who is the same as whom can be compared.
      const comparable = (log: RequestTrace) => [
        [log.objectCount, requestsOf(log), log.edges, log.cacheStatuses],
        log.viewers?.map((viewer, _, all) => all.indexOf(viewer)) ?? expect.fail('no viewers'),
      ];
      expect(comparable(trace)).toEqual(comparable(whole));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

it('warns where some files log the start of a request and some its end', async () => {
  const squid = '1772528400.100 80 10.0.0.1 TCP_MISS/200 900 GET http://v/a - DIRECT/o video/mp4\n';
  const cloudflare =
    '{"EdgeStartTimestamp":"2026-03-03T09:00:01Z","ClientRequestURI":"/b","EdgeResponseBytes":5}\n';
  const warningsOf = async (members: Members, options = {}) =>
    (await read('requests', tar(members), options)).summary.warnings.join();
  expect(await warningsOf({ squid, cloudflare })).toMatch(/every time was taken as the end/);
  expect(await warningsOf({ squid, cloudflare }, { timeIs: 'end' })).not.toMatch(/every time/);
  expect(await warningsOf({ squid })).toBe('');
});

it('keeps plain-number times on one clock, in text and in binary records', async () => {
  const text = tar({ a: 'time,id,size\n7,1,10\n', b: 'time,id,size\n5,2,20\n9,1,10\n' });
  const binary = tar({
    a: oracleRecords([[7, 1n, 10]]),
    b: oracleRecords([
      [5, 2n, 20],
      [9, 1n, 10],
    ]),
  });
  for (const content of [text, binary]) {
    const { trace } = await read('requests', content);
    expect([trace.objectCount, ...requestsOf(trace)]).toEqual([
      2,
      [0, '2', 20],
      [2, '1', 10],
      [4, '1', 10],
    ]);
  }
});

it('takes long names from GNU and pax headers, passes links by, and reads joined tars', async () => {
  const bad = `${EARLY}soon,/d,1\n`;
  const entries = [
    tarEntry('././@LongLink', 'gnu/name\0', 'L'),
    tarEntry('cut', bad),
    tarEntry('link', '', '2'),
    TAR_END,
    tarEntry('PaxHeader', '17 path=pax/name\n', 'x'),
    tarEntry('cut', bad),
    TAR_END,
  ];
  const { summary } = await read('requests', Buffer.concat(entries));
  expect(summary.badLines).toMatchObject([{ file: 'gnu/name' }, { file: 'pax/name' }]);
  expect(summary.warnings).toEqual([
    expect.stringContaining('copy of another: pax/name (as gnu/name)'),
  ]);
});

it.each<[Content, string]>([
  [tar({ a: EARLY, b: 'time,url,size\n5,/a,1\n' }), 'only some of the files have dates'],
  [tar({ a: 'time,url,size\n5,/a,1\n', b: EARLY }), 'only some of the files have dates'],
  [tar({ a: EARLY, b: oracleRecords([[1, 1n, 1]]) }), 'oracle-general cannot be merged with csv'],
  [tar({ a: '', b: '' }), 'every file is empty'],
  [zip({}), 'there is no file to read'],
  [tar({ a: 'Dear reader,\n' }), 'line 1: is in no requests format'],
  [tar({ a: tar({ b: tar({ c: tar(NIGHT) }) }) }), 'nested more than 3 deep'],
  [tar(NIGHT).fill('x', 0, 1), 'the tar archive is damaged'],
  [zip({ a: EARLY }, { method: 0 }).fill('7', 62, 63), 'the zip archive is damaged'],
  [zip(NIGHT, { flags: 1 }), 'has a password'],
  [zip(NIGHT, { method: 9 }), 'a method other than Deflate'],
  [zip({ '[Content_Types].xml': '<Types/>' }), 'a workbook; save the sheet as CSV'],
])('refuses bad archive %# with its cause', async (content, message) => {
  await expect(read('requests', content)).rejects.toThrow(message);
});

it('takes one bandwidth trace from an archive, and refuses two', async () => {
  const rates = 'duration,mbps\n2,5\n';
  expect((await read('bandwidth', zip({ a: rates }))).summary.meanRate).toBe(5e6);
  await expect(read('bandwidth', zip({ a: rates, b: rates }))).rejects.toThrow('a second (in b)');
});

describe('paths', () => {
  const folder = mkdtempSync(join(tmpdir(), 'reelsim-files-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries({ ...NIGHT, '.git/old.csv': EARLY })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  symlinkSync('1.csv', join(folder, 'day/current'));
  symlinkSync('..', join(folder, 'day/up'));
  mkdirSync(join(folder, 'none'));
  const readPaths = (names: string[], limits = {}) =>
    readTraceFiles(
      names.map((name) => join(folder, name)),
      'requests',
      {},
      { ...DEFAULT_LIMITS, ...limits },
    );

  it.each([[['.']], [['day/1.csv', 'day/2.jsonl.gz']], [['day', 'day/1.csv']]])(
    '%j have each file once, whatever links lead to it',
    async (names) => {
      expect(requestsOf((await readPaths(names)).trace as RequestTrace)).toEqual(MERGED);
    },
  );

  it('are refused if they hold nothing, or too much together', async () => {
    await expect(readPaths(['none'])).rejects.toThrow('there is no file in');
    const uploadBytes = EARLY.length + NIGHT['day/2.jsonl.gz'].length - 1;
    await expect(readPaths(['day'], { uploadBytes })).rejects.toThrow('REELSIM_MAX_UPLOAD_SIZE');
  });
});
