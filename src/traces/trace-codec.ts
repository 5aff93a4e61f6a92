import { promisify } from 'node:util';
import { constants, deflateSync, inflate } from 'node:zlib';
import type { Trace } from '../engine/core/trace.js';

/**
 * The stored form of a trace. A column is cut into chunks of `chunkBytes`. In each, the first bytes
 * of all values come first, then the second bytes and so on (little-endian), which puts the nearly
 * constant high bytes together; the chunk is then deflated.
 */
export interface TraceLayout {
  readonly version: 1;
  readonly chunkBytes: number;
  readonly scalars: Record<string, unknown>;
  readonly columns: Record<string, { type: ColumnType; length: number }>;
}

export interface Chunk {
  readonly column: string;
  readonly index: number;
  readonly data: Uint8Array<ArrayBuffer>;
}

const COLUMN_TYPES = { Uint8Array, Int32Array, Uint32Array, Float32Array, Float64Array };
type ColumnType = keyof typeof COLUMN_TYPES;
type Column = InstanceType<(typeof COLUMN_TYPES)[ColumnType]>;

const CHUNK_BYTES = 1 << 20;

export function layoutOf(trace: Trace, chunkBytes = CHUNK_BYTES): TraceLayout {
  const layout: TraceLayout = { version: 1, chunkBytes, scalars: {}, columns: {} };
  for (const [name, value] of Object.entries(trace)) {
    if (ArrayBuffer.isView(value)) {
      const type = value.constructor.name as ColumnType;
      if (!(type in COLUMN_TYPES)) throw new Error(`cannot store ${name}, a ${type}`);
      layout.columns[name] = { type, length: (value as Column).length };
    } else {
      layout.scalars[name] = value;
    }
  }
  return layout;
}

export function* encodeChunks(
  trace: Trace,
  { columns, chunkBytes }: TraceLayout,
): Generator<Chunk> {
  for (const column of Object.keys(columns)) {
    const { bytes, width } = columnBytes(trace, column);
    for (let index = 0; index * chunkBytes < bytes.length; index++) {
      const plain = bytes.subarray(index * chunkBytes, (index + 1) * chunkBytes);
      const planes = toPlanes(plain, width);
      yield {
        column,
        index,
        data: new Uint8Array(deflateSync(planes, { level: constants.Z_BEST_SPEED })),
      };
    }
  }
}

/** Rebuilds a trace in shared memory, from its chunks in any order. */
export async function decodeChunks(
  layout: TraceLayout,
  chunks: AsyncIterable<Chunk> | Iterable<Chunk>,
): Promise<Trace> {
  const columns = Object.entries(layout.columns).map(([name, { type, length }]) => {
    const buffer = new SharedArrayBuffer(length * COLUMN_TYPES[type].BYTES_PER_ELEMENT);
    return [name, new COLUMN_TYPES[type](buffer as unknown as ArrayBuffer)];
  });
  const trace = { ...layout.scalars, ...Object.fromEntries(columns) } as Trace;
  let filled = 0;
  for await (const { column, index, data } of chunks) {
    const planes = await promisify(inflate)(data, { chunkSize: CHUNK_BYTES });
    const { bytes, width } = columnBytes(trace, column);
    const start = index * layout.chunkBytes;
    fromPlanes(planes, bytes.subarray(start, start + planes.length), width);
    filled += planes.length;
  }
  if (filled !== memoryBytes(layout)) throw new Error('a stored trace lacks some of its chunks');
  return trace;
}

/** The size of the trace once it is loaded. */
export function memoryBytes({ columns }: TraceLayout): number {
  return Object.values(columns).reduce(
    (total, { type, length }) => total + length * COLUMN_TYPES[type].BYTES_PER_ELEMENT,
    0,
  );
}

function columnBytes(trace: Trace, name: string): { bytes: Uint8Array; width: number } {
  const column = (trace as unknown as Record<string, Column>)[name];
  const bytes = new Uint8Array(column.buffer, column.byteOffset, column.byteLength);
  return { bytes, width: column.BYTES_PER_ELEMENT };
}

/** Both ways go a word of four bytes at a time, so a wider value takes one pass for each word. */
function toPlanes(plain: Uint8Array, width: number): Uint8Array {
  if (width === 1) return plain;
  const planes = new Uint8Array(plain.length);
  const [words, step, count] = [wordsOf(plain), width / 4, plain.length / width];
  for (let part = 0; part < step; part++) {
    for (let word = part, at = 4 * part * count; word < words.length; word += step, at++) {
      const value = words[word];
      planes[at] = value;
      planes[at + count] = value >> 8;
      planes[at + 2 * count] = value >> 16;
      planes[at + 3 * count] = value >> 24;
    }
  }
  return planes;
}

function fromPlanes(planes: Uint8Array, plain: Uint8Array, width: number): void {
  if (width === 1) return plain.set(planes);
  const [words, step, count] = [wordsOf(plain), width / 4, plain.length / width];
  for (let part = 0; part < step; part++) {
    for (let word = part, at = 4 * part * count; word < words.length; word += step, at++) {
      const low = planes[at] | (planes[at + count] << 8);
      words[word] = low | (planes[at + 2 * count] << 16) | (planes[at + 3 * count] << 24);
    }
  }
}

function wordsOf({ buffer, byteOffset, length }: Uint8Array): Int32Array {
  return new Int32Array(buffer, byteOffset, length / 4);
}
