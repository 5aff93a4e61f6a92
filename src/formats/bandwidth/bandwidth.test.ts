import { expect, it } from 'vitest';
import { read } from '../read.testing.js';

it('weights by time, with each rate holding until the next row', async () => {
  const { summary } = await read('bandwidth', 'time;Rate (Mbit/s)\n0;2,5\n8;0\n9;10\n10;99\n');
  expect(summary).toMatchObject({
    meanRate: 3e6,
    duration: 10,
    outageShare: 0.1,
    rate: { p5: 0, p50: 2.5e6, p95: 1e7 },
  });
});

it('takes each cell’s own unit', async () => {
  const { trace } = await read('bandwidth', 'duration,rate\n500ms,2 Mbps\n1,48kB/s\n');
  expect([...trace.durations, ...trace.rates]).toEqual([0.5, 1, 2e6, 384e3]);
});

it('keeps every packet of a Mahimahi trace across an outage and a last sliver', async () => {
  const { trace } = await read('bandwidth', '0\n1000\n3500\n4200\n4200\n', { format: 'mahimahi' });
  expect([...trace.durations, ...trace.rates]).toEqual([1, 2, 1.2, 24_000, 0, 30_000]);
});

it.each([
  ['0 1.5\n1 2.5\n', 'unit: is required'],
  ['time,rate\n0,1\n1,2\n', 'unit: is required'],
  ['time,mbps\n0,1\n', 'no rate that holds'],
  ['time,mbps\n0,0\n1,0\n', 'every rate is zero'],
])('refuses %j', async (content, message) => {
  await expect(read('bandwidth', content)).rejects.toThrow(message);
});
