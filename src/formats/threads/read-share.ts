import { Unpacker } from '../bytes/unpack.js';
import { fileChunks } from '../file-chunks.js';
import { FileSeries, type SeriesPart } from '../file-series.js';
import type { ReadLimits } from '../limits.js';
import type { ReaderOptions } from '../options.js';
import { RequestLog } from '../requests/request-log.js';
import type { TimeOrigin } from '../text/times.js';
import type { Stretch } from './shares.js';

export interface ShareTask {
  readonly stretches: readonly Stretch[];
  readonly options: ReaderOptions;
  readonly limits: ReadLimits;
  readonly origin: TimeOrigin;
}

export interface ReadShare extends SeriesPart {
  readonly unpackedBytes: number;
}

/**
 * Reads a later share of a log. Where that starts inside a file, the file's head is read first and
 * then forgotten, so that the rest is understood just as if all the lines before it had been read.
 * It fails where that may not hold.
 */
export async function readShare({
  stretches,
  options,
  limits,
  origin,
}: ShareTask): Promise<ReadShare> {
  const series = new FileSeries('requests', options, limits);
  series.earlier = new RequestLog(series, { ...origin });
  const unpacker = new Unpacker(limits);
  const checkCut = (): void => {
    if (!series.isAtCleanCut) throw new Error('the file cannot be read in parts');
  };

  async function* chunksOf(stretch: Stretch): AsyncGenerator<Uint8Array> {
    if (stretch.headEnd) {
      yield* fileChunks(stretch, 0, stretch.headEnd);
      checkCut();
      series.take();
    }
    yield* fileChunks(stretch, stretch.start, stretch.end);
    if (stretch.end) checkCut();
  }

  for (const stretch of stretches) {
    const path = stretch.start > 0 || stretch.end ? undefined : stretch.path;
    const source = { name: stretch.name, path, chunks: chunksOf(stretch) };
    for await (const file of unpacker.plainFiles(source)) await series.add(file);
  }
  return { ...series.take(), unpackedBytes: unpacker.unpackedBytes };
}
