import { expect, it } from 'vitest';
import { bitRate, bytes, seconds } from './quantity.js';
import { parseInput } from '../schema/validation.js';

it.each([
  [bytes, '4.5GB', 4.5e9],
  [bytes, '1.65GB', 1.65e9],
  [bytes, '16MiB', 16 * 2 ** 20],
  [bytes, ' 2 KB ', 2000],
  [bytes, '1e3kB', 1e6],
  [bytes, '1024', 1024],
  [bytes, '10 gb', 1e10],
  [bytes, '2tib', 2 ** 41],
  [bytes, '1,000,000 bytes', 1e6],
  [seconds, '2 Hours', 7200],
  [seconds, '10m', 600],
  [bitRate, '5 mbps', 5e6],
  [bitRate, '5 MBps', 40e6],
  [bitRate, '10G', 1e10],
  [bitRate, '1 gbit/s', 1e9],
  [seconds, '18ms', 0.018],
  [seconds, '1.5 h', 5400],
  [bitRate, '150Mbit/s', 150e6],
  [bitRate, '2 Mbps', 2e6],
  [bitRate, '48kB/s', 384_000],
])('reads case %#, %2$s', (quantity, text, value) => {
  expect(parseInput(quantity(), text)).toBe(value);
});

it.each([
  ['10Mbit/s', /^size: expected a size.*is a rate/],
  ['10Gb', /could be 10GB or 10Gbit/],
  ['10g', /could be 10GB or 10GiB/],
  ['10 parsecs', /no unit that we know/],
  ['1,5TB', /has a comma; write 1.5TB$/],
  ['1,500 GB', /has a comma; write 1500 GB or 1.500 GB$/],
  ['1e999', /at most/],
  [-5, /above zero/],
  [0, /above zero/],
  [null, /expected a size/],
])('refuses %s as a size', (written, message) => {
  expect(() => parseInput(bytes(), written, 'size')).toThrow(message);
});
