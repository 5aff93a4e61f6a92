import { createHash, randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { access, constants } from 'node:fs/promises';
import { InputError } from '../../engine/core/input-error.js';
import { SeekableFile } from '../../formats/bytes/seekable.js';
import { type ListedFile, listFiles, unreadable } from '../../formats/list-files.js';
import { fileChunks } from '../../formats/file-chunks.js';

const CHUNK_BYTES = 1 << 20;

/** Bytes that can be read twice: for the digest, and for the upload. */
interface Part {
  readonly bytes: number;
  chunks(): AsyncIterable<Uint8Array> | Uint8Array[];
}

/** What is sent for one trace: a file as it is, or several as a multipart form. */
export class UploadBody {
  private readonly files: (Part & { readonly name?: string })[] = [];
  private readonly spools: SeekableFile[] = [];
  private readonly boundary = randomUUID();

  static async of(paths: readonly string[]): Promise<UploadBody> {
    const body = new UploadBody();
    for (const file of await listFiles(paths)) {
      body.files.push({ name: file.name, ...(await body.partFor(file)) });
    }
    if (body.bytes === 0) throw InputError.at(paths[0], 'the file is empty');
    return body;
  }

  get contentType(): string | undefined {
    return this.isForm ? `multipart/form-data; boundary=${this.boundary}` : undefined;
  }

  get bytes(): number {
    return this.parts().reduce((total, { bytes }) => total + bytes, 0);
  }

  async *chunks(): AsyncGenerator<Uint8Array> {
    for (const part of this.parts()) yield* part.chunks();
  }

  /** Of `prefix` and the files' content, in hexadecimal. */
  async digest(prefix: string): Promise<string> {
    const hash = createHash('sha256').update(prefix);
    for (const file of this.files) {
      if (this.isForm) hash.update(`${file.bytes}:`);
      for await (const chunk of file.chunks()) hash.update(chunk);
    }
    return hash.digest('hex');
  }

  async close(): Promise<void> {
    for (const spool of this.spools) await spool.close();
  }

  private get isForm(): boolean {
    return this.files[0].name !== undefined;
  }

  private parts(): Part[] {
    if (!this.isForm) return this.files;
    const framed = this.files.flatMap((file) => {
      const name = (file.name ?? '').replace(/["\\\p{Cc}]/gu, '_');
      const header = `Content-Disposition: form-data; name="file"; filename="${name}"`;
      return [textPart(`--${this.boundary}\r\n${header}\r\n\r\n`), file, textPart('\r\n')];
    });
    return [...framed, textPart(`--${this.boundary}--\r\n`)];
  }

  private async partFor(file: ListedFile): Promise<Part> {
    const { path, size } = file;
    if (size === undefined) {
      // A pipe can be read only once.
      const spool = await SeekableFile.open(fileChunks(file));
      this.spools.push(spool);
      return { bytes: spool.size, chunks: () => spool.chunks() };
    }
    await access(path, constants.R_OK).catch(unreadable(path));
    return { bytes: size, chunks: () => (size === 0 ? [] : firstBytes(path, size)) };
  }
}

function textPart(text: string): Part {
  const bytes = Buffer.from(text);
  return { bytes: bytes.length, chunks: () => [bytes] };
}

/** A live log grows, so the upload stops where the digest did. One that is rotated shrinks. */
async function* firstBytes(path: string, bytes: number): AsyncGenerator<Uint8Array> {
  const stream = createReadStream(path, { end: bytes - 1, highWaterMark: CHUNK_BYTES });
  yield* stream;
  if (stream.bytesRead < bytes) throw InputError.at(path, 'the file shrank while it was read');
}
