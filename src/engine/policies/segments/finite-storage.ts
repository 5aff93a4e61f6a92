import type { SegmentMap } from '../../layouts/segment-map.js';
import type { Segments } from '../../workload/segments.js';
import { allotments } from './allotment.js';
import type { ReplacementChoice } from './choices.js';
import { ClipRatings } from './clip-ratings.js';
import { SegmentLru } from './segment-lru.js';
import { SegmentRating } from './segment-rating.js';
import { Shelf, type Replacement } from './shelf.js';
import { TwoD, twoDRules } from './twod.js';

/** The limited storage of all proxies. It starts empty, and keeps the actual map up to date. */
export class FiniteStorage {
  evictions = 0;
  private readonly ratings?: ClipRatings;
  private readonly create: (proxy: number) => Replacement;
  private readonly replacements: Replacement[];

  constructor(
    choice: ReplacementChoice,
    private readonly capacity: number,
    private readonly segments: Segments,
    { potential, actual }: Record<'potential' | 'actual', SegmentMap>,
  ) {
    const shelf = (proxy: number): Shelf => new Shelf(actual, proxy, segments.sizes, capacity);
    if (choice.name === 'twod') {
      const ratings = new ClipRatings(segments.clipSizes.length, choice.ratingWindow);
      const rules = twoDRules(choice, ratings);
      this.ratings = ratings;
      this.create = (proxy) => new TwoD(shelf(proxy), segments, rules);
    } else {
      const allotted = allotments(potential);
      const Policy = choice.name === 'lru' ? SegmentLru : SegmentRating;
      this.create = (proxy) => new Policy(shelf(proxy), allotted[proxy]);
    }
    this.replacements = Array.from({ length: actual.proxies }, (_, proxy) => this.create(proxy));
  }

  /** A viewer asks for the segment. A request for a first segment is a request for its clip. */
  noteRequest(segment: number, time: number): void {
    const clip = this.segments.clipOf[segment];
    if (segment === this.segments.starts[clip]) this.ratings?.record(clip, time);
  }

  noteHit(proxy: number, segment: number): void {
    this.replacements[proxy].noteHit?.(segment);
  }

  offer(proxy: number, segment: number, time: number): void {
    if (this.segments.sizes[segment] > this.capacity) return;
    this.evictions += this.replacements[proxy].offer(segment, time);
  }

  /** Starts afresh at a proxy that has been cleared from the actual map. */
  reset(proxy: number): void {
    this.replacements[proxy] = this.create(proxy);
  }
}
