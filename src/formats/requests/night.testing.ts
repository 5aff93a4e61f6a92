import { objectName } from '../../engine/core/trace.js';
import { read } from '../read.testing.js';

/** One request, with each value in the styles that logs write it in. */
export function request(
  second: number,
  method: string,
  path: string,
  status: number,
  bytes: number,
  cache: string,
) {
  const epoch = 1_772_528_400 + second;
  const iso = new Date(epoch * 1000).toISOString();
  return {
    ...{ epoch, iso, method, path, status, bytes, cache },
    clf: `03/Mar/2026:${iso.slice(11, 19)} +0000`,
    line: `${method} ${path} HTTP/1.1`,
    url: `https://tv.example${path}`,
    ip: `192.0.2.${1 + (second % 2)}`,
    received: 300 + 17 * second,
    agent: 'Player/2.0 (TV; 200 Series)',
  };
}

export type Logged = ReturnType<typeof request>;

/** Five requests that count, for three objects, two of them hits; and three that do not. */
export const NIGHT = [
  request(0, 'GET', '/a/1.ts', 200, 700_000, 'MISS'),
  request(1, 'GET', '/a/2.ts', 200, 810_000, 'MISS'),
  request(2, 'GET', '/gone.ts', 404, 153, 'MISS'),
  request(3, 'GET', '/a/1.ts', 200, 700_000, 'HIT'),
  request(4, 'HEAD', '/a/1.ts', 200, 0, 'HIT'),
  request(5, 'GET', '/old', 302, 145, 'MISS'),
  request(6, 'GET', '/b.m3u8', 200, 900, 'MISS'),
  request(7, 'GET', '/a/2.ts', 200, 810_000, 'HIT'),
];

export const COUNTED = [
  [0, '/a/1.ts', 700_000],
  [1, '/a/2.ts', 810_000],
  [3, '/a/1.ts', 700_000],
  [6, '/b.m3u8', 900],
  [7, '/a/2.ts', 810_000],
];

export const combined = (r: Logged) =>
  `${r.ip} - - [${r.clf}] "${r.line}" ${r.status} ${r.bytes} "-" "${r.agent}"`;

export function written(write: (row: Logged) => string | object, rows = NIGHT): string {
  const texts = rows.map(write).map((row) => (typeof row === 'string' ? row : JSON.stringify(row)));
  return `${texts.join('\n')}\n`;
}

/** Reads a log, and gives its rows with any site taken off their names. */
export async function readLog(text: string, options: object = {}) {
  const { trace, summary, format } = await read('requests', text, options, { cuts: [4093] });
  const rows = Array.from(trace.objects, (object, row) => [
    trace.times[row],
    objectName(trace, object).replace('https://tv.example', ''),
    trace.sizes[row],
  ]);
  return { trace, summary, format, rows };
}
