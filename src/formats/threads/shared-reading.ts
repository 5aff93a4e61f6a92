import { InputError } from '../../engine/core/input-error.js';
import { sum } from '../../engine/statistics/summary.js';
import type { SourceFile, Unpacker } from '../bytes/unpack.js';
import { fileChunks } from '../file-chunks.js';
import type { FileSeries } from '../file-series.js';
import type { Helper, startHelper } from './helper.js';
import type { ReadShare } from './read-share.js';
import { cutShare, isStretch, type Share, type Stretch, type Team, weightOf } from './shares.js';

interface GivenShare extends Share {
  readonly helper: Helper;
  readonly slot: number;
  /** Undefined if it failed. */
  readonly reading: Promise<ReadShare | undefined>;
}

/**
 * Goes through a log in order, while helpers read shares that lie ahead. Each is added when this
 * thread comes to it, so the helpers work on meanwhile. If one fails, this thread reads on by
 * itself: so the trace, or the refusal, is always that of one.
 */
export class SharedReading {
  private left: (Stretch | GivenShare)[];
  /** A helper is here once for each share that it may be given. With two, it never waits. */
  private free: Helper[] = [];
  /** The shares that helpers have not answered yet. */
  private readonly awaited = new Set<GivenShare>();
  private readonly used = new Set<Helper>();
  private readonly stopping = new AbortController();

  constructor(
    private readonly series: FileSeries,
    private readonly unpacker: Unpacker,
    files: readonly Stretch[],
    private readonly team: Team & { readonly start: typeof startHelper },
  ) {
    this.left = [...files];
  }

  /** How many threads' work is in the trace. */
  get threads(): number {
    return 1 + this.used.size;
  }

  async *sources(): AsyncGenerator<SourceFile> {
    const { helpers, start } = this.team;
    try {
      const team = Array.from({ length: helpers }, () => start(this.stopping.signal));
      this.free = [...team, ...team];
      for (let file; (file = await this.nextStretch());) {
        yield { ...file, chunks: this.chunksOfFile() };
        // A reader may leave a file early.
        const last = this.left.findIndex((leg) => isStretch(leg) && leg.end === undefined);
        this.left.splice(0, last + 1);
      }
    } finally {
      this.stopping.abort();
    }
  }

  private async *chunksOfFile(): AsyncGenerator<Uint8Array> {
    for (let stretch; (stretch = await this.nextStretch()); this.left.shift()) {
      let { start: at, end } = stretch;
      for await (const chunk of fileChunks(stretch, at, end)) {
        this.left[0] = { ...stretch, start: at, end };
        await this.keepHelpersBusy();
        end = this.left[0].end;
        yield chunk.subarray(0, (end ?? Infinity) - at);
        if ((at += chunk.length) >= (end ?? Infinity)) break;
      }
      // Each stretch opens the file anew, so a log that was rotated meanwhile would lose its rest.
      const expected = end ?? (stretch.start > 0 ? stretch.size : undefined) ?? 0;
      if (at < expected) throw InputError.at('', 'the file became shorter while it was read');
      if (end === undefined) return;
    }
  }

  /** Adds the shares that come next, up to what this thread is to read. */
  private async nextStretch(): Promise<Stretch | undefined> {
    for (;;) {
      const leg = this.left.at(0);
      if (!leg || isStretch(leg)) return leg;
      const isAdded = await this.add(leg);
      if (!isAdded) this.stopping.abort();
      this.left = [...(isAdded ? [] : leg.stretches), ...this.left.slice(1)];
    }
  }

  private async add({ stretches, helper, reading }: GivenShare): Promise<boolean> {
    if (stretches[0].start > 0 && !this.series.isAtCleanCut) return false;
    const share = await reading;
    if (!share || !this.unpacker.admits(share.unpackedBytes)) return false;
    this.series.append(share);
    this.used.add(helper);
    return true;
  }

  /** Helpers count their times from this thread's first, so they wait until that is known. */
  private async keepHelpersBusy(): Promise<void> {
    const { options, limits, origin, sampleRate } = this.series;
    if (!origin || this.stopping.signal.aborted) return;
    for (let helper: Helper | undefined; (helper = this.free.pop());) {
      const cut = await cutShare(this.left, this.team, this.backlogOf(helper));
      // A helper may have failed meanwhile.
      if (!cut || this.stopping.signal.aborted) continue;
      const [before, stretches, after] = cut;
      const slot = this.freeSlot(helper);
      const reading = helper({ stretches, slot, options, limits, origin, sampleRate }).then(
        (share) => {
          this.awaited.delete(given);
          this.free.push(helper);
          return share;
        },
        () => this.stopping.abort() ?? undefined,
      );
      const given: GivenShare = { stretches, helper, slot, reading };
      this.awaited.add(given);
      this.left = [...before, given, ...after];
    }
  }

  /** A new helper takes about as long as a share to load and compile the readers. */
  private backlogOf(helper: Helper): number {
    const shares = [...this.awaited].filter((share) => share.helper === helper);
    const start = this.used.has(helper) ? 0 : this.team.shareBytes;
    return start + sum(shares.flatMap(({ stretches }) => stretches.map(weightOf)));
  }

  private freeSlot(helper: Helper): number {
    const inUse = this.left.flatMap((leg) =>
      isStretch(leg) || leg.helper !== helper ? [] : leg.slot,
    );
    let slot = 0;
    while (inUse.includes(slot)) slot++;
    return slot;
  }
}
