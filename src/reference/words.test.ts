import { expect, it } from 'vitest';
import { inWords } from './words.js';

it.each([
  ['byteHitRatio', 'Byte hit ratio'],
  ['p95StartupDelay', 'P95 start-up delay'],
  ['edge.ramSize', 'Edge RAM size'],
  ['layout.name', 'Layout'],
  ['prices.perStoredTB', 'Prices per stored TB'],
  ['meanQoE', 'Mean QoE'],
  ['videos.0.rate', 'Videos 0 rate'],
  ['constructor', 'Constructor'],
])('writes %s as %s', (name, words) => {
  expect(inWords(name)).toBe(words);
});
