import { expect, it } from 'vitest';
import { cronInWords } from './timing.js';

it.each([
  ['0 6 * * *', 'Every day at 06:00'],
  ['5 * * * *', 'Every hour at :05'],
  ['30 22 * * 7', 'Every Sunday at 22:30'],
  ['0 * * * 1', '0 * * * 1'],
  ['0 0 6 * * *', '0 0 6 * * *'],
  ['0 6 1 * *', '0 6 1 * *'],
])('words %s as %s', (cron, words) => {
  expect(cronInWords(cron)).toBe(words);
});
