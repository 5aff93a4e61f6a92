import { describe, expect, it } from 'vitest';
import {
  combined,
  COUNTED,
  type Logged,
  NIGHT,
  readLog,
  request,
  written,
} from './night.testing.js';

type Write = (row: Logged) => string;

const balancer: Write = (r) =>
  `${r.iso} lb ${r.ip}:${r.received} 10.0.0.1:80 0.010 0.200 0.040 ${r.status} ${r.status} ` +
  `${r.received} ${r.bytes} "${r.line}" "${r.agent}" - -`;
const envoy = (added: string) => (r: Logged) =>
  `[${r.iso}] "${r.line}" ${r.status} - ${added}${r.received} ${r.bytes} 250 9 "${r.ip}" ` +
  `"${r.agent}" "id" "tv.example" "10.0.0.1:80"`;
const realTime = (added: string[]) => (r: Logged) =>
  [
    ...[`${r.epoch}.000`, r.ip, ...added, 0.004, r.status, r.bytes, r.method, 'https', 'd.example'],
    ...[r.path, r.received, 'AMS1', 'id', 'tv.example', 0.25, 'HTTP/2.0', 'IPv4', 'TV', '-', '-'],
    ...['-', r.cache, '-', 'TLSv1.3', 'AES', r.cache, '-', '-', 'video/mp2t', 5, '-', '-', 443],
  ].join('\t');

// The vendor, a line, the hits that it logs, and whether it logs a response time of 0.25 s.
const KNOWN: [string, Write, number | undefined, boolean][] = [
  ['nginx or Apache', combined, undefined, false],
  ['nginx or Apache', (r) => `tv.example:443 ${combined(r)}`, undefined, false],
  ['nginx', (r) => `${combined(r)} "-" ${r.cache} 0.250 ${r.epoch}.000`, 2, true],
  ['nginx', (r) => `${combined(r)} urt="0.100" rt=0.250 cs=${r.cache}`, 2, true],
  [
    'nginx',
    (r) => `${r.ip} ${r.cache} [${r.clf}] "${r.line}" ${r.status} 0.250 ${r.bytes}`,
    2,
    true,
  ],
  [
    'nginx',
    (r) => `${r.iso}\t${r.line}\t${r.status}\t${r.cache}\t${r.bytes}\t${r.agent}`,
    2,
    false,
  ],
  ['nginx', (r) => `${r.clf} ${r.method} ${r.path} ${r.status} ${r.bytes} ${r.cache}`, 2, false],
  [
    'nginx',
    (r) => `[${r.clf}] "${r.line}" ${r.status} u=ann.b cs=${r.cache} bytes=${r.bytes}`,
    2,
    false,
  ],
  ['Varnish', (r) => `${combined(r)} ${r.cache.toLowerCase()}`, 2, false],
  ['nginx or Apache', (r) => `${combined(r)} TCP_${r.cache}:HIER_NONE`, 2, false],
  [
    'Amazon S3',
    (r) =>
      `ab12 films [${r.clf}] ${r.ip} - 3E57 REST.${r.method}.OBJECT key "${r.line}" ${r.status} - ` +
      `${r.bytes || '-'} 9000000 250 12 "-" "${r.agent}" -`,
    undefined,
    true,
  ],
  ['AWS ALB', (r) => `h2 ${balancer(r)}`, undefined, true],
  ['AWS ELB', balancer, undefined, true],
  ['CloudFront real-time', realTime([]), 2, true],
  ['CloudFront real-time', realTime(['198.51.100.1']), 2, true],
  ['Envoy', envoy(''), undefined, true],
  ['Istio', envoy('via_upstream - "-" '), undefined, true],
  ['Istio', envoy('"-" "-" '), undefined, true],
  [
    'HAProxy',
    (r) =>
      `${r.ip}:${r.received} [${r.clf.slice(0, 20)}.000] in~ out/s1 0/0/1/3/250 ${r.status} ` +
      `${r.bytes} - - ---- 4/4/1/1/0 0/0 ${r.epoch % 2 ? `{${r.agent}} {|} ` : ''}"${r.line}"`,
    undefined,
    true,
  ],
  [
    'Bunny',
    (r) =>
      `${r.cache}|${r.status}|${r.epoch}000|${r.bytes}|7|${r.ip}|-|${r.url}|DE|${r.agent}|id|NL`,
    2,
    false,
  ],
  ...['https|TLSv1.3|NL|NH|"AS1 A, Inc."|-', 'http|NL|Holland|Delft|ZH|52.0116|4.3571|"AS1"'].map(
    (rest): (typeof KNOWN)[number] => [
      'KeyCDN',
      (r) =>
        `${r.epoch}.000|defr|${r.ip}|${r.status}|${r.bytes}|uid1|zid2|tv.example|${r.cache}|` +
        `"${r.line}"|[${r.clf}]|"-"|"${r.agent}"|${rest}`,
      2,
      false,
    ],
  ),
  [
    'Nginx Proxy Manager',
    (r) =>
      `[${r.clf}] ${r.cache} ${r.epoch % 2 ? '502, 200' : '-'} ${r.status} - ${r.method} https ` +
      `tv.example "${r.path}" [Client ${r.ip}] [Length ${r.bytes}] [Gzip -] "${r.agent}" "-"`,
    2,
    false,
  ],
  ...[(r: Logged) => `${r.epoch}.000`, (r: Logged) => r.iso, (r: Logged) => r.clf].map(
    (time): (typeof KNOWN)[number] => [
      'Squid or Traffic Server',
      (r) =>
        `${time(r)}    250 ${r.ip} TCP_${r.cache}/${r.status} ${r.bytes} ${r.method} ${r.url} - NONE/- -`,
      2,
      true,
    ],
  ),
];

