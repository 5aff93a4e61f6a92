import { availableParallelism } from 'node:os';
import type { TraceKind } from '../engine/core/trace.js';
import { sum } from '../engine/statistics/summary.js';
import { Unpacker } from './bytes/unpack.js';
import { fileChunks } from './file-chunks.js';
import { FileSeries } from './file-series.js';
import { pastLimit, type ReadLimits } from './limits.js';
import { listFiles } from './list-files.js';
import type { ReaderOptions } from './options.js';
import { type ParsedTrace, readSeries } from './read-trace.js';
import { startHelper } from './threads/helper.js';
import { SharedReading } from './threads/shared-reading.js';
import { weightOf } from './threads/shares.js';

/** The first thread merges what all the others read, so more would mostly wait for it. */
const MAX_THREADS = 4;
/** What a helper reads at one go. */
const SHARE_BYTES = 25e6;
/** A thread saves more than it takes to start if the log has this many shares for each. */
const LEAST_SHARES = 4;

interface Sharing {
  /** The most threads that may read a large log. */
  readonly threads?: number;
  readonly shareBytes?: number;
  readonly start?: typeof startHelper;
}

/** Reads files, folders and archives as one trace. The path `-` is standard input. */
export async function readTraceFiles(
  paths: readonly string[],
  kind: TraceKind,
  options: ReaderOptions,
  limits: ReadLimits,
  { threads = availableParallelism(), shareBytes = SHARE_BYTES, start = startHelper }: Sharing = {},
): Promise<ParsedTrace & { readonly threads: number }> {
  const files = await listFiles(paths);
  const bytes = files.reduce((total, { size = 0 }) => total + size, 0);
  if (bytes > limits.uploadBytes) throw pastLimit(limits, 'uploadBytes');
  const [series, unpacker] = [new FileSeries(kind, options, limits), new Unpacker(limits)];
  const most = kind === 'requests' ? Math.min(threads, MAX_THREADS) : 1;
  const whole = files.map((file) => ({ ...file, start: 0 }));
  const shares = sum(whole.map(weightOf)) / shareBytes;
  const helpers = Math.min(most, Math.floor(shares / LEAST_SHARES)) - 1;
  const shared =
    helpers > 0 && new SharedReading(series, unpacker, whole, { helpers, shareBytes, start });
  const sources = shared
    ? shared.sources()
    : files.map((file) => ({
        name: file.name,
        chunks: fileChunks(file),
        // A pipe, such as /dev/stdin, cannot be opened a second time.
        path: file.size === undefined ? undefined : file.path,
      }));
  const parsed = await readSeries(sources, series, unpacker);
  return Object.assign(parsed, { threads: shared ? shared.threads : 1 });
}
