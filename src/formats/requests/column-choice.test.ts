import { describe, expect, it } from 'vitest';
import { CacheStatus } from '../../engine/core/cache-status.js';
import { cacheStatusOf } from './cache-words.js';
import { COUNTED, type Logged, NIGHT, readLog, written } from './night.testing.js';

type Write = (row: Logged) => object;
const isHit = (r: Logged) => r.cache === 'HIT';
const google = (r: Logged) => ({
  ...{ requestMethod: r.method, requestUrl: r.url, requestSize: `${r.received}` },
  ...{ status: r.status, responseSize: `${r.bytes}`, latency: '0.25s' },
});
const azure = (r: Logged, isReceivedFromClient: boolean) =>
  JSON.stringify({
    time: r.iso,
    properties: {
      ...{ trackingReference: 'x', httpMethod: r.method, requestUri: r.url, timeTaken: '0.25' },
      ...{ requestBytes: r.received, responseBytes: r.bytes, httpStatusCode: `${r.status}` },
      ...{ cacheStatus: r.cache, isReceivedFromClient },
    },
  });

// Each logs a response time of 0.25 s in its own way.
const VENDORS: [string, Write | ((row: Logged) => string), number | undefined][] = [
  [
    'Akamai DataStream 2',
    (r) => ({
      ...{ reqTimeSec: `${r.epoch}`, objSize: '9000000', bytes: `${r.bytes}`, totalBytes: '9' },
      ...{ reqMethod: r.method, reqPath: r.path, queryStr: '^', statusCode: `${r.status}` },
      ...{ cacheStatus: isHit(r) ? '1' : '0', turnAroundTimeMSec: '50', transferTimeMSec: '200' },
    }),
    2,
  ],
  [
    'Cloudflare',
    (r) => ({
      ...{ CacheResponseBytes: 5, CacheCacheStatus: r.cache.toLowerCase(), ClientRequestBytes: 7 },
      ...{ ClientRequestMethod: r.method, ClientRequestPath: '/', ClientRequestURI: r.path },
      ...{ EdgeResponseBytes: r.bytes, OriginResponseStatus: 0, EdgeResponseStatus: r.status },
      ...{ EdgeStartTimestamp: r.iso, ResponseTimeMs: 250 },
    }),
    2,
  ],
  [
    'Fastly',
    (r) => ({
      ...{ timestamp: r.iso, request: r.method, request_path: r.path, request_bytes: r.received },
      ...{ response_status: r.status, response_body_size: r.bytes, time_elapsed_usec: 250_000 },
      ...{ response_state: `${r.cache}-CLUSTER`, fastly_is_edge: true },
    }),
    2,
  ],
  [
    'Google Cloud CDN',
    (r) => ({ timestamp: r.iso, httpRequest: { ...google(r), cacheHit: isHit(r) || undefined } }),
    2,
  ],
  [
    'Google Media CDN',
    (r) =>
      [
        { cacheStatus: isHit(r) ? 'hit' : 'hit, miss' },
        { cacheStatus: 'fetch', backendLatency: '1s' },
      ]
        .map((jsonPayload) =>
          JSON.stringify({ timestamp: r.iso, httpRequest: google(r), jsonPayload }),
        )
        .join('\n'),
    2,
  ],
  ['Azure Front Door', (r) => `${azure(r, true)}\n${azure(r, false)}`, 2],
  [
    'Traffic Control',
    (r) =>
      `${r.epoch}.000 url=${r.url} cqhm=${r.method} pssc=${r.status} ttms=250 b=${r.bytes} sssc=200 sscl=1 crc=TCP_${r.cache} uas="${r.agent} b=1"`,
    2,
  ],
  [
    'Caddy',
    (r) => ({
      ...{ ts: r.epoch, logger: 'http.log.access', request: { method: r.method, uri: r.path } },
      ...{ bytes_read: r.received, duration: 0.25, size: r.bytes, status: r.status },
    }),
    undefined,
  ],
  [
    'Traefik',
    (r) => ({
      ...{ DownstreamContentSize: r.bytes, DownstreamStatus: r.status, Duration: 250e6 },
      ...{ RequestMethod: r.method, RequestPath: r.path, StartUTC: r.iso, time: '2030-01-01' },
    }),
    undefined,
  ],
  [
    'Envoy',
    (r) => ({
      ...{ bytes_received: r.received, bytes_sent: r.bytes, duration: 250, method: r.method },
      ...{ path: r.path, response_code: r.status, response_flags: '-', start_time: r.iso },
    }),
    undefined,
  ],
  [
    'Elastic Common Schema',
    (r) => ({
      ...{ '@timestamp': r.iso, url: { original: r.path }, event: { duration: 250e6 } },
      http: {
        request: { body: { bytes: r.received }, method: r.method },
        response: { body: { bytes: r.bytes }, status_code: r.status },
      },
    }),
    undefined,
  ],
];

