import { PassThrough, type Readable } from 'node:stream';
import busboy from 'busboy';
import type { Request } from 'express';
import { InputError } from '../engine/core/input-error.js';

/** How long a refused sender may go on, so that it reads our answer before we hang up. */
const LINGER_MS = 5000;

export interface UploadedFile {
  /** Ends only once the whole request has arrived and was found sound. */
  readonly content: Readable;
  /** The size that the sender announced, or 0. */
  readonly announcedBytes: number;
  /** Aborted, with an InputError, if the upload is cut off or malformed. */
  readonly signal: AbortSignal;
}

/** Hands `use` the file of a request, whether it is the raw body or the one part of a form. */
export async function withUploadedFile<T>(
  request: Request,
  stallSeconds: number,
  use: (file: UploadedFile) => Promise<T>,
): Promise<T> {
  const failure = new AbortController();
  const fail = (message: string): void => failure.abort(InputError.at('file', message));
  const content = new PassThrough();
  request.on('error', () => fail('the upload was cut off'));
  if (request.readableAborted) fail('the upload was cut off');
  request.setTimeout(stallSeconds * 1000, () => {
    // While we are not reading, as when the upload waits its turn, the silence is our own.
    if (request.isPaused()) request.socket.setTimeout(stallSeconds * 1000);
    else fail(`nothing arrived for ${stallSeconds} s, which REELSIM_UPLOAD_TIMEOUT sets`);
  });
  request.on('end', () => request.socket.setTimeout(0));

  if (request.is('multipart')) pipeForm(request, content, fail);
  else request.pipe(content);
  try {
    const announcedBytes = Number(request.get('Content-Length') ?? 0);
    return await use({ content, announcedBytes, signal: failure.signal });
  } finally {
    request.unpipe().resume();
    setTimeout(() => request.complete || request.destroy(), LINGER_MS).unref();
  }
}

function pipeForm(request: Request, content: PassThrough, fail: (message: string) => void): void {
  const malformed = (error: Error): void => fail(`the form is malformed: ${error.message}`);
  try {
    const form = busboy({ headers: request.headers, limits: { files: 1 } })
      .on('file', (_, file) => file.on('error', malformed).pipe(content, { end: false }))
      .on('field', (name) => fail(`the form may hold only the file; put "${name}" in the query`))
      .on('filesLimit', () => fail('the form may hold only one file'))
      .on('error', malformed)
      .on('close', () => content.end());
    request.pipe(form);
  } catch (error) {
    malformed(error as Error);
  }
}
