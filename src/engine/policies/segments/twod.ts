import { NONE } from '../../structures/index-list.js';
import { IndexedHeap } from '../../structures/indexed-heap.js';
import type { Segments } from '../../workload/segments.js';
import type { TwoDChoice } from './choices.js';
import type { ClipRatings } from './clip-ratings.js';
import type { Replacement, Shelf } from './shelf.js';

export interface TwoDRules {
  /** Orders the clips by rating. A score may grow between calls, and never falls. */
  readonly scores: Float64Array;
  /** λ, as a score. */
  thresholdAt(time: number): number;
  /** μ, as a fraction. */
  readonly keepShare: number;
}

export function twoDRules({ threshold, keepShare }: TwoDChoice, ratings: ClipRatings): TwoDRules {
  return {
    scores: ratings.scores,
    thresholdAt: (time) => ratings.scoreOf(threshold, time),
    keepShare,
  };
}

/**
 * Algorithm 5.1, as its prose has it. Clips rated at most λ go first, the lowest first and each from
 * its end. Then the others are trimmed in the same order, each down to its first μ.
 */
export class TwoD implements Replacement {
  /** For each clip: the segments held, the most held since it was last absent, and the last one. */
  private readonly held: Int32Array;
  private readonly fullLength: Int32Array;
  private readonly last: Int32Array;
  /** No segment between this and the last is held, which spares a walk over a long gap. */
  private readonly gapStart: Int32Array;
  private readonly present: IndexedHeap;
  private readonly trimmable: IndexedHeap;
  private readonly victims: number[] = [];

  constructor(
    private readonly shelf: Shelf,
    private readonly segments: Segments,
    private readonly rules: TwoDRules,
  ) {
    const clips = segments.clipSizes.length;
    this.held = new Int32Array(clips);
    this.fullLength = new Int32Array(clips);
    this.last = new Int32Array(clips);
    this.gapStart = new Int32Array(clips);
    this.present = new IndexedHeap(clips);
    this.trimmable = new IndexedHeap(clips);
  }

  offer(segment: number, time: number): number {
    const { shelf, victims, held } = this;
    let evicted = 0;
    while (!shelf.hasRoomFor(segment)) {
      const clip = this.nextClip(time);
      if (clip === NONE) {
        // Both phases together free too little, so nothing goes and nothing is stored.
        while (evicted > 0) this.add(victims[--evicted]);
        return 0;
      }
      victims[evicted++] = this.removeLast(clip);
    }
    for (let i = 0; i < evicted; i++) {
      const clip = this.segments.clipOf[victims[i]];
      if (held[clip] === 0) this.fullLength[clip] = 0;
    }
    this.add(segment);
    return evicted;
  }

  private nextClip(time: number): number {
    const coldest = this.lowestRated(this.present);
    if (coldest === NONE) return NONE;
    const isUnpopular = this.rules.scores[coldest] <= this.rules.thresholdAt(time);
    return isUnpopular ? coldest : this.lowestRated(this.trimmable);
  }

  /** Scores only grow, so a stale key is too low and comes to the top, where it is put right. */
  private lowestRated(clips: IndexedHeap): number {
    while (clips.size > 0) {
      const clip = clips.peek();
      if (clips.keyOf(clip) === this.rules.scores[clip]) return clip;
      clips.set(clip, this.rules.scores[clip]);
    }
    return NONE;
  }

  private add(segment: number): void {
    const clip = this.segments.clipOf[segment];
    this.shelf.add(segment);
    const { last, gapStart } = this;
    if (this.held[clip]++ === 0) last[clip] = gapStart[clip] = segment;
    gapStart[clip] = Math.max(gapStart[clip], Math.min(last[clip], segment));
    last[clip] = Math.max(last[clip], segment);
    this.fullLength[clip] = Math.max(this.fullLength[clip], this.held[clip]);
    this.refile(clip);
  }

  private removeLast(clip: number): number {
    const segment = this.last[clip];
    this.shelf.remove(segment);
    if (--this.held[clip] > 0) {
      while (!this.shelf.has(this.gapStart[clip])) this.gapStart[clip]--;
      this.last[clip] = this.gapStart[clip];
    }
    this.refile(clip);
    return segment;
  }

  private refile(clip: number): void {
    const kept = Math.ceil(this.rules.keepShare * this.fullLength[clip] - 1e-9);
    this.file(this.present, clip, this.held[clip] > 0);
    this.file(this.trimmable, clip, this.held[clip] > kept);
  }

  private file(clips: IndexedHeap, clip: number, belongs: boolean): void {
    if (belongs === clips.has(clip)) return;
    if (belongs) clips.set(clip, this.rules.scores[clip]);
    else clips.remove(clip);
  }
}
