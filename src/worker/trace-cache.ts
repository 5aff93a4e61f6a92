import { Injectable } from '@nestjs/common';
import type { JsonObject } from '../engine/core/json.js';
import { withSource } from '../engine/core/trace-source.js';
import type { Trace } from '../engine/core/trace.js';
import { Database } from '../platform/database/database.js';
import { Settings } from '../platform/settings.js';
import { decodeChunks, memoryBytes, type Chunk, type TraceLayout } from '../traces/trace-codec.js';

const CHUNKS_A_QUERY = 4;

interface Entry {
  readonly trace: Promise<Trace>;
  bytes: number;
}

/**
 * The traces that this process used last, loaded once into memory that all its threads share. The
 * latest stays even if it alone is over the limit, or a sweep would load it for every batch.
 */
@Injectable()
export class TraceCache {
  /** From the least recently used to the most. */
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
  ) {}

  get(id: string): Promise<Trace> {
    const entry = this.entries.get(id) ?? { trace: this.load(id), bytes: 0 };
    this.entries.delete(id);
    this.entries.set(id, entry);
    return entry.trace;
  }

  private async load(id: string): Promise<Trace> {
    try {
      const row = await this.database.trace.findUniqueOrThrow({
        where: { id },
        select: { layout: true, name: true, format: true, summary: true },
      });
      const layout = row.layout as unknown as TraceLayout;
      this.makeRoom(id, memoryBytes(layout));
      const trace = await decodeChunks(layout, this.chunksOf(id));
      return withSource(trace, { ...row, summary: row.summary as JsonObject });
    } catch (error) {
      this.entries.delete(id);
      throw error;
    }
  }

  private makeRoom(id: string, bytes: number): void {
    const entry = this.entries.get(id);
    if (entry) entry.bytes = bytes;
    let total = [...this.entries.values()].reduce((sum, other) => sum + other.bytes, 0);
    for (const [otherId, other] of this.entries) {
      if (total <= this.settings.traceCacheBytes) return;
      if (otherId !== id && this.entries.delete(otherId)) total -= other.bytes;
    }
  }

  /** Postgres reads the next chunks while the last are being decoded. */
  private async *chunksOf(id: string): AsyncGenerator<Chunk> {
    let chunks = await this.chunksAfter(id, { column: '', index: 0 });
    while (chunks.length > 0) {
      const next = this.chunksAfter(id, chunks[chunks.length - 1]);
      // A failure shows where it is awaited, and must not count as unhandled until then.
      next.catch(() => undefined);
      yield* chunks;
      chunks = await next;
    }
  }

  private async chunksAfter(id: string, last: Omit<Chunk, 'data'>): Promise<Chunk[]> {
    return this.database.$queryRaw<Chunk[]>`
      SELECT "column", index, data FROM "TraceChunk"
      WHERE "traceId" = ${id}::uuid AND ("column", index) > (${last.column}, ${last.index})
      ORDER BY "column", index LIMIT ${CHUNKS_A_QUERY}`;
  }
}
