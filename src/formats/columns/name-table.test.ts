import { expect, it } from 'vitest';
import { Random } from '../../engine/core/random.js';
import { Span } from '../bytes/span.js';
import { ColumnBuilder } from './column-builder.js';
import { nameReader, NameTable } from './name-table.js';

const random = new Random(7);
/** Of every length from none to more than a batch holds. */
const names = Array.from({ length: 20_000 }, (_, row) =>
  row % 5000 === 77 ? 'long'.repeat(9000) : `${random.below(3000)}`.repeat(random.below(6)),
);
const firstMet = [...new Set(names)];
const numberOf = new Map(firstMet.map((name, number) => [name, number]));

function expectAsAMap(table: NameTable, column: ColumnBuilder) {
  expect([...column.finish()]).toEqual(names.map((name) => numberOf.get(name)));
  const nameOf = nameReader(table.finish());
  expect(Array.from({ length: table.count }, (_, at) => `${nameOf(at)}`)).toEqual(firstMet);
}

it.each([undefined, 4, 50])('numbers names as a Map would, in a batch of %s words', (words) => {
  const table = new NameTable(words ? new Int32Array(words) : undefined);
  const column = new ColumnBuilder();
  for (const name of names) table.enqueue(Span.of(name), column);
  table.flush(column);
  expectAsAMap(table, column);
});

it('numbers the names that waited in another table', () => {
  const [other, table] = [new NameTable(new Int32Array(1 << 18)), new NameTable()];
  const column = new ColumnBuilder();
  for (const name of names) other.enqueue(Span.of(name), column);
  expect(column.length).toBe(0);
  table.numberAll(other.waiting, column);
  expectAsAMap(table, column);
});
