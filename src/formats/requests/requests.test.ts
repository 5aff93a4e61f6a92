import { describe, expect, it } from 'vitest';
import { Random } from '../../engine/core/random.js';
import { WeightedSampler } from '../../engine/structures/weighted-sampler.js';
import { zipfPopularity } from '../../engine/workload/popularity.js';
import { oracleRecords, read, readRequests } from '../read.testing.js';

describe('a table as people save it', () => {
  it.each([
    [
      'a title, comments and blank rows',
      'Edge log, March\n\ntime,url,size\n# note\n0,/é,1200\n,,\n1.5,/b,5000000000\n',
    ],
    [
      'semicolons and decimal commas',
      'sep=;\nTime ; URL ; Size;\n0;/é;1.200;\n1,5;/b;5.000.000.000;\n',
    ],
    [
      'quotes and grouped digits',
      '"time","url","size"\n"0","/é","1,200"\n"1.5","/b","5,000,000,000"',
    ],
    ['units in the header', 'time_ms\turl\tSize (kB)\n0\t/é\t1.2\n1500\t/b\t5e6\n'],
    ['a header in a comment', '# time id size\n0 /é 1200\n1.5 /b 5000000000\n'],
    ['a line end in a cell', 'time,note,url,size\n0,"a\n""b""",/é,1200\n1.5,,/b,5GB\n'],
    [
      'a second header in another order',
      'time,url,size\n0,/é,1200\n\ufeffsize,url,time\n5000000000,/b,1.5\n',
    ],
    ['a Windows code page', Buffer.from('time,url,size\n0,/é,1200\n1.5,/b,5000000000\n', 'latin1')],
    [
      'escapes in JSON',
      '{"t":0,"url":"\\/\\u00e9","size":"1200"}\n{"size":5e9,"url":"/b","t":1.5}\n',
    ],
  ])('may have %s', async (_, content) => {
    expect(await readRequests(content)).toEqual([
      [0, '/é', 1200],
      [1.5, '/b', 5e9],
    ]);
  });

  it.each([
    ['when,what,size\n1,a,2\n', 'columns.time'],
    ['time;id;size\n1;a;1.234\n', 'decimal'],
    ['time,id,size\n03/04/2026 10:00,a,1\n', 'dateOrder'],
    ['time,id,size\n23:59:59,a,1\n00:00:01,a,1\n', 'pass midnight'],
    ['time\tid\tsize\n0.5\ta\t1.234\n', 'decimal'],
    ['time,id,size\n46084.41667,a,1\n', 'timeUnit'],
    ['time,id,size,size\n1,a,2,3\n', 'columns.size'],
    ['1 7 100 3\n2 8 100 3\n', 'give columns'],
  ])('is refused where %j is ambiguous', async (content, option) => {
    await expect(readRequests(content)).rejects.toThrow(option);
  });

  it('may count days as a spreadsheet does', async () => {
    const log = 'time,id,size\n46084.5,a,1\n46084.50001157,b,1\n';
    expect((await readRequests(log, { timeUnit: 'd' }))[1][0]).toBeCloseTo(1, 2);
  });

  it('names one object in UTF-8, even beside a stray byte', async () => {
    const log = Buffer.from('time,id,size\n1,\xc3\xa9t\xc3\xa9,1\n2,\xc3\xa9t\xe9,1\n', 'latin1');
    expect((await read('requests', log)).trace.objectCount).toBe(1);
  });

  it('reports a bad first row, which is no title or comment', async () => {
    const { summary } = await read('requests', 'Monday’s log\n#DIV/0! a 5\n1 a 5\n2 b 5\n');
    expect(summary).toMatchObject({ requests: 2, badLines: [{ line: 2 }] });
  });

  it('takes columns by number, and none for those that it lacks', async () => {
    const columns = 'time=none,object=2,size=none';
    expect(await readRequests('9,a\n8,b\n', { columns })).toEqual([
      [0, 'a', 1],
      [0, 'b', 1],
    ]);
  });
});

it.each([
  ['1772528401.12', '1772528402.007', 0.887],
  ['1772528401120', '1772528402007', 0.887],
  ['1772528401000000001', '1772528401000000004', 3e-9],
  ['5', '200000000000', 199_999_999_995],
  ['2026-03-03T10:00:00+01:00', '2026-03-03T09:00:00.25Z', 0.25],
  ['2026-03-29 01:59:59 CET', '2026-03-29 03:00:00 CEST', 1],
  ['2026-03-03 10:00:01 +0100', '2026-03-03 10:00:01 +0000', 3600],
  ['31/Dec/2025:23:59:59 -0500', '01/Jan/2026:05:00:00 +0000', 1],
  ['Tue, 03 Mar 2026 09:00:00 GMT', 'Tue Mar  3 09:01:00 2026', 60],
  ['3/4/2026 11:59:59 AM', '3/13/2026 12:00:00 PM', 9 * 86_400 + 1],
  ['28.02.2024 00:00', '01.03.2024 00:00', 2 * 86_400],
  ['20260303100059', '20260303100100', 1],
])('puts %s and %s exactly %d s apart, in either order', async (early, late, gap) => {
  const rows = [`${early}\ta\t1\n`, `${late}\tb\t1\n`];
  const orders = early === '5' ? [rows] : [rows, rows.toReversed()];
  for (const order of orders) {
    expect(await readRequests(`time\tid\tsize\n${order.join('')}`)).toEqual([
      [0, 'a', 1],
      [gap, 'b', 1],
    ]);
  }
});

