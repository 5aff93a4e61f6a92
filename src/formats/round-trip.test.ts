import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../engine/core/input-error.js';
import type { Trace, TraceKind } from '../engine/core/trace.js';
import { type Content, oracleRecords, read, requestsOf } from './read.testing.js';
import { FORMATS } from './registry.js';

/** Three numbers from which each kind of trace makes a row. */
type Row = [step: number, id: bigint, amount: number];

interface Writer {
  write(rows: Row[]): Content;
  readonly options?: object;
  expected?(rows: Row[]): unknown;
}

const EPOCH = 1_772_528_400;
const lines =
  (line: (row: Row, index: number, rows: Row[]) => string, header = '') =>
  (rows: Row[]) =>
    header + rows.map((row, index) => `${line(row, index, rows)}\n`).join('');
const iso = (step: number) => new Date((EPOCH + step) * 1000).toISOString();
const record = ([step, id, size]: Row) =>
  `{"ts":"${iso(step)}","id":${id},"response":{"bytes":${size}}}`;
const seconds = (frame: number) => (frame / 25).toFixed(6);
const elapsed = (rows: Row[], count: number) =>
  rows.slice(0, count).reduce((sum, [step]) => sum + step, 0);
const packet = (size: number, frame: number) => ({
  codec_type: 'video',
  pts_time: seconds(frame),
  size,
});
const pairs = (fields: object) => Object.entries(fields).map((pair) => pair.join('='));

const WRITERS: Record<TraceKind, Record<string, Writer>> = {
  requests: {
    'oracle-general': { write: (rows) => oracleRecords(rows) },
    json: { write: (rows) => `[\n${rows.map(record).join(',\n')}\n]` },
    jsonl: { write: lines(record) },
    w3c: {
      write: lines(
        ([step, id, size]) =>
          `${iso(step).slice(0, 10)} ${iso(step).slice(11, 19)} ${id} - ${size}`,
        '#Version: 1.0\n#Fields: date time cs-uri-stem cs-uri-query sc-bytes\n',
      ),
    },
    ltsv: { write: lines(([step, id, size]) => `time:${iso(step)}\tid:${id}\tsize:${size}`) },
    'key-value': {
      write: lines(([step, id, size]) => `${iso(step)} id="${id}" a=b c size=${size}`),
    },
    'access-log': {
      write: lines(
        ([step, id, size]) =>
          `192.0.2.1 - - [03/Mar/2026:${iso(step).slice(11, 19)} +0000] "GET ${id} HTTP/1.1" 200 ${size}`,
      ),
    },
    squid: {
      write: lines(
        ([step, id, size]) =>
          `${EPOCH + step}.250  3 192.0.2.1 TCP_HIT/200 ${size} GET ${id} - NONE/- -`,
      ),
    },
    tsv: {
      write: lines(([step, id, size]) => `${size}\t${id}\t${iso(step)}`, 'bytes\turl\ttime\n'),
    },
    csv: {
      write: lines(([step, id, size]) => `${EPOCH + step}000,"${id}",${size}`, 'time,id,size\n'),
    },
    'time-id-size': { write: lines((row) => row.join(' ')) },
  },
  frames: {
    sabre: {
      write: (rows) =>
        JSON.stringify({
          segment_duration_ms: 40,
          segment_sizes_bits: rows.map(([, , size]) => [8, 8 * size]),
        }),
    },
    'ffprobe-json': {
      write: (rows) =>
        JSON.stringify({ packets: rows.map(([, , size], frame) => packet(size, frame)) }, null, 2),
    },
    'ffprobe-default': {
      write: lines(([, , size], frame) =>
        ['[PACKET]', ...pairs(packet(size, frame)), '[/PACKET]'].join('\n'),
      ),
    },
    'ffprobe-compact': {
      write: lines(([, , size], frame) => ['packet', ...pairs(packet(size, frame))].join('|')),
    },
    'ffprobe-csv': { write: lines(([, , size], frame) => `packet,${seconds(frame)},${size},K_`) },
    jsvm: {
      write: lines(
        ([, , size]) => `0x00 ${size - 1} 0 0 0 SliceData No No\n0x01 1 0 0 1 SliceData Yes No`,
      ),
      options: { fps: 25 },
    },
    csv: {
      write: lines(([, , size], frame) => `${40 * frame};${8 * size}`, 'Time (ms);Size [bit]\n'),
    },
    evalvid: { write: lines(([, , size], frame) => `${frame}\tP\t${size}\t1\t${seconds(frame)}`) },
    'tub-verbose': {
      write: lines(([, , size], frame) => `${frame}\t\tI\t\t${40 * frame}\t\t${size}`),
    },
    'asu-verbose': {
      write: lines(([, , size], frame) => `${frame}\t${40 * frame}.0\tB\t${8 * size}\t40.1`),
    },
    'key-flag': {
      write: lines(([, , size], frame) => `${seconds(frame)}\t${8 * size}.0\t${frame % 2}`),
      options: { unit: 'bits' },
    },
    'asu-terse': {
      write: lines(([, , size]) => `${8 * size}\t40.1`),
      options: { format: 'asu-terse', fps: 25 },
    },
    sizes: { write: lines(([, , size]) => `${8 * size}`), options: { unit: 'bits', fps: '25' } },
    'tub-terse': {
      write: lines(([, , size]) => `${size}`),
      options: { format: 'tub-terse', fps: 25 },
    },
  },
  bandwidth: {
    sabre: {
      write: (rows) =>
        JSON.stringify(
          rows.map(([step, , rate]) => ({ duration_ms: 1000 * step, bandwidth_kbps: rate })),
        ),
    },
    csv: { write: lines(([step, , rate]) => `${step},${rate}`, 'duration,rate_kbps\n') },
    iperf3: {
      write: lines(([step, , rate], row, rows) => {
        const start = elapsed(rows, row);
        return `[  5] ${start}.00-${start + step}.00 sec 1.00 MBytes ${rate} Kbits/sec`;
      }),
    },
    'interval-bytes': {
      write: lines(([step, , rate]) => `${EPOCH} 0 59.8 10.7 ${125 * step * rate} ${1000 * step}`),
    },
    pensieve: {
      write: (rows) =>
        lines(([, , rate], row) => `${elapsed(rows, row)}\t${rate / 1000}`)([...rows, rows[0]]),
      options: { format: 'pensieve' },
    },
    mahimahi: {
      write: lines(([step], second) => `${1000 * second + 1000}\n`.repeat(1 + (step % 9))),
      options: { format: 'mahimahi' },
      expected: (rows) => rows.map(([step]) => [1, 12_000 * (1 + (step % 9))]),
    },
  },
};

