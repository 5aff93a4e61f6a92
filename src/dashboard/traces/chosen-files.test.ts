import { expect, it } from 'vitest';
import { nameOf } from './chosen-files.js';

it.each([
  [[], ''],
  [['access.log.gz'], 'access.log.gz'],
  [['paris/01.gz', 'paris/more/02.gz'], 'paris'],
  [['access.log', 'access.log.1', 'access.log.2.gz'], 'access.log'],
  [['edge-09.gz', 'edge-01.gz'], 'edge'],
  [['a.log', 'b.log'], 'a.log'],
])('calls %j %j', (paths, name) => {
  expect(nameOf(paths.map((path) => ({ path })))).toBe(name);
});
