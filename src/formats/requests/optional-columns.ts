import { ColumnBuilder } from '../columns/column-builder.js';
import { PackedColumn } from '../columns/packed-column.js';
import { TextColumn } from '../columns/text-column.js';
import { ViewerColumn } from './viewer-column.js';

type Taken<Stores extends Record<string, { take(rows: number): unknown }>> = {
  [Name in keyof Stores]: ReturnType<Stores[Name]['take']>;
};

export interface OptionalPart {
  readonly numbers: Taken<OptionalColumns['numbers']>;
  readonly texts: Taken<OptionalColumns['texts']>;
}

/** The columns that only some logs have, while they are being filled. */
export class OptionalColumns {
  readonly numbers = {
    durations: new ColumnBuilder(),
    bitRates: new ColumnBuilder(),
    cacheStatuses: new PackedColumn<Uint8Array>(Uint8Array),
    responseTimes: new PackedColumn<Float32Array>(Float32Array),
    objectSizes: new ColumnBuilder(),
    maxAges: new ColumnBuilder(),
    viewers: new ViewerColumn(),
  };

  readonly texts = {
    qualities: new TextColumn(),
    edges: new TextColumn(),
  };

  /** The columns that have any value. They then start again, in the same memory. */
  take(rows: number): OptionalPart {
    const takeAll = (stores: Record<string, { take(rows: number): unknown }>): unknown =>
      Object.fromEntries(Object.entries(stores).map(([name, store]) => [name, store.take(rows)]));
    return { numbers: takeAll(this.numbers), texts: takeAll(this.texts) } as OptionalPart;
  }

  /** Adds the rows of a part, from row `at` on. */
  append({ numbers, texts }: OptionalPart, at: number): void {
    for (const [name, store] of Object.entries(this.numbers)) {
      const values = numbers[name as keyof typeof numbers];
      if (values?.some((value: number) => value !== 0)) store.putAll(at, values);
    }
    for (const [name, store] of Object.entries(this.texts)) {
      const values = texts[name as keyof typeof texts];
      if (values) store.append(values, at);
    }
  }
}