const EXPECTED: Record<TraceKind, (rows: Row[]) => unknown> = {
  requests(rows) {
    const sorted = rows.toSorted(([a], [b]) => a - b);
    return sorted.map(([step, id, size]) => [step - sorted[0][0], String(id), size]);
  },
  frames: (rows) => [25, ...rows.map(([, , size]) => size)],
  bandwidth: (rows) => rows.map(([step, , rate]) => [step, 1000 * rate]),
};

function contentOf(trace: Trace): unknown {
  if (trace.kind === 'requests') return requestsOf(trace);
  if (trace.kind === 'frames') return [trace.fps, ...trace.sizes];
  return Array.from(trace.rates, (rate, row) => [trace.durations[row], rate]);
}

const ids = fc.oneof(
  fc.bigInt(0n, 3n),
  fc.bigInt(2n ** 64n - 3n, 2n ** 64n - 1n),
  fc.bigInt(0n, 2n ** 63n),
);
const anyRows = fc.array(
  fc.tuple(fc.integer({ min: 1, max: 200 }), ids, fc.integer({ min: 2, max: 2 ** 31 })),
  {
    minLength: 2,
    maxLength: 12,
  },
);
const anyCuts = fc.array(fc.integer({ min: 1, max: 50 }), { minLength: 1, maxLength: 4 });

const SAVED_AS: ((text: string) => Content)[] = [
  (text) => text,
  (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  (text) => text.replaceAll('\n', '\r').trimEnd(),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
  (text) => `\n${text.replaceAll('\n', '\n\n')}`,
];

it('has a writer here for each format but those with tests of their own', () => {
  const lacking = Object.entries(FORMATS).flatMap(([kind, formats]) =>
    Object.keys(formats).filter((name) => !(name in WRITERS[kind as TraceKind])),
  );
  expect(lacking).toEqual(['parquet', 'lcs', 'mp4', 'webm', 'mkv', 'hls', 'dash']);
});

const CASES = Object.entries(WRITERS).flatMap(([kind, writers]) =>
  Object.entries(writers).map(([name, writer]) => [kind as TraceKind, name, writer] as const),
);

describe.each(CASES)('%s in %s', (kind, name, { write, options, expected = EXPECTED[kind] }) => {
  it('come back as written, however saved, packed and cut into chunks', async () => {
    const savers = fc.constantFrom(...SAVED_AS);
    const property = fc.asyncProperty(
      anyRows,
      savers,
      fc.boolean(),
      anyCuts,
      async (rows, save, packed, cuts) => {
        const written = write(rows);
        const saved = typeof written === 'string' ? save(written) : written;
        const { format, trace, summary } = await read(
          kind,
          packed ? gzipSync(saved) : saved,
          options,
          { cuts },
        );
        expect([format, summary.skipped]).toEqual([name, 0]);
        expect(contentOf(trace)).toEqual(expected(rows));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 12 });
  });

  it('end in finite numbers or a clear error when damaged', async () => {
    const edits = fc.array(
      fc.tuple(fc.nat(), fc.constantFrom(...'\0\n",-.e9{]\xff '), fc.nat(30)),
      { minLength: 1, maxLength: 4 },
    );
    const property = fc.asyncProperty(anyRows, edits, async (rows, damage) => {
      let text = Buffer.from(write(rows)).toString('latin1');
      for (const [spot, put, lost] of damage) {
        text = text.slice(0, spot % text.length) + put + text.slice((spot % text.length) + lost);
      }
      const outcome = await read(kind, Buffer.from(text, 'latin1'), options).catch(
        (error: unknown) => error,
      );
      if (outcome instanceof Error) return void expect(outcome).toBeInstanceOf(InputError);
      const { trace, summary } = outcome as Awaited<ReturnType<typeof read>>;
      const numbers = Object.values(trace).flatMap((part) =>
        typeof part === 'object' ? [...part] : [],
      );
      expect(numbers.every((value) => value >= 0 && value < Infinity)).toBe(true);
      expect(JSON.stringify({ ...summary, zipfExponent: 0 })).not.toMatch(
        /:null|\\u0000|\\ud[89a-f]/,
      );
    });
    await fc.assert(property, { seed: 2, numRuns: 12 });
  });
});
