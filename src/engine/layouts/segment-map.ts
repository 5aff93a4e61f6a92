import { formatValue } from '../core/format.js';
import { LimitError } from '../core/input-error.js';

/** 250 MB of bits. */
const MAX_PAIRS = 2e9;

/** Which proxies go with which segments, a bit for each pair. Both are numbered from 0. */
export class SegmentMap {
  private readonly wordsPerSegment: number;
  private readonly words: Int32Array;

  constructor(
    readonly segments: number,
    readonly proxies: number,
  ) {
    if (segments * proxies > MAX_PAIRS) {
      throw LimitError.at(
        'params.proxies',
        `times ${formatValue(segments)} segments must be at most ${formatValue(MAX_PAIRS)}; ` +
          'use fewer proxies or larger segments',
      );
    }
    this.wordsPerSegment = Math.ceil(proxies / 32);
    this.words = new Int32Array(segments * this.wordsPerSegment);
  }

  has(segment: number, proxy: number): boolean {
    return (this.words[this.wordOf(segment, proxy)] & (1 << (proxy & 31))) !== 0;
  }

  add(segment: number, proxy: number): void {
    this.words[this.wordOf(segment, proxy)] |= 1 << (proxy & 31);
  }

  addEverywhere(segment: number): void {
    const last = this.wordOf(segment, this.proxies - 1);
    this.words.fill(-1, this.wordOf(segment, 0), last);
    this.words[last] = -1 >>> (-this.proxies & 31);
  }

  remove(segment: number, proxy: number): void {
    this.words[this.wordOf(segment, proxy)] &= ~(1 << (proxy & 31));
  }

  clearProxy(proxy: number): void {
    for (let segment = 0; segment < this.segments; segment++) this.remove(segment, proxy);
  }

  /**
   * Writes the segment's proxies to the start of `into`, ascending, and returns how many. With
   * `enough`, it begins at a place that follows from `turn`, and may stop once it has so many.
   */
  holders(segment: number, into: Int32Array, enough = this.proxies, turn = 0): number {
    const { words, wordsPerSegment } = this;
    let count = 0;
    let word = turn === 0 ? 0 : (turn % this.proxies) >> 5;
    for (let left = wordsPerSegment; left > 0 && count < enough; left--) {
      for (let bits = words[segment * wordsPerSegment + word]; bits !== 0; bits &= bits - 1) {
        into[count++] = 32 * word + 31 - Math.clz32(bits & -bits);
      }
      if (++word === wordsPerSegment) word = 0;
    }
    return count;
  }

  /** Visits every pair, by ascending segment. */
  forEach(visit: (segment: number, proxy: number) => void): void {
    const holders = new Int32Array(this.proxies);
    for (let segment = 0; segment < this.segments; segment++) {
      const count = this.holders(segment, holders);
      for (let i = 0; i < count; i++) visit(segment, holders[i]);
    }
  }

  clone(): SegmentMap {
    const copy = new SegmentMap(this.segments, this.proxies);
    copy.words.set(this.words);
    return copy;
  }

  private wordOf(segment: number, proxy: number): number {
    return segment * this.wordsPerSegment + (proxy >> 5);
  }
}
