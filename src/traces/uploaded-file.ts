import { PassThrough, type Readable } from 'node:stream';
import type { Request } from 'express';
import { InputError } from '../engine/core/input-error.js';

/** How long a refused sender may go on, so that it reads our answer before we hang up. */
const LINGER_MS = 5000;

export interface UploadedFile {
  /** Ends only once the whole request has arrived. */
  readonly content: Readable;
  /** The content type, where the content is a form of files. */
  readonly formType?: string;
  /** The size that the sender announced, or 0. */
  readonly announcedBytes: number;
  /** Aborted, with an InputError, if the upload is cut off or stalls. */
  readonly signal: AbortSignal;
}

/** Hands `use` the body of a request: one file, or a form of them. */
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

  request.pipe(content);
  try {
    const announcedBytes = Number(request.get('Content-Length') ?? 0);
    const formType = request.is('multipart') ? request.get('Content-Type') : undefined;
    return await use({ content, formType, announcedBytes, signal: failure.signal });
  } finally {
    request.unpipe().resume();
    setTimeout(() => request.complete || request.destroy(), LINGER_MS).unref();
  }
}
