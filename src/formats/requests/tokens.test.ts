import { describe, expect, it } from 'vitest';
import { mixBits, Random } from '../../engine/core/random.js';
import { findTokens } from '../../engine/workload/find-tokens.js';
import { withoutTokens } from '../../engine/workload/object-names.js';
import { readLog } from './night.testing.js';

const hex = (seed: number) =>
  [1, 2, 3].map((word) => (mixBits(seed * 7 + word) >>> 0).toString(16).padStart(8, '0')).join('');

interface Ask {
  readonly title: number;
  readonly segment: number;
  /** One for each request, but a retry has that of the request before it. */
  readonly signature: string;
  /** One for each viewing. */
  readonly session: string;
}

/** Viewings of 12 segments, with a retry after one request in five. */
function logOf(url: (ask: Ask) => string, { titles = 6, isOneSize = false } = {}): string {
  const random = new Random(1);
  const rows = ['time,url,bytes'];
  for (let viewing = 0; viewing < 50; viewing++) {
    const title = random.below(titles);
    for (let segment = 0; segment < 12; segment++) {
      const name = url({ title, segment, signature: hex(rows.length), session: hex(-viewing - 1) });
      const size = isOneSize
        ? 500_000
        : 300_000 + ((mixBits(100 * title + segment) >>> 0) % 400_000);
      do rows.push(`${rows.length},${name},${size}`);
      while (random.below(5) === 0);
    }
  }
  return `${rows.join('\n')}\n`;
}

const SIGNED: [(ask: Ask) => string, string[], number[]][] = [
  [(a) => `/s?t=${a.title}&n=${a.segment}&token=${a.signature}`, ['token'], []],
  [
    (a) =>
      `/s?st=${a.signature}&id=${hex(a.title)}&n=${a.segment}&e=17725${parseInt(a.signature.slice(0, 6), 16) % 1e4}00`,
    ['st', 'e'],
    [],
  ],
  [(a) => `/v/exp=1~hmac=${a.session}/${a.title}/${a.segment}.ts`, [], [2]],
  [
    (a) => `https://tv.example/${a.signature}/t${a.title}/${a.segment}.ts?sessionId=${a.session}`,
    ['sessionId'],
    [1],
  ],
];

describe.each([false, true])('with segments of one size: %s', (isOneSize) => {
  it.each(SIGNED)(
    'finds a token, and drops it alike while reading and after (%#)',
    async (url, dropParams, dropPath) => {
      const log = logOf(url, { isOneSize });
      const { trace, summary } = await readLog(log);
      const tokens = { dropParams, dropPath };
      expect([summary.tokens, findTokens(trace)]).toEqual([tokens, tokens]);
      expect(String(summary.warnings)).toMatch(
        dropPath.length > 0 ? `dropPath ${dropPath}` : `dropParams ${dropParams}`,
      );
      const dropped = await readLog(log, tokens);
      expect([dropped.trace.objectCount, dropped.summary.warnings]).toEqual([72, []]);
      expect(withoutTokens(trace, tokens)).toEqual(dropped.trace);
    },
  );

  it.each<(ask: Ask) => string>([
    (a) => `/v/${hex(a.title)}/${a.segment}.ts`,
    (a) => `/v/${hex(100 * a.title + a.segment)}/media.ts`,
    (a) => `/get?id=${hex(a.title)}&n=${a.segment}`,
    (a) => `/live/${a.title}.ts?start=${1_772_528_400 + 6 * a.segment}`,
  ])('takes no id for a token, even where few are asked for twice (%#)', async (url) => {
    for (const titles of [6, 500]) {
      expect((await readLog(logOf(url, { titles, isOneSize }))).summary.tokens).toBeUndefined();
    }
  });
});

it('finds a session in the path by the sizes, and warns even where names are dropped', async () => {
  const log = logOf((a) => `/${hex(a.title)}/${a.session}/${a.segment}.ts`);
  expect((await readLog(log, { dropNames: true })).summary.warnings).toEqual([
    expect.stringContaining('dropPath 2'),
  ]);
});

it.each([
  [{ dropParams: 'a,c' }, '/x/y/z.ts?ab=2 bytes=0-4'],
  [{ keepParams: ['c', 'a'] }, '/x/y/z.ts?a=1&c bytes=0-4'],
  [{ dropParams: 'a,ab,c', dropPath: 1 }, '/y/z.ts bytes=0-4'],
  [{ dropPath: '2,3' }, '/x/z.ts?a=1&ab=2&c bytes=0-4'],
])('makes a name under %j', async (options, name) => {
  const log = 'time,url,query,size,range\n1,/x/y/z.ts,a=1&ab=2&c,5,0-4\n';
  expect((await readLog(log, options)).rows).toEqual([[0, name, 5]]);
});

it('numbers files afresh once their tokens are gone', async () => {
  const log = 'time,url,size,range\n1,/f?k=1,5,0-4\n2,/g,5,\n3,/f?k=2,5,5-9\n4,/f?k=3,5,0-4\n';
  const tokens = { dropParams: ['k'] };
  const trace = withoutTokens((await readLog(log)).trace, tokens);
  expect([[...trace.objects], [...(trace.files ?? [])]]).toEqual([
    [0, 1, 2, 0],
    [0, 1, 0, 0],
  ]);
  expect(trace).toEqual((await readLog(log, tokens)).trace);
});
