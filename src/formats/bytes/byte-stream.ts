/** Chunks with look-ahead. What it hands out is valid until it is next asked for more. */
export class ByteStream implements AsyncIterable<Uint8Array> {
  private readonly chunks: AsyncIterator<Uint8Array>;
  private ahead: Uint8Array = new Uint8Array();
  private waiting = false;
  private closed = false;

  constructor(source: AsyncIterable<Uint8Array>) {
    this.chunks = source[Symbol.asyncIterator]();
  }

  /** The next `count` bytes, or fewer at the end, which stay in the stream. */
  async peek(count: number): Promise<Uint8Array> {
    if (this.ahead.length === 0 && count > 0) this.ahead = (await this.pull()) ?? this.ahead;
    if (this.ahead.length < count) {
      // Copies, since the source may write its next chunk over the last.
      const parts: Uint8Array[] = [Buffer.from(this.ahead)];
      for (let length = this.ahead.length; length < count;) {
        const chunk = await this.pull();
        if (!chunk) break;
        length += chunk.length;
        parts.push(length < count ? Buffer.from(chunk) : chunk);
      }
      this.ahead = Buffer.concat(parts);
    }
    return this.ahead.subarray(0, count);
  }

  async take(count: number): Promise<Uint8Array> {
    const bytes = await this.peek(count);
    this.ahead = this.ahead.subarray(bytes.length);
    return bytes;
  }

  /** Whatever comes next, up to `count` bytes, without a copy. Empty only at the end. */
  async takeUpTo(count: number): Promise<Uint8Array> {
    await this.peek(1);
    return this.take(Math.min(count, this.ahead.length));
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    let chunk: Uint8Array | undefined = await this.take(this.ahead.length);
    for (; chunk; chunk = await this.pull()) yield chunk;
  }

  /** Tells the source that no more is wanted, without waiting on one that has stalled. */
  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    const closing = Promise.resolve(this.chunks.return?.()).catch(() => undefined);
    if (!this.waiting) await closing;
  }

  private async pull(): Promise<Uint8Array | undefined> {
    if (this.closed) return undefined;
    this.waiting = true;
    const next = await this.chunks.next();
    this.waiting = false;
    if (!next.done) return next.value;
    this.closed = true;
    return undefined;
  }
}

/** The same chunks, which a reader cannot close: what it leaves of them must still be passed over. */
export function keptOpen(chunks: AsyncGenerator<Uint8Array>): AsyncIterable<Uint8Array> {
  return { [Symbol.asyncIterator]: () => ({ next: () => chunks.next() }) };
}

export async function passOver(chunks: AsyncIterable<Uint8Array>): Promise<void> {
  const rest = chunks[Symbol.asyncIterator]();
  while (!(await rest.next()).done);
}
