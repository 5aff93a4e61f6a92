import { describe, expect, it } from 'vitest';
import { combined, COUNTED, type Logged, readLog, written } from '../requests/night.testing.js';

const STAMP = '2026-03-03T09:00:00.123456789Z';
const docker = (log: string) => JSON.stringify({ log, stream: 'stdout', time: STAMP });

const WRAPPERS: [string, (line: string) => string][] = [
  ['syslog', (line) => `Mar  3 09:00:00 edge1 nginx[81]: ${line}`],
  ['syslog', (line) => `<134>2026-03-03T09:00:00Z cache-ams1 logs[42]: ${line}`],
  ['syslog', (line) => `<134>1 ${STAMP} edge1 nginx 81 - [a b="c\\]"] ${line}`],
  ['CRI', (line) => `${STAMP} stdout P ${line.slice(0, 9)}\n${STAMP} stdout F ${line.slice(9)}`],
  ['Compose', (line) => `\x1b[36mweb_1  |\x1b[0m ${line}`],
  ['Docker JSON', (line) => docker(`${line}\n`)],
  ['Docker JSON, syslog', (line) => docker(`Mar  3 09:00:00 edge1 nginx: ${line}\n`)],
  ['JSON message', (line) => JSON.stringify({ timestamp: 1, message: line })],
];

const record = (r: Logged) => ({
  ts: r.epoch,
  method: r.method,
  uri: r.path,
  status: r.status,
  size: r.bytes,
});
const pairs = (mark: string, between: string) => (r: Logged) =>
  Object.entries({ time: `[${r.clf}]`, req: r.line, status: r.status, ua: r.agent, size: r.bytes })
    .map((pair) => pair.join(mark))
    .join(between);

const LOGS = {
  'access-log': written(combined),
  jsonl: written(record),
  ltsv: written(pairs(':', '\t')),
  'key-value': written(pairs('=', ' ')),
  csv: `ts,method,uri,status,size\n${written((r) => Object.values(record(r)).join())}`,
};

describe.each(Object.entries(LOGS))('%s', (name, log) => {
  it.each(WRAPPERS)('comes out of %s (%#)', async (wrapper, wrap) => {
    const { rows, format, summary } = await readLog(log.replace(/^.+$/gm, wrap));
    expect([format, rows]).toEqual([name, COUNTED]);
    expect(summary).toMatchObject({ understood: { wrapper }, badLines: [] });
  });
});

it.each(['\r\n', '\r'])('unwraps lines that end in %j', async (end) => {
  const log = LOGS.jsonl.replace(/^.+$/gm, WRAPPERS[5][1]).replaceAll('\n', end);
  expect((await readLog(log)).rows).toEqual(COUNTED);
});

it('keeps the numbers of lines that came in parts', async () => {
  const log = `${LOGS.jsonl}{"ts":\n${LOGS.jsonl}`.replace(/^.+$/gm, WRAPPERS[3][1]);
  expect((await readLog(log)).summary.badLines).toMatchObject([{ line: 17 }]);
});

it('leaves whole a record that has its own size beside a message', async () => {
  const log = written((r) => ({ ...record(r), message: 'handled request' }));
  expect((await readLog(log)).rows).toEqual(COUNTED);
});

it.each([2, undefined])('takes records out of their holder, indented by %s', async (indent) => {
  const records = JSON.parse(`[${LOGS.jsonl.trim().replaceAll('\n', ',')}]`) as unknown;
  const { rows, summary } = await readLog(
    JSON.stringify({ count: 8, records, next: { a: 1 } }, null, indent),
  );
  expect([rows, summary.skipped]).toEqual([COUNTED, 3]);
});

describe('a server’s own messages', () => {
  const failure =
    '2026/03/03 09:00:00 [error] 7#7: *200 upstream timed out, client: 192.0.2.1, ' +
    'request: "GET /a/1.ts HTTP/1.1", host: "tv.example"\n';
  const start = '/docker-entrypoint.sh: Configuration complete; ready for start up\n';
  const note = '{"level":"info","ts":1772528400,"msg":"certificate renewed"}\n';

  it.each([
    ['access-log', start + failure.repeat(30), 31],
    ['access-log', failure.repeat(3000), 3000],
    ['jsonl', start + note.repeat(30), 31],
    ['jsonl', note.repeat(3000), 3000],
  ] as const)('are no bad rows of %s, however many (%#)', async (format, messages, other) => {
    const { rows, summary } = await readLog(messages + LOGS[format]);
    expect(rows).toEqual(COUNTED);
    expect(summary.skippedBy).toEqual({ method: 1, status: 2, other });
  });

  it('do not hide a row that is broken', async () => {
    const broken =
      '192.0.2.1 - - [03/Mar/2026:09:00:09 +0000] "GET /a/1.ts HT\n192.0.2.1 - - [03\n';
    const { summary } = await readLog(LOGS['access-log'] + broken + start);
    expect(summary.skippedBy).toMatchObject({ malformed: 2, other: 1 });
  });
});
