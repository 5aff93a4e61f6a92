import { tmpdir } from 'node:os';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { LimitError } from '../engine/core/input-error.js';
import { Xxh64 } from './bytes/xxh64.js';
import { DEFAULT_LIMITS } from './limits.js';
import { readTraceFiles } from './read-file.js';
import { readTrace } from './read-trace.js';
import { type Content, oracleRecords, read, readRequests } from './read.testing.js';

const LOG = `time,id,size\n${'1,a,100\n2,b,200\n'.repeat(20)}`;
/** LOG through the zstd command, with its checksum. */
const ZSTD_LOG = Buffer.from(
  '28b52ffd04581d0100e074696d652c69642c73697a650a312c612c3130300a322c622c3230300100b88c3a9d70e976e8',
  'hex',
);
/** And through bzip2 and xz. */
const BZIP2_LOG = Buffer.from(
  '425a6839314159265359a828d9070000a5d98000100004700036220c1020005424934d00f502a546' +
    '4f24d06b02288b2288b23ad508c48648e2c8681100880496df65ba9c5be2ee48a70a1215051b20e0',
  'hex',
);
const XZ_LOG = Buffer.from(
  'fd377a585a000004e6d6b4460200210116000000742fe5a3e0014c00255d003a1a49fae09d9a9d9076473ad868b879aa5d0645c5' +
    '35b7b838b39499baa0aaafe86270000000000000defb66e3eb053c06000141cd02000000f5e9ddbcb1c467fb020000000004595a',
  'hex',
);
const PACKED = [gzipSync(LOG), ZSTD_LOG, BZIP2_LOG, XZ_LOG];

describe('limits', () => {
  it.each([
    [{ uploadBytes: 300_000 }, 'REELSIM_MAX_UPLOAD_SIZE', '1,a,1\n'],
    [{ rows: 50_000 }, 'REELSIM_MAX_ROWS', '1,a,1\n'],
    [{ lineBytes: 200_000 }, 'REELSIM_MAX_LINE_LENGTH', 'aaaaaa'],
  ])('stop an endless source at %o, and close it', async (limit, variable, text) => {
    let [chunks, closed] = [0, false];
    async function* endless() {
      try {
        for (yield Buffer.from(LOG); ; chunks++) yield Buffer.from(text.repeat(10_000));
      } finally {
        closed = true;
      }
    }
    const error = await readTrace(endless(), 'requests', {}, { ...DEFAULT_LIMITS, ...limit }).catch(
      (e) => e,
    );
    expect(error).toBeInstanceOf(LimitError);
    expect(error.message).toContain(variable);
    expect([chunks < 7, closed]).toEqual([true, true]);
  });

  it('let through a file that just meets them', async () => {
    const limits = { uploadBytes: LOG.length, rows: 40, lineBytes: 12 };
    expect(await readRequests(LOG, {}, { limits })).toHaveLength(40);
  });

  it.each(PACKED)('hold for what a file unpacks to', async (packed) => {
    const reading = read('requests', packed, {}, { limits: { unpackedBytes: 100 } });
    await expect(reading).rejects.toThrow('REELSIM_MAX_UNPACKED_SIZE');
  });
});

describe('compressed files', () => {
  it('may be several zstd frames, with skippable ones between', async () => {
    const joined = Buffer.concat([ZSTD_LOG, Buffer.from('502a4d1802000000abcd', 'hex'), ZSTD_LOG]);
    expect(await readRequests(joined, {}, { cuts: [3] })).toHaveLength(80);
  });

  it.each(PACKED)('are refused when cut, and never misread when damaged', async (packed) => {
    const whole = await readRequests(packed);
    for (let at = 10; at < packed.length; at++) {
      await expect(read('requests', packed.subarray(0, at))).rejects.toThrow('truncated');
      const damaged = packed.map((byte, index) => (index === at ? byte ^ 1 : byte));
      const outcome = await readRequests(damaged).catch((error: Error) => error.name);
      expect([whole, 'InputError']).toContainEqual(outcome);
    }
  });

  it.each([
    ['bzip2', BZIP2_LOG, 0],
    ['xz', XZ_LOG, 0],
    ['xz', XZ_LOG, 70_000],
  ])('may be several %s streams', async (compression, packed, padding) => {
    const joined = Buffer.concat([packed, Buffer.alloc(padding), packed]);
    const { summary } = await read('requests', joined, {}, { cuts: [3, 5000] });
    expect(summary).toMatchObject({ requests: 80, bytes: 12_000, understood: { compression } });
  });

  it('have the checksum of the xxHash reference', () => {
    const hash = new Xxh64();
    expect(hash.low32()).toBe(0x51d8e999);
    hash.update(Buffer.from('abc'));
    expect(hash.low32()).toBe(0xad770999);
  });
});

it.each<[Content, object, string]>([
  ['', {}, 'is empty'],
  ['# nothing\n\n', {}, 'only blank or comment lines'],
  ['time,id,size\n', {}, 'no requests'],
  ['PK\x03\x04...', {}, 'zip archive'],
  [Buffer.from('377abcaf271c00', 'hex'), {}, '7-Zip archive; use tar or zip'],
  ['Dear reader,\nthis is no log.\n', {}, 'line 1: is in no requests format'],
  [LOG, { format: 'avro' }, 'format: for requests, expected one of'],
  [LOG, { format: 'oracleGeneral' }, 'does not hold oracleGeneral records'],
  [LOG, { fps: 25 }, 'fps: does not apply'],
  [LOG, { columns: 'rate=size' }, 'columns.rate'],
  [
    LOG,
    { columns: 'size=bytes' },
    'columns.size: there is no column "bytes"; line 1 has time, id, size',
  ],
  [LOG, { columns: 'size' }, 'columns: expected each role once'],
  [LOG, { sample: 0 }, 'sample: expected a share'],
  [`${LOG}3,c`, {}, 'line 42: the file is truncated'],
  ['[{"time":1,"id":2,"size":3},', {}, 'truncated'],
  [
    oracleRecords([
      [1, 1n, 1],
      [2, 2n, 2],
    ]).subarray(0, 40),
    {},
    'record 2: the file is truncated',
  ],
])('refuses bad file %# with its cause', async (content, options, message) => {
  await expect(read('requests', content, options)).rejects.toThrow(message);
});

it('says why a file cannot be read', async () => {
  const readPath = (path: string) => readTraceFiles([path], 'requests', {}, DEFAULT_LIMITS);
  await expect(readPath(`${tmpdir()}/no/such.csv`)).rejects.toThrow('there is no such file');
});