it.each(KNOWN)('reads a log of %s (%#)', async (vendor, write, hits, isTimed) => {
  const { rows, summary, trace } = await readLog(written(write));
  expect(rows).toEqual(COUNTED);
  expect([summary.vendor, summary.loggedHits, summary.warnings]).toEqual([vendor, hits, []]);
  expect(trace.responseTimes?.[1]).toBe(isTimed ? 0.25 : undefined);
  expect(JSON.stringify(summary)).not.toMatch(/192\.0\.2|Player/);
  if (trace.viewers) expect([...trace.viewers]).toEqual([1, 2, 2, 1, 2]);
});

describe('logFormat', () => {
  const FORMATS: [string, Write, string][] = [
    [
      `log_format main escape=default '$remote_addr [$time_local] "$request" '
          '$status $request_length $body_bytes_sent $upstream_cache_status';`,
      (r) => `${r.ip} [${r.clf}] "${r.line}" ${r.status} ${r.received} ${r.bytes} ${r.cache}`,
      'end',
    ],
    [
      '$time_local $request $upstream_status $status $http_user_agent $bytes_sent $upstream_cache_status',
      (r) => `${r.clf} ${r.line} 502, 504 : 200 ${r.status} ${r.agent} ${r.bytes} ${r.cache}`,
      'end',
    ],
    [
      '${msec}\\t$request_method\\t$uri$is_args$args\\t$status\\t$bytes_sent\\t$upstream_cache_status',
      (r) => [`${r.epoch}.000`, r.method, r.path, r.status, r.bytes, r.cache].join('\t'),
      'end',
    ],
    [
      `'{"t":"$time_iso8601","r":"$request","s":$status,"n":$body_bytes_sent,"c":"$upstream_cache_status"}'`,
      (r) => JSON.stringify({ t: r.iso, r: r.line, s: r.status, n: r.bytes, c: r.cache }),
      'end',
    ],
    [
      String.raw`LogFormat "%h %l %u %t \"%r\" %>s %I %O \"%{User-Agent}i\" %{cache-status}e" mine`,
      (r) =>
        `${r.ip} - Ann B [${r.clf}] "${r.line}" ${r.status} ${r.received} ${r.bytes} "\\"x\\" y" ${r.cache}`,
      'start',
    ],
    [
      '%{end:%d/%b/%Y %T}t.%{end:msec_frac}t 100%% %m %U%q %s %B %{X-Cache}o',
      (r) =>
        `03/Mar/2026 ${r.iso.slice(11, 23)} 100% ${r.method} ${r.path} ${r.status} ${r.bytes} ${r.cache}`,
      'end',
    ],
    [
      `-F '%t %D "%r" %s %b %{Varnish:handling}x'`,
      (r) => `[${r.clf}] 250000 "${r.line}" ${r.status} ${r.bytes || '-'} ${r.cache.toLowerCase()}`,
      'start',
    ],
  ];

  it.each(FORMATS)('takes %s', async (logFormat, write, timeIs) => {
    const { rows, summary, trace } = await readLog(written(write), { logFormat });
    expect(rows).toEqual(COUNTED);
    expect([summary.loggedHits, summary.warnings, trace.timeIs]).toEqual([2, [], timeIs]);
  });

  it('uses the finer of two times', async () => {
    const log = written(
      (r) => `[${r.clf}] "${r.line}" ${r.status} ${r.bytes} ${r.epoch}.${r.received}`,
    );
    const logFormat = '[$time_local] "$request" $status $bytes_sent $msec';
    expect((await readLog(log, { logFormat })).trace.times[1]).toBe(1.017);
  });

  it.each([
    ['$remote_addr - - [$time_local] "$request" $bytes_sent $status', /line 1 .* field 5, status/],
    ['$remote_addr - - [$time_local] "$request" $status ', /columns.size.*logFormat has/],
    ['- - []', /single quotes/],
  ])('says what is wrong with %s', async (logFormat, message) => {
    await expect(readLog(written(combined), { logFormat })).rejects.toThrow(message);
  });

  it('never tries a line two ways', async () => {
    // With any backtracking, forty fields over this line would not end in the age of the universe.
    const fields = Array.from({ length: 40 }, (_, index) => `$f${index}`).join(',');
    const logFormat = `${fields}! $msec $uri $bytes_sent`;
    const good = `${'a,'.repeat(39)}a! 1772528400.000 /a 5\n`;
    const { summary } = await readLog(`${good}${good}${'1,'.repeat(50_000)}\n`, { logFormat });
    expect(summary).toMatchObject({ requests: 2, skippedBy: { malformed: 1 } });
  });
});