it.each(VENDORS)('reads the records of %s', async (vendor, write, hits) => {
  const { rows, summary, trace } = await readLog(written(write));
  expect(rows).toEqual(COUNTED);
  expect([summary.vendor, summary.loggedHits, summary.warnings]).toEqual([vendor, hits, []]);
  expect([trace.responseTimes?.[0], trace.durations]).toEqual([0.25, undefined]);
});

describe('columns with no vendor to go by', () => {
  const plain = (r: Logged) => ({ time: r.epoch, url: r.path, size: r.bytes });
  const warningsOf = async (write: Write, options = {}) =>
    (await readLog(written(write), options)).summary.warnings;

  it('are known by their values under any name', async () => {
    const write: Write = (r) => ({
      ...plain(r),
      ...{ origin: 200, response: r.status, how: r.method, status: r.cache },
    });
    const { rows, summary } = await readLog(written(write));
    expect([rows, summary.loggedHits, summary.warnings]).toEqual([COUNTED, 2, []]);
  });

  it('bring a warning where two could be the size, until one is named', async () => {
    const write: Write = (r) => ({ ...plain(r), bytes: r.received, status: r.status });
    expect(await warningsOf(write)).toEqual([expect.stringMatching(/size=size or size=bytes/)]);
    expect(await warningsOf(write, { columns: 'size=bytes' })).toEqual([]);
  });

  it('bring a warning where HTTP requests have no status, or several hosts', async () => {
    const write: Write = (r) => ({ ...plain(r), method: r.method, host: `${r.cache}.example` });
    expect(await warningsOf(write)).toEqual([
      expect.stringMatching(/status=NAME/),
      expect.stringMatching(/several hosts.*host=host/),
    ]);
    expect(await warningsOf(write, { columns: 'status=none,host=host' })).toEqual([]);
  });

  it('never have a response time taken as playing time, or in a unit that was guessed', async () => {
    const log = written((r) => ({ ...plain(r), status: r.status, duration: 250 }));
    const { trace, summary } = await readLog(log);
    expect([trace.durations, trace.responseTimes]).toEqual([undefined, undefined]);
    expect(String(summary.warnings)).toMatch(/duration=duration.*responseTime=duration:ms/);
    const told = await readLog(log, { columns: 'responseTime=duration:ms' });
    expect([told.trace.responseTimes?.[0], told.summary.warnings]).toEqual([0.25, []]);
  });

  it('are refused where most rows would be dropped for want of a size', async () => {
    const log = written((r) => ({ ...plain(r), size: r === NIGHT[0] ? 5 : 0 }));
    await expect(readLog(log)).rejects.toThrow(/columns.size.*7 of 8/);
    expect((await readLog(log, { columns: 'size=size' })).rows).toHaveLength(1);
  });

  it('may make one object together, under a header with remarks in a comment', async () => {
    const log = '# time (ms GMT), kind [a:1, b:2], show, part, size\n0,1,ab,c,5\n500,1,a,bc,6\n';
    expect((await readLog(log, { columns: 'object=show+4' })).rows).toEqual([
      [0, 'ab c', 5],
      [0.5, 'a bc', 6],
    ]);
  });
});

