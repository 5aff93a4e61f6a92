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

async function stretchesIn(content: string, options = {}) {
  const { trace, summary } = await read('bandwidth', content, options);
  const { durations, rates, latencies } = trace;
  const rows = Array.from(rates, (rate, row) => [durations[row], rate, latencies?.[row]]);
  return {
    rows: rows.map((row) => row.filter((value) => value !== undefined)),
    warnings: summary.warnings,
  };
}

it('sorts rows by time, and warns only where the times may have started again', async () => {
  const dated = 'time,mbps\n2024.05.17_09.30.23,9\n2024.05.17_09.30.20,1\n2024.05.17_09.30.21,2\n';
  expect(await stretchesIn(dated)).toEqual({
    rows: [
      [1, 1e6],
      [2, 2e6],
    ],
    warnings: [],
  });
  const { warnings } = await stretchesIn('time,mbps\n0,1\n1,1\n0,2\n1,2\n');
  expect(warnings).toEqual([expect.stringContaining('start again')]);
});

it('warns of a gap that sways the trace', async () => {
  const withLast = async (time: number) =>
    (await stretchesIn(`time,mbps\n0,1\n1,1\n2,1\n${time},1\n`)).warnings;
  expect(await withLast(9)).toEqual([]);
  expect(await withLast(100)).toEqual([
    expect.stringMatching(/a gap of 98 s.*98.00% of the trace/),
  ]);
});

it.each([
  'interval_ms,bytes\n500,1000\n2000,1000\n',
  'time,bytes_received\n10,77\n12.5,400\n10.5,1000\n12.5,600\n',
  '1600000001 500 59.85 10.78 1000 500\n1600000003 2500 59.85 -10.78 1000 2000\n',
])('takes bytes in an interval from %j', async (content) => {
  expect((await stretchesIn(content)).rows).toEqual([
    [0.5, 16_000],
    [2, 4000],
  ]);
});

it('doubts bytes that only ever rise', async () => {
  const rows = Array.from({ length: 10 }, (_, second) => `${second},${1000 * second}\n`);
  expect(String((await stretchesIn(`time,bytes\n${rows.join('')}`)).warnings)).toContain(
    'running total',
  );
});

it('keeps latencies, and gives a stretch without one that of its neighbour', async () => {
  const rows = [
    [1, 1000, 0.02],
    [1, 2000, 0.02],
    [1, 3000, 0],
    [1, 4000, 0],
  ];
  const sabre = [undefined, 20, 0, undefined].map((latency_ms, row) => ({
    duration_ms: 1000,
    bandwidth_kbps: row + 1,
    latency_ms,
  }));
  const table = 'time,kbps,rtt\n0,1,-\n1,2,20\n3,4,\n2,3,0\n4,4,9\n';
  expect((await stretchesIn(JSON.stringify(sabre))).rows).toEqual(rows);
  expect((await stretchesIn(table, { columns: 'latency=rtt:ms' })).rows).toEqual(rows);
  const { warnings } = await stretchesIn('time,kbps,rtt_ms\n0,1,20\n1,1,lost\n2,1,20\n');
  expect(warnings).toEqual([expect.stringContaining('are no latencies')]);
  const unsure = await stretchesIn(table);
  expect([unsure.rows[1], unsure.warnings]).toEqual([
    [1, 2000],
    expect.arrayContaining([expect.stringContaining('latency=rtt:ms')]),
  ]);
});

it.each([
  [
    'omitted seconds, totals and the server’s echo',
    `Connecting to host 192.0.2.9, port 5201
[  5]   0.00-1.00   sec  9.00 MBytes  75.5 Mbits/sec    0    100 KBytes       (omitted)
[  5]   0.00-1.00   sec   250 KBytes  2.05 Mbits/sec    0    100 KBytes
[  5]   1.00-1.50   sec  0.00 Bytes  0.00 bits/sec    0    100 KBytes
[  5]   0.00-1.50   sec   250 KBytes  1.37 Mbits/sec    0             sender
Server output:
Accepted connection from 192.0.2.1, port 40000
[  5]   0.00-1.00   sec   250 KBytes  2.05 Mbits/sec`,
    [
      [1, 2.05e6],
      [0.5, 0],
    ],
  ],
  [
    'parallel streams in bytes, with a total that has no label',
    `[  5]   0.00-1.00   sec  1.00 KBytes  1.00 KBytes/sec
[  7]   0.00-1.00   sec  2.00 KBytes  2.00 KBytes/sec
[SUM]   0.00-1.00   sec  3.00 KBytes  3.00 KBytes/sec
- - - - - - - -
[SUM]   0.00-1.00   sec  3.00 KBytes  3.00 KBytes/sec`,
    [[1, 3 * 1024 * 8]],
  ],
  [
    'both directions, in two tests',
    `[  5][TX-C]   0.00-2.00   sec  1.00 KBytes  4.00 Kbits/sec
[  7][RX-C]   0.00-2.00   sec  2.00 KBytes  8.00 Kbits/sec
Connecting to host 192.0.2.9, port 5201
[  7][RX-C]   0.00-2.00   sec  4.00 KBytes  16.0 Kbits/sec`,
    [
      [2, 8000],
      [2, 16_000],
    ],
  ],
])('reads iperf3 with %s', async (_, text, rows) => {
  expect((await stretchesIn(text)).rows).toEqual(
    rows.map((row) => row.map((value) => expect.closeTo(value))),
  );
});
