import { Worker } from 'node:worker_threads';
import type { SourceFile, Unpacker } from '../bytes/unpack.js';
import { fileChunks } from '../file-chunks.js';
import type { FileSeries } from '../file-series.js';
import type { ListedFile } from '../list-files.js';
import type { ReadShare, ShareTask } from './read-share.js';
import type { Stretch } from './shares.js';

export type ShareReader = (task: ShareTask, signal: AbortSignal) => Promise<ReadShare>;

const inThread: ShareReader = (task, signal) =>
  new Promise((resolve, reject) => {
    const worker = new Worker(new URL('./share.thread.js', import.meta.url), {
      workerData: task,
      execArgv: [],
    });
    worker.on('message', resolve).on('error', reject).on('exit', reject);
    signal.addEventListener('abort', () => void worker.terminate());
  });

/**
 * Reads the first share of a log in this thread, and takes the others from other threads. If any of
 * those fails, this thread reads on by itself: so the trace, or the refusal, is always that of one.
 */
export class SharedReading {
  /** How many threads' work is in the trace. */
  threads = 1;
  private others?: Promise<ReadShare[] | undefined>;
  private taken?: ReadShare[];
  private readonly stopping = new AbortController();

  constructor(
    private readonly series: FileSeries,
    private readonly unpacker: Unpacker,
    private readonly shares: readonly (readonly Stretch[])[],
    private readonly readShare = inThread,
  ) {}

  async *sources(files: readonly ListedFile[]): AsyncGenerator<SourceFile> {
    const [own] = this.shares;
    try {
      for (const [index, file] of files.entries()) {
        const cut = own.at(index)?.end;
        yield { ...file, chunks: this.chunksOf(file, cut) };
        if (index === own.length - 1 && !cut) await this.takeOthers();
        if (this.taken) break;
      }
      for (const share of this.taken ?? []) this.series.append(share);
    } finally {
      this.stopping.abort();
    }
  }

  private async *chunksOf(file: ListedFile, cut?: number): AsyncGenerator<Uint8Array> {
    this.startOthers();
    for await (const chunk of fileChunks(file, 0, cut)) {
      yield chunk;
      this.startOthers();
    }
    if (!cut) return;
    if (this.series.isAtCleanCut) await this.takeOthers();
    this.stopping.abort();
    if (!this.taken) yield* fileChunks(file, cut);
  }

  /** They count their times from this thread's first, so they wait until that is known. */
  private startOthers(): void {
    const { options, limits, origin } = this.series;
    const { signal } = this.stopping;
    if (this.others || signal.aborted || !origin) return;
    const reading = this.shares
      .slice(1)
      .map((stretches) => this.readShare({ stretches, options, limits, origin }, signal));
    this.others = Promise.all(reading).catch(() => this.stopping.abort() ?? undefined);
  }

  private async takeOthers(): Promise<void> {
    const shares = await this.others;
    this.stopping.abort();
    if (!shares) return;
    const { unpackedBytes } = this.unpacker;
    const unpacked = shares.reduce((sum, share) => sum + share.unpackedBytes, unpackedBytes);
    if (unpacked > this.series.limits.unpackedBytes) return;
    this.taken = shares;
    this.threads += shares.length;
  }
}
