import { randomUUID } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const CHUNK_BYTES = 1 << 20;

/** Bytes that can be read in any order, for the formats whose index stands at their end. */
export class SeekableFile {
  private constructor(
    private readonly handle: FileHandle,
    readonly size: number,
  ) {}

  /** The file at `path`, or without one a temporary file that takes all of `content`. */
  static async open(content: AsyncIterable<Uint8Array>, path?: string): Promise<SeekableFile> {
    const name = path ?? join(tmpdir(), `reelsim-${randomUUID()}`);
    const handle = await open(name, path === undefined ? 'wx+' : 'r', 0o600);
    try {
      if (path === undefined) {
        // Without a name, it goes when it is closed, even if the process is killed.
        await unlink(name);
        for await (const chunk of content) await handle.appendFile(chunk);
      }
      return new SeekableFile(handle, (await handle.stat()).size);
    } catch (error) {
      await handle.close();
      throw error;
    }
  }

  get descriptor(): number {
    return this.handle.fd;
  }

  /** Fewer bytes at the end of the file. */
  async read(start: number, length: number): Promise<Buffer<ArrayBuffer>> {
    const buffer = Buffer.alloc(Math.max(0, Math.min(length, this.size - start)));
    await this.handle.read(buffer, 0, buffer.length, start);
    return buffer;
  }

  async *chunks(start = 0, end = this.size): AsyncGenerator<Uint8Array> {
    for (let at = start; at < Math.min(end, this.size); at += CHUNK_BYTES) {
      yield await this.read(at, Math.min(CHUNK_BYTES, end - at));
    }
  }

  close(): Promise<void> {
    return this.handle.close();
  }
}
