import { expect, it } from 'vitest';
import { globMatcher } from './glob.js';

it.each([
  ['/live/**/index.m3u8', '/live/ch1/720p/index.m3u8', true],
  ['/live/**/index.m3u8', '/live/index.m3u8', true],
  ['/live/**/index.m3u8', '/live/ch1/myindex.m3u8', false],
  ['/live/**/index.m3u8', '/vod/live/a/index.m3u8', false],
  ['/live/*/index.m3u8', '/live/ch1/720p/index.m3u8', false],
  ['/live/**', 'live/a/b.ts', true],
  ['/live/**.ts', '/live/a/b.ts', true],
  ['*.m3u8', '/a/b/c.m3u8', true],
  ['*.m3u8', '/a/b.m3u8/c', false],
  ['seg_?.ts', '/a/seg_1.ts', true],
  ['/a?b', '/a/b', false],
  ['/a.(b)+', '/a.(b)+', true],
  ['/a.b', '/axb', false],
])('%s on %s is %s', (pattern, path, matches) => {
  expect(globMatcher(pattern)(path)).toBe(matches);
});

it('answers for a pattern on which a regular expression would never end', () => {
  expect(globMatcher(`${'*a'.repeat(90)}b*`)('a'.repeat(2000))).toBe(false);
});