describe('rows that do not count', () => {
  const log = [
    'time,client,method,status,url,size',
    ...['1,x,GET,200,/a,10.4', '2,x,get,206,/a,20', '3,x,HEAD,200,/a,10', '4,x,GET,404,/a,10'],
    ...['5,x,GET,200,/a,-', '192.0.2.9,x,GET,200,/a,1', '7,"x,GET,200,/a,1', '8,x,GET,200,/b,-3'],
    '9,192.0.2.9,GET,200,/b,30\n',
  ].join('\r\n');

  it('are counted by reason, and bad ones by line, with nothing of their text', async () => {
    const { summary } = await read('requests', log, {}, { cuts: [1] });
    expect(summary).toMatchObject({
      ...{ requests: 3, objects: 2, bytes: 60, skipped: 6 },
      skippedBy: { method: 1, status: 1, size: 1, malformed: 3 },
      badLines: [{ line: 7 }, { line: 8 }, { line: 9 }],
    });
    expect(JSON.stringify(summary)).not.toContain('192.0.2.9');
  });

  it('have the file refused when most are bad', async () => {
    const reading = readRequests('time,id,size\n1,a,1\n2,a,big\n3,a,big\n');
    await expect(reading).rejects.toThrow(/line 3: expected a size.*2 of 3 rows/s);
  });

  it('are not judged by a status that is not HTTP’s', async () => {
    expect(await readRequests('time,id,size,status\n1,a,1,HIT\n2,a,1,MISS\n')).toHaveLength(2);
  });
});

describe('an object', () => {
  const names = async (log: string, options = {}) =>
    (await readRequests(log, options)).map(([, name]) => name);

  it('is its URL with its query and its range', async () => {
    const log =
      '#Fields: time cs-uri-stem cs-uri-query sc-bytes sc-range-start sc-range-end\n1 /a k=1 5 0 4\n2 /a - 5 - -\n';
    expect(await names(log)).toEqual(['/a?k=1 bytes=0-4', '/a']);
    expect(await names(log, { dropQuery: 'true' })).toEqual(['/a bytes=0-4', '/a']);
    expect(await names(log, { dropNames: true })).toEqual(['#0', '#1']);
    const nginx =
      '::1 - - [03/Mar/2026:10:00:00 +0000] "GET /a?k HTTP/1.1" 206 5 "-" "tv" "bytes=0-4"\n';
    expect(await names(nginx, { dropQuery: true })).toEqual(['/a bytes=0-4']);
  });

  it('takes up a range that first appears far into a JSON log', async () => {
    const log = `${'{"t":1,"id":"a","size":1}\n'.repeat(6000)}{"t":2,"id":"a","size":1,"range":"bytes=1-1"}\n`;
    expect((await names(log)).at(-1)).toBe('a bytes=1-1');
  });

  it('keeps its name beside optional columns, which are sorted with it', async () => {
    const log =
      'time,url,size,duration,bitrate_kbps,quality,edge\n2,/a,1,4.5,,1080p,e10\n1,/b,1,-,800,720p,e9\n';
    const { trace } = await read('requests', log);
    expect(await names(log)).toEqual(['/b', '/a']);
    const columns = [trace.durations, trace.bitRates, trace.qualities, trace.edges];
    expect(columns.map((column) => [...(column ?? [])])).toEqual([
      [0, 4.5],
      [800_000, 0],
      [1, 2],
      [1, 2],
    ]);
    expect(trace.objects.buffer).toBeInstanceOf(SharedArrayBuffer);
  });
});

describe('a Zipf log', () => {
  const [sampler, random] = [new WeightedSampler(zipfPopularity(40_000, 0.8)), new Random(1)];
  const rows = Array.from({ length: 70_000 }, (_, row): [number, bigint, number] => [
    row + random.below(50),
    BigInt(sampler.draw(random)) << 45n,
    1 + row,
  ]);
  const csv = `time,id,size\n${rows.join('\n')}\n`;

  it('is the same from text as from binary, and as a plain sort gives', async () => {
    const sorted = rows.toSorted(([a], [b]) => a - b);
    const expected = sorted.map(([time, id, size]) => [time - sorted[0][0], id, size]).join('\n');
    for (const content of [csv, oracleRecords(rows)]) {
      expect((await readRequests(content, {}, { cuts: [99_991] })).join('\n') === expected).toBe(
        true,
      );
    }
  });

  it('shows its exponent', async () => {
    expect((await read('requests', csv)).summary.zipfExponent).toBeCloseTo(0.8, 1);
  });

  it('is sampled by whole objects, and alike in each format', async () => {
    const sample = await readRequests(csv, { sample: '5%' });
    const kept = new Set(sample.map(([, name]) => name));
    expect(kept.size / new Set(rows.map(([, id]) => id)).size).toBeCloseTo(0.05, 2);
    expect(sample).toHaveLength(rows.filter(([, id]) => kept.has(String(id))).length);
    expect(await readRequests(oracleRecords(rows), { sample: 0.05 })).toEqual(sample);
  });
});

it('profiles a log as worked by hand', async () => {
  const { summary } = await read('requests', '0 a 10\n0 b 40\n1 a 30\n4 a 20\n');
  expect(summary).toMatchObject({
    ...{
      duration: 4,
      workingSetBytes: 70,
      oneHitShare: 0.5,
      bestHitRatio: 0.5,
      bestByteHitRatio: 0.5,
    },
    requestSize: { mean: 25, p50: 20, max: 40 },
    requestRate: { mean: 1, p50: 1, max: 2 },
    trafficRate: { mean: 200, max: 400 },
    topObjects: [
      { name: 'a', requests: 3 },
      { name: 'b', requests: 1 },
    ],
  });
});
