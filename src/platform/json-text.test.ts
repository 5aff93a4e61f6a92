import fc from 'fast-check';
import { expect, it } from 'vitest';
import { JsonText, stringify } from './json-text.js';

it('writes what JSON.stringify writes, wherever the texts stand', () => {
  const property = fc.property(fc.array(fc.tuple(fc.jsonValue(), fc.boolean())), (entries) => {
    const plain = { list: entries.map(([value]) => value) };
    const list = entries.map(([value, asText]) =>
      asText ? new JsonText(JSON.stringify(value)) : value,
    );
    expect(stringify({ list })).toBe(JSON.stringify(plain));
    expect(JSON.stringify({ list })).toBe(JSON.stringify(plain));
  });
  fc.assert(property, { seed: 1 });
});

it('refuses to repeat a text past its limit', () => {
  const text = new JsonText(`"${'x'.repeat(1e6)}"`);
  expect(() => stringify(Array(200).fill(text))).toThrow(/pass 128 MB/);
});
