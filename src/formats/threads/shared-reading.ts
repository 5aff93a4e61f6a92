import type { SourceFile, Unpacker } from '../bytes/unpack.js';
import { fileChunks } from '../file-chunks.js';
import type { FileSeries } from '../file-series.js';
import type { ListedFile } from '../list-files.js';
import { type Helper, startHelper } from './helper.js';
import type { ReadShare, ShareTask } from './read-share.js';
import { type Division, divideAgain, type Stretch } from './shares.js';

/**
 * Reads the first share of a log in this thread, and takes the others from helpers. One that is done
 * early takes on some of what this thread has left. If any fails, this thread reads on by itself:
 * so the trace, or the refusal, is always that of one.
 */
export class SharedReading {
  /** How many threads' work is in the trace. */
  threads = 1;
  /** This thread's share, with one stretch for each file from the first. */
  private own: readonly Stretch[];
  /** The shares that no helper has been given yet. */
  private readonly waiting: (readonly Stretch[])[];
  private readonly idle: Helper[] = [];
  /** The shares that helpers were given, in the order of the log. One that failed is undefined. */
  private readonly others: Promise<ReadShare | undefined>[] = [];
  private taken?: ReadShare[];
  private readonly stopping = new AbortController();

  constructor(
    private readonly series: FileSeries,
    private readonly unpacker: Unpacker,
    private readonly division: Division,
    private readonly start = startHelper,
  ) {
    [this.own, ...this.waiting] = division.shares;
  }

  async *sources(files: readonly ListedFile[]): AsyncGenerator<SourceFile> {
    try {
      this.idle.push(...this.waiting.map(() => this.start(this.stopping.signal)));
      for (const [index, file] of files.entries()) {
        yield { ...file, chunks: this.chunksOf(file, index) };
        if (index !== this.own.length - 1) continue;
        if (!this.own[index].end) await this.takeOthers();
        if (this.taken) break;
        this.stopping.abort();
      }
      for (const share of this.taken ?? []) this.series.append(share);
    } finally {
      this.stopping.abort();
    }
  }

  private async *chunksOf(file: ListedFile, index: number): AsyncGenerator<Uint8Array> {
    const cut = (): number => this.own.at(index)?.end ?? Infinity;
    let at = 0;
    for await (const chunk of fileChunks(file)) {
      await this.keepHelpersBusy(index, at);
      yield chunk.subarray(0, cut() - at);
      if ((at += chunk.length) >= cut()) break;
    }
    if (cut() === Infinity) return;
    if (this.series.isAtCleanCut) await this.takeOthers();
    this.stopping.abort();
    if (!this.taken) yield* fileChunks(file, cut());
  }

  /** Helpers count their times from this thread's first, so they wait until that is known. */
  private async keepHelpersBusy(index: number, at: number): Promise<void> {
    const { options, limits, origin } = this.series;
    if (!origin || this.stopping.signal.aborted) return;
    for (let helper; (helper = this.idle.pop());) {
      const stretches = this.waiting.pop() ?? (await this.shed(index, at));
      if (stretches) this.give(helper, { stretches, options, limits, origin });
    }
  }

  /** The share comes before all that were given so far. */
  private give(helper: Helper, task: ShareTask): void {
    const reading = helper(task).then((share) => {
      this.idle.push(helper);
      return share;
    });
    this.others.unshift(reading.catch(() => this.stopping.abort() ?? undefined));
  }

  /** Gives up the end of what is left after byte `at` of a file, if that is worth it. */
  private async shed(index: number, at: number): Promise<readonly Stretch[] | undefined> {
    const left = [{ ...this.own[index], start: at }, ...this.own.slice(index + 1)];
    const [kept, given] = await divideAgain(left, this.division);
    this.own = [...this.own.slice(0, index), ...kept];
    return given;
  }

  private async takeOthers(): Promise<void> {
    const shares = this.waiting.length === 0 ? await Promise.all(this.others) : [undefined];
    this.stopping.abort();
    if (!shares.every((share) => share !== undefined)) return;
    const { unpackedBytes } = this.unpacker;
    const unpacked = shares.reduce((sum, share) => sum + share.unpackedBytes, unpackedBytes);
    if (unpacked > this.series.limits.unpackedBytes) return;
    this.taken = shares;
    this.threads = this.division.shares.length;
  }
}
