import { parseInput } from '../engine/schema/validation.js';
import { objectName, type TraceKind, type TraceOf } from '../engine/core/trace.js';
import { DEFAULT_LIMITS, type ReadLimits } from './limits.js';
import { readerOptionsSchema } from './options.js';
import { type ParsedTrace, readTrace } from './read-trace.js';

export type Content = string | Uint8Array;

interface How {
  /** The lengths of the chunks, taken in turn. */
  readonly cuts?: readonly number[];
  readonly limits?: Partial<ReadLimits>;
}

/** Spoils its one buffer after each chunk, so that a reader which kept a chunk would show it. */
export async function* chunksOf(content: Content, cuts: readonly number[] = [Infinity]) {
  const bytes = Buffer.from(content);
  const buffer = Buffer.alloc(bytes.length);
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const length = bytes.copy(buffer, 0, at, Math.min(bytes.length, at + cuts[turn % cuts.length]));
    yield buffer.subarray(0, length);
    buffer.fill('?', 0, length);
    at += length;
  }
}

export async function read<Kind extends TraceKind>(
  kind: Kind,
  content: Content,
  options: object = {},
  { cuts, limits }: How = {},
) {
  const parsed = await readTrace(
    chunksOf(content, cuts),
    kind,
    parseInput(readerOptionsSchema, options),
    {
      ...DEFAULT_LIMITS,
      ...limits,
    },
  );
  return parsed as ParsedTrace & { trace: TraceOf<Kind> };
}

export type Request = [time: number, name: string, size: number];

export function requestsOf(trace: TraceOf<'requests'>): Request[] {
  return Array.from(trace.objects, (object, row) => [
    trace.times[row],
    objectName(trace, object),
    trace.sizes[row],
  ]);
}

export async function readRequests(content: Content, options: object = {}, how: How = {}) {
  return requestsOf((await read('requests', content, options, how)).trace);
}

export function oracleRecords(rows: readonly [time: number, id: bigint, size: number][]): Buffer {
  const bytes = Buffer.alloc(24 * rows.length, 0xff);
  rows.forEach(([time, id, size], row) => {
    bytes.writeUInt32LE(time, 24 * row);
    bytes.writeBigUInt64LE(id, 24 * row + 4);
    bytes.writeUInt32LE(size, 24 * row + 12);
  });
  return bytes;
}
