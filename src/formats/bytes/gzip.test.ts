import { setTimeout as pause } from 'node:timers/promises';
import { deflateRawSync, gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { Random } from '../../engine/core/random.js';
import { gunzip, inflateZipMember } from './gzip.js';

const random = new Random(3);
const noise = (length: number) => Buffer.from(new Uint8Array(length).map(() => random.below(256)));
const log = (lines: number) =>
  Buffer.from(
    Array.from({ length: lines }, (_, at) => `${at} GET /vod/${random.below(9999)}.ts 200\n`).join(
      '',
    ),
  );
const LOG = log(200_000);
/** Stretches that do not shrink, that shrink as a log does, and that shrink a thousand times. */
const MIXED = Buffer.concat([noise(100_000), Buffer.alloc(9e6, 'ab'), log(30_000), noise(5)]);

/** Each chunk is written over the one before it, as a file's are. */
async function* cut(bytes: Buffer, size: number) {
  const buffer = Buffer.alloc(size);
  for (let at = 0; at < bytes.length; at += size) {
    yield buffer.subarray(0, bytes.copy(buffer, 0, at));
  }
}

/** It takes its time over each chunk, so that the inflater gets as far ahead as it will. */
async function slowly(chunks: AsyncIterable<Uint8Array>) {
  const copies = [];
  for await (const chunk of chunks) {
    await pause(2);
    copies.push(Buffer.from(chunk));
  }
  return Buffer.concat(copies);
}

it.each([1001, 1 << 15, 1 << 22])('gives back what was packed, in chunks of %i', async (size) => {
  expect((await slowly(gunzip(cut(gzipSync(MIXED), size)))).equals(MIXED)).toBe(true);
  const member = inflateZipMember(cut(deflateRawSync(MIXED), size));
  expect((await slowly(member)).equals(MIXED)).toBe(true);
});

it('reads joined files and passes over padding, wherever a chunk ends', async () => {
  const packed = Buffer.concat([
    ...['one\n', '', 'two\n'].map((text) => gzipSync(text)),
    Buffer.alloc(9),
  ]);
  for (let size = 1; size <= packed.length; size++) {
    expect(`${await slowly(gunzip(cut(packed, size)))}`).toBe('one\ntwo\n');
  }
});

it('refuses a file behind padding, and does not leave it out', async () => {
  for (const zeros of [1, 512, 100_000]) {
    const packed = Buffer.concat([gzipSync('one\n'), Buffer.alloc(zeros), gzipSync('two\n')]);
    for (const size of [1 << 20, gzipSync('one\n').length]) {
      await expect(slowly(gunzip(cut(packed, size)))).rejects.toThrow('goes on after its end');
    }
  }
});

it('keeps files apart that are unpacked at once, or after one that was left', async () => {
  const left = gunzip(cut(gzipSync(LOG), 1 << 20));
  await left.next();
  await left.return(undefined);
  const texts = [LOG, MIXED, LOG.subarray(77)];
  const read = await Promise.all(texts.map((text) => slowly(gunzip(cut(gzipSync(text), 1 << 20)))));
  expect(read.map((text, at) => text.equals(texts[at]))).toEqual([true, true, true]);
});

it('unpacks one log after another into the same two buffers', async () => {
  const [packed, buffers] = [gzipSync(LOG), new Set()];
  for (let file = 0; file < 2; file++) {
    for await (const chunk of gunzip(cut(packed, 1 << 22))) buffers.add(chunk.buffer);
  }
  expect(buffers.size).toBe(2);
});

it('tells a cut file from a damaged one, and passes on a fault of the source', async () => {
  const packed = gzipSync(LOG);
  for (const end of [5, 1 << 15, 100_001, packed.length - 1]) {
    const read = slowly(gunzip(cut(packed.subarray(0, end), 1 << 20)));
    await expect(read).rejects.toThrow('its gzip data ends early');
  }
  const damaged = Buffer.from(packed).fill(7, 200_000, 200_010);
  await expect(slowly(gunzip(cut(damaged, 1 << 20)))).rejects.toThrow('the gzip data is damaged');
  async function* failing() {
    yield packed.subarray(0, 100_000);
    throw new Error('the disk is gone');
  }
  await expect(slowly(gunzip(failing()))).rejects.toThrow('the disk is gone');
});
