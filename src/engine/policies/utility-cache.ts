import { IndexedHeap } from '../structures/indexed-heap.js';

/** Sums of fractional sizes drift, and an exact fit must still fit. */
export const FIT_TOLERANCE = 1e-12;

/** A cache of prefixes, in which a video takes space only from those of lower utility. */
export class UtilityCache {
  /** The bytes held of each video. */
  readonly prefixes: Float64Array;
  private readonly byUtility: IndexedHeap;
  private readonly candidates: Int32Array;
  private readonly utilities: Float64Array;
  private readonly slack: number;
  private used = 0;
  /**
   * What the last failed search found: utilities up to `barrier` can claim at most `claimable`
   * bytes. Without it, each request for a large video would walk through all the small ones again.
   */
  private barrier = -Infinity;
  private claimable = 0;

  /** If `divisible`, victims are trimmed and a video takes what it can get; else it is all or none. */
  constructor(
    private readonly capacity: number,
    videoCount: number,
    private readonly divisible: boolean,
  ) {
    this.prefixes = new Float64Array(videoCount);
    this.byUtility = new IndexedHeap(videoCount);
    this.candidates = new Int32Array(videoCount);
    this.utilities = new Float64Array(videoCount);
    this.slack = capacity * FIT_TOLERANCE;
  }

  /** Gives the video a new utility, and grows or shrinks its prefix towards `wanted` bytes. */
  offer(video: number, utility: number, wanted: number): void {
    const held = this.prefixes[video];
    if (held > 0) this.hold(video, Math.min(held, wanted), utility);
    const extra = wanted - held;
    if (extra <= 0) return;

    if (this.divisible) {
      this.trimFor(extra, utility);
      const free = this.capacity - this.used;
      if (extra <= free + this.slack) this.hold(video, wanted, utility);
      else if (free > this.slack) this.hold(video, held + free, utility);
    } else if (wanted <= this.capacity + this.slack && this.evictFor(extra, utility)) {
      this.hold(video, wanted, utility);
    }
  }

  private trimFor(bytes: number, utility: number): void {
    while (this.shortfall(bytes) > this.slack && this.leastUtility() < utility) {
      const victim = this.byUtility.peek();
      const rest = this.prefixes[victim] - this.shortfall(bytes);
      this.hold(victim, rest > this.slack ? rest : 0, this.utilities[victim]);
    }
  }

  /** Evicts whole prefixes to make room. False, with nothing evicted, if there are too few. */
  private evictFor(bytes: number, utility: number): boolean {
    if (utility <= this.barrier && bytes > this.claimable + this.slack) return false;
    const { byUtility, candidates, prefixes, utilities } = this;
    let room = this.capacity - this.used;
    let count = 0;
    while (bytes > room + this.slack && this.leastUtility() < utility) {
      candidates[count] = byUtility.pop();
      room += prefixes[candidates[count++]];
    }

    const fits = bytes <= room + this.slack;
    if (!fits && count > 0) {
      this.barrier = this.leastUtility();
      this.claimable = room;
    }
    for (let i = 0; i < count; i++) {
      const candidate = candidates[i];
      if (fits) this.hold(candidate, 0, utilities[candidate]);
      else byUtility.set(candidate, utilities[candidate]);
    }
    return fits;
  }

  private hold(video: number, bytes: number, utility: number): void {
    const { byUtility, prefixes, utilities } = this;
    const retreats = bytes < prefixes[video] || utility < this.barrier;
    if (prefixes[video] > 0 && utilities[video] >= this.barrier && retreats) {
      this.barrier = -Infinity;
    }
    if (bytes === 0) {
      if (byUtility.has(video)) byUtility.remove(video);
    } else if (utility !== utilities[video] || !byUtility.has(video)) {
      byUtility.set(video, utility);
    }
    this.used += bytes - prefixes[video];
    prefixes[video] = bytes;
    utilities[video] = utility;
  }

  private shortfall(bytes: number): number {
    return this.used + bytes - this.capacity;
  }

  private leastUtility(): number {
    return this.byUtility.size === 0 ? Infinity : this.utilities[this.byUtility.peek()];
  }
}
