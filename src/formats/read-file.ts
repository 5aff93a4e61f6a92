import { availableParallelism } from 'node:os';
import type { TraceKind } from '../engine/core/trace.js';
import { Unpacker } from './bytes/unpack.js';
import { fileChunks } from './file-chunks.js';
import { FileSeries } from './file-series.js';
import { pastLimit, type ReadLimits } from './limits.js';
import { listFiles } from './list-files.js';
import type { ReaderOptions } from './options.js';
import { type ParsedTrace, readSeries } from './read-trace.js';
import type { startHelper } from './threads/helper.js';
import { SharedReading } from './threads/shared-reading.js';
import { divide } from './threads/shares.js';

/** Each thread holds its own names until they are merged, so more would mostly cost memory. */
const MAX_THREADS = 4;
/** A second thread starts to save time on a log of about twice this. */
const LEAST_SHARE_BYTES = 100e6;

interface Sharing {
  /** The most threads that may read a large log. */
  readonly threads?: number;
  readonly leastBytes?: number;
  readonly start?: typeof startHelper;
}

/** Reads files, folders and archives as one trace. The path `-` is standard input. */
export async function readTraceFiles(
  paths: readonly string[],
  kind: TraceKind,
  options: ReaderOptions,
  limits: ReadLimits,
  { threads = availableParallelism(), leastBytes = LEAST_SHARE_BYTES, start }: Sharing = {},
): Promise<ParsedTrace & { readonly threads: number }> {
  const files = await listFiles(paths);
  const bytes = files.reduce((total, { size = 0 }) => total + size, 0);
  if (bytes > limits.uploadBytes) throw pastLimit(limits, 'uploadBytes');
  const [series, unpacker] = [new FileSeries(kind, options, limits), new Unpacker(limits)];
  const most = kind === 'requests' ? Math.min(threads, MAX_THREADS) : 1;
  const division = await divide(files, most, leastBytes);
  const shared = division.shares.length > 1 && new SharedReading(series, unpacker, division, start);
  const sources = shared
    ? shared.sources(files)
    : files.map((file) => ({
        name: file.name,
        chunks: fileChunks(file),
        // A pipe, such as /dev/stdin, cannot be opened a second time.
        path: file.size === undefined ? undefined : file.path,
      }));
  const parsed = await readSeries(sources, series, unpacker);
  return Object.assign(parsed, { threads: shared ? shared.threads : 1 });
}
