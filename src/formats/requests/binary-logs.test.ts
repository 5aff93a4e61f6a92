import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../engine/core/input-error.js';
import { tar } from '../archives.testing.js';
import { read, readRequests, requestsOf } from '../read.testing.js';

describe('Parquet from pyarrow', () => {
  const fixture = (name: string) =>
    readFileSync(new URL(`../../../test/fixtures/parquet/${name}.parquet`, import.meta.url));
  // One row has no size, and one is a 404.
  const kept = [0, 1, 2, 3, 5, 6, 8, 9, 10, 11];
  const requests = kept.map((row) => [(row * 250_000_001) / 1e9, `/v/é${row % 3}.m4s`, 1000 + row]);

  it.each(['snappy', 'gzip', 'zstd', 'nested', 'date-and-time'])(
    'is read to the nanosecond: %s',
    async (name) => {
      const { format, trace, summary } = await read('requests', fixture(name));
      expect([format, requestsOf(trace)]).toEqual(['parquet', requests]);
      expect(summary).toMatchObject({
        start: '2026-03-03T09:00:00.000Z',
        skippedBy: { size: 1, status: 1 },
      });
    },
  );

  it('is merged with other files, and takes columns', async () => {
    const night = tar({
      a: gzipSync(fixture('zstd')),
      b: 'time,url,bytes\n1772528399,/v/é0.m4s,5\n',
    });
    expect((await read('requests', night)).summary).toMatchObject({ requests: 11, objects: 3 });
    const { summary } = await read('requests', fixture('snappy'), {
      columns: 'object=url+status,status=none',
    });
    expect(summary.objects).toBe(4);
  });

  it('is refused when cut or too large, and ends in a clear error when damaged', async () => {
    const whole = fixture('snappy');
    await expect(read('requests', whole.subarray(0, -1))).rejects.toThrow('truncated');
    await expect(read('requests', whole, {}, { limits: { unpackedBytes: 100 } })).rejects.toThrow(
      'UNPACKED',
    );
    const outcomes = [];
    for (let at = 5; at < whole.length; at += 29) {
      outcomes.push(
        await read('requests', Buffer.from(whole).fill(0xff, at, at + 1)).catch((error) => error),
      );
    }
    const errors = outcomes.filter((outcome) => outcome instanceof Error);
    expect(errors.length).toBeGreaterThan(10);
    expect(errors.filter((error) => !(error instanceof InputError))).toEqual([]);
  });
});

describe('lcs', () => {
  function lcs(version: number, recordBytes: number, sizes: number[]) {
    const bytes = Buffer.alloc(8192 + recordBytes * sizes.length, 0xee).fill(0, 0, 8192);
    for (const at of [0, 8184]) bytes.writeBigUInt64LE(0x123456789abcdef0n, at);
    bytes.writeUInt32LE(version, 8);
    bytes.writeUInt32LE(sizes.length, 24);
    sizes.forEach((size, row) => {
      const at = 8192 + row * recordBytes;
      bytes.writeUInt32LE(100 + row, at);
      bytes.writeBigUInt64LE(2n ** 63n + BigInt(row % 2), at + 4);
      if (version < 3) bytes.writeUInt32LE(size, at + 12);
      else bytes.writeBigInt64LE(BigInt(size), at + 12);
    });
    return bytes;
  }

  it.each([24, 28, 36, 40, 44, 52, 68, 100].map((bytes, at) => [at + 1, bytes]))(
    'of version %i has records of %i bytes',
    async (version, bytes) => {
      const large = version < 3 ? 2 ** 32 - 1 : 2 ** 40;
      expect(
        await readRequests(lcs(version, bytes, [7, large, 0, 9]), {}, { cuts: [8190, 11] }),
      ).toEqual([
        [0, '9223372036854775808', 7],
        [1, '9223372036854775809', large],
        [3, '9223372036854775809', 9],
      ]);
    },
  );

  it.each([
    [lcs(9, 24, [1]), 'not one of versions 1 to 8'],
    [lcs(2, 28, [1, 2]).subarray(0, -28), 'it has 1 of the 2 records'],
    [lcs(2, 28, [1, 2]).subarray(0, -3), 'record 2: the file is truncated'],
    [lcs(1, 24, [1]).subarray(0, 100), 'inside its lcs header'],
    [lcs(3, 36, [-1]), 'a size of zero or none'],
  ])('refuses bad file %#', async (content, message) => {
    await expect(read('requests', content)).rejects.toThrow(message);
  });
});