describe('what a real cache said', () => {
  it('is kept row by row, and sorted with the rows', async () => {
    const log = [
      'timestamp,cacheKey,OpType,objectSize,responseSize,rangeStart,rangeEnd,TTL,cache_hit,client',
      '3,film,1,5000000000,100,4900000000,4900000099,0,1,[2001:db8::1]:50',
      '1,film,1,5000000000,300,0,299,60,0,[2001:db8::1]:51',
      '2,list,1,-1,100,-1,-1,-1,1,192.0.2.1\n',
    ].join('\n');
    const { trace, summary } = await readLog(log, { timeIs: 'end' });
    const { cacheStatuses, objectSizes, maxAges, rangeStarts, rangeEnds, files, viewers } = trace;
    const columns = [cacheStatuses, objectSizes, maxAges, rangeStarts, rangeEnds, files, viewers];
    expect(columns.map((column) => [...(column ?? [])])).toEqual([
      [CacheStatus.miss, CacheStatus.hit, CacheStatus.hit],
      [5e9, 0, 5e9],
      [60, 0, -1],
      [0, 0, 4.9e9],
      [300, 0, 4.9e9 + 100],
      [0, 1, 0],
      [1, 2, 1],
    ]);
    expect(trace).toMatchObject({ fileCount: 2, objectCount: 3, timeIs: 'end' });
    expect(summary).toMatchObject({ vendor: 'Meta', loggedHits: 2, loggedByteHitRatio: 0.4 });
  });

  it('may be in headers', async () => {
    const row = (range: string, content_range: string, cache_control: string) =>
      JSON.stringify({ t: 1, url: '/f', size: 5, range, content_range, cache_control });
    const rows = [
      row('bytes=7-', 'bytes 7-11/12', 'max-age=1, s-maxage=9'),
      row('bytes=-5', '', 'no-store'),
    ];
    const { trace } = await readLog(rows.join('\n'));
    const columns = [trace.rangeStarts, trace.rangeEnds, trace.objectSizes, trace.maxAges];
    expect(columns.map((column) => [...(column ?? [])])).toEqual([
      [7, -5],
      [Infinity, Infinity],
      [12, 0],
      [9, -1],
    ]);
  });

  it('keeps a file with all its ranges in a sample', async () => {
    const rows = Array.from({ length: 300 }, (_, at) => `${at},/f${at % 100},5,${at}-${at + 4}`);
    const { trace } = await readLog(`time,url,size,range\n${rows.join('\n')}\n`, { sample: 0.5 });
    expect(trace.objectCount).toBe(3 * (trace.fileCount ?? 0));
  });

  it.each(
    Object.entries({
      hit: 'HIT|Hit from cloudfront|TCP_MEM_HIT/200|MISS, HIT|HIT-CLUSTER|1|HIT from bypass-2',
      stale: 'STALE|UPDATING|HIT-STALE-CLUSTER|TCP_REFRESH_FAIL_OLD',
      waited: 'HIT-CLUSTER-WAIT|stream_hit|TCP_CF_HIT',
      miss: 'MISS-WAIT|HIT, MISS|PARTIAL_HIT|TCP_SWAPFAIL_MISS|hitmiss|false|OriginShieldHit',
      expired: 'EXPIRED|TCP_REFRESH_MODIFIED|TCP_REFRESH_MISS',
      revalidated: 'RefreshHit|TCP_REFRESH_HIT|REVALIDATED|true response_from_cache_validated',
      passed: 'BYPASS|HITPASS|dynamic|CONFIG_NOCACHE|TCP_CLIENT_REFRESH_MISS',
      unknown: 'Error|NONE/200',
    }),
  )('is %s for %s', (kind, words) => {
    const status = CacheStatus[kind as keyof typeof CacheStatus];
    for (const word of words.split('|'))
      expect([word, cacheStatusOf(word)]).toEqual([word, status]);
  });
});
