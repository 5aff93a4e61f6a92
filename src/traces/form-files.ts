import { on } from 'node:events';
import type { Readable } from 'node:stream';
import busboy from 'busboy';
import { InputError } from '../engine/core/input-error.js';
import { keptOpen, passOver } from '../formats/bytes/byte-stream.js';
import type { SourceFile } from '../formats/bytes/unpack.js';
import { pastLimit, type ReadLimits } from '../formats/limits.js';

/** The files of a multipart form, each as it arrives. */
export async function* formFiles(
  body: Readable,
  contentType: string,
  limits: ReadLimits,
): AsyncGenerator<SourceFile> {
  try {
    const headers = { 'content-type': contentType };
    const form = busboy({ headers, preservePath: true, defParamCharset: 'utf8' })
      .on('field', (name) => {
        form.destroy(
          InputError.at('file', `the form may hold only files; put "${name}" in the query`),
        );
      })
      // Small files fill no buffer of their own, so the form is held while one waits its turn.
      .on('file', (_, file) => {
        file.on('error', () => undefined);
        form.cork();
      })
      .on('error', () => undefined);
    let bytes = 0;
    body.on('data', ({ length }: Buffer) => {
      if ((bytes += length) > limits.uploadBytes) form.destroy(pastLimit(limits, 'uploadBytes'));
    });
    body.pipe(form);
    for await (const event of on(form, 'file', { close: ['close'] })) {
      const [, file, { filename }] = event as [string, Readable, busboy.FileInfo];
      form.uncork();
      const chunks = keptOpen(chunksOf(file));
      yield { name: filename, chunks };
      await passOver(chunks);
    }
  } catch (error) {
    throw refusal(error as Error);
  }
}

async function* chunksOf(file: Readable): AsyncGenerator<Uint8Array> {
  try {
    yield* file;
  } catch (error) {
    throw refusal(error as Error);
  }
}

function refusal(error: Error): InputError {
  if (error instanceof InputError) return error;
  return InputError.at('file', `the form is malformed: ${error.message}`);
}
