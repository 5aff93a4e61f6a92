import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DEFAULT_LIMITS } from '../limits.js';
import { readTraceFiles } from '../read-file.js';
import { read } from '../read.testing.js';

const pathOf = (name: string) =>
  fileURLToPath(new URL(`../../../test/fixtures/video/${name}`, import.meta.url));
const fixture = (name: string) => readFileSync(pathOf(name));

const PROBED: Record<string, { frameRate: string; keyFrames: number; sizes: number[] }> =
  JSON.parse(fixture('ffprobe-values.json').toString());

describe.each(Object.entries(PROBED))('%s', (name, { frameRate, keyFrames, sizes }) => {
  it('has the packets that ffprobe lists, from a stream and from a file', async () => {
    const { format, trace, summary } = await read('frames', fixture(name), {}, { cuts: [700] });
    const [above, below] = frameRate.split('/').map(Number);
    expect([format, ...trace.sizes]).toEqual([name.split('.')[1], ...sizes]);
    // Matroska's times are in milliseconds, which in a short clip cannot tell 23.976 from 24.
    expect(trace.fps).toBeCloseTo(above / below, format === 'mkv' ? 1 : 9);
    expect(summary.frameTypes).toMatchObject({ key: { frames: keyFrames } });
    expect((await readTraceFiles([pathOf(name)], 'frames', {}, DEFAULT_LIMITS)).trace).toEqual(
      trace,
    );
  });

  it('is refused when cut short', async () => {
    await expect(read('frames', fixture(name).subarray(0, -333))).rejects.toThrow('truncated');
  });

  it('ends in frames or a clear error when damaged', async () => {
    const property = fc.asyncProperty(fc.nat(), fc.nat(255), async (spot, byte) => {
      const damaged = fixture(name);
      damaged.fill(byte, spot % (damaged.length - 4), (spot % (damaged.length - 4)) + 4);
      const outcome = await read('frames', damaged).then(
        ({ trace }) => trace.fps > 0,
        (error: Error) => error.name,
      );
      expect([true, 'InputError']).toContain(outcome);
    });
    await fc.assert(property, { seed: 3, numRuns: 15 });
  });
});

it.each([
  'packets-csv',
  'frames-csv',
  'packets-compact',
  'packets-default',
  'entries-json',
  'entries-csv',
])('finds the video in ffprobe’s %s', async (output) => {
  const { trace, summary } = await read('frames', fixture(`h264.${output}.txt`));
  expect(trace.sizes.toSorted()).toEqual(Float64Array.from(PROBED['h264.mp4'].sizes).sort());
  expect([trace.fps, summary.skipped]).toEqual([25, 0]);
});

it.each([
  ['100\n200\n', { fps: 25 }, 'unit: is required'],
  ['100\n200\n', { unit: 'bytes' }, 'fps: is required'],
  ['1,534\n2,1542\n', { unit: 'bytes', fps: 25 }, 'give columns'],
  ['size_bits\n800\n', { unit: 'bytes', fps: 25 }, 'the file states another'],
  ['time,bytes\n0,1\n40,1\n', {}, 'timeUnit'],
  ['packet,0,100,48\npacket,512,200,148\n', { fps: 25 }, 'columns: is required'],
  ['packet|size=230.400\n', { fps: 25 }, 'line 1: expected a packet'],
  ['0\n0\n', { unit: 'bytes', fps: 25 }, 'size of zero'],
])('refuses %j with %j', async (content, options, message) => {
  await expect(read('frames', content, options)).rejects.toThrow(message);
});

it('believes a header that says bytes over the usual bits of an ASU trace', async () => {
  const { trace } = await read(
    'frames',
    '# Frame Time [ms] Type Size [Byte] PSNR\n0 0 I 800 40\n1 40 P 80 40\n',
  );
  expect([...trace.sizes]).toEqual([800, 80]);
});

it('puts a JSVM prefix unit in its frame’s base layer, and headers in none', async () => {
  const units = [
    '90 0 0 0 ParameterSet',
    '9 0 0 0',
    '100 0 0 0',
    '300 1 0 0',
    '9 0 1 0',
    '50 0 1 0',
    '70 1 2 0',
  ];
  const text = units.map((unit) => `0x00 ${unit} SliceData No No\n`).join('');
  const { trace } = await read('frames', text, { fps: 30 });
  expect([trace.layers, ...(trace.layerSizes ?? [])]).toEqual([2, 109, 300, 59, 0, 0, 70]);
});

it('profiles frames as worked by hand, when a cut has lost a reordered one', async () => {
  const text = '1 I 0 600\n2 P 500 100\n3 B 1000 100\n4 B 1500 100\n5 P 2500 100\n';
  expect((await read('frames', text)).summary).toMatchObject({
    ...{ fps: 2, meanRate: 3200, peakRate: 9600, peakSecondRate: 5600, burstiness: 3 },
    frameTypes: { I: { frames: 1, meanBytes: 600 }, B: { frames: 2, meanBytes: 100 } },
  });
});