describe('a layout that is told from its values', () => {
  const lengthFirst = written((r) => `[${r.clf}] "${r.line}" ${r.status} ${r.received} ${r.bytes}`);

  it('takes the number that keeps to its URL for the size, and says that it is in doubt', async () => {
    const { rows, summary } = await readLog(lengthFirst);
    expect(rows).toEqual(COUNTED);
    expect(summary.warnings).toEqual([expect.stringMatching(/field 5 .* field 4 .* logFormat/)]);
    expect((await readLog(lengthFirst, { columns: 'size=5' })).summary.warnings).toEqual([]);
  });

  it('still reads a line with more or less before its time', async () => {
    const starts = ['', '"10.0.0.1, 10.0.0.2" ', '', '10.0.0.3, ', '', '', '', ''];
    const log = written((r) => starts[r.epoch % 8] + combined(r)).replace(
      /^.*?(?=\[.*09:00:06)/m,
      '',
    );
    expect((await readLog(log)).rows).toEqual(COUNTED);
  });

  it('reports the lines in which another field has taken the place of the size', async () => {
    const changed = written(
      (r) => combined(r).replace(/" (\d+) /, '" $1 1.250 '),
      NIGHT.slice(0, 2),
    );
    const { rows, summary } = await readLog(written(combined).repeat(50) + changed);
    expect(rows).toHaveLength(250);
    expect(summary.badLines).toMatchObject([{ line: 401 }, { line: 402 }]);
  });

  it('finds a range that the first lines do not show', async () => {
    const part = combined(request(9, 'GET', '/f.mp4', 206, 10, ''));
    const log = written((r) => `${combined(r)} "-"`).repeat(50) + `${part} "bytes=10-19"\n`;
    expect((await readLog(log)).rows.at(-1)).toEqual([9, '/f.mp4 bytes=10-19', 10]);
  });
});
