import { formatValue } from '../core/format.js';
import { LimitError } from '../core/input-error.js';

/** 250 MB of bits. */
const MAX_PAIRS = 2e9;
/** With no more words than this to a segment, reading one is quicker than asking if it is empty. */
const FEW_WORDS = 4;

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);

/** Which proxies go with which segments, a bit for each pair. Both are numbered from 0. */
export class SegmentMap {
  private readonly wordsPerSegment: number;
  private readonly words: Int32Array;
  /** A bit for each word that is not zero. In a large cluster few are, and only those are read. */
  private readonly occupied: Int32Array;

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
    this.occupied = new Int32Array(Math.ceil(this.words.length / 32));
  }

  has(segment: number, proxy: number): boolean {
    const word = this.wordOf(segment, proxy);
    if (this.wordsPerSegment > FEW_WORDS && (this.occupied[word >> 5] & (1 << (word & 31))) === 0)
      return false;
    return (this.words[word] & (1 << (proxy & 31))) !== 0;
  }

  add(segment: number, proxy: number): void {
    const word = this.wordOf(segment, proxy);
    this.words[word] |= 1 << (proxy & 31);
    this.occupied[word >> 5] |= 1 << (word & 31);
  }

  addEverywhere(segment: number): void {
    for (let proxy = 0; proxy < this.proxies; proxy += 32) this.add(segment, proxy);
    const last = this.wordOf(segment, this.proxies - 1);
    this.words.fill(-1, this.wordOf(segment, 0), last);
    this.words[last] = -1 >>> (-this.proxies & 31);
  }

  remove(segment: number, proxy: number): void {
    const word = this.wordOf(segment, proxy);
    this.words[word] &= ~(1 << (proxy & 31));
    if (this.words[word] === 0) this.occupied[word >> 5] &= ~(1 << (word & 31));
  }

  clearProxy(proxy: number): void {
    for (let segment = 0; segment < this.segments; segment++) this.remove(segment, proxy);
  }

  /** Writes the segment's proxies to the start of `into`, ascending, and returns how many. */
  holders(segment: number, into: Int32Array): number {
    const { words, wordsPerSegment } = this;
    let count = 0;
    for (let word = 0; word < wordsPerSegment; word++) {
      for (let bits = words[segment * wordsPerSegment + word]; bits !== 0; bits &= bits - 1) {
        into[count++] = 32 * word + lowestBit(bits);
      }
    }
    return count;
  }

  /** The same, going round from near the proxy `turn`, and stopping once it has `enough`. */
  someHolders(segment: number, into: Int32Array, enough: number, turn: number): number {
    const { words, occupied, wordsPerSegment } = this;
    const first = segment * wordsPerSegment;
    const start = first + (turn >> 5);
    let count = 0;
    for (let lap = 0; lap < 2; lap++) {
      const end = lap === 0 ? first + wordsPerSegment : start;
      for (let word = lap === 0 ? start : first; word < end; word++) {
        const ahead = occupied[word >> 5] >> (word & 31);
        word = ahead === 0 ? word | 31 : word + lowestBit(ahead);
        if (ahead === 0 || word >= end) continue;
        for (let bits = words[word]; bits !== 0; bits &= bits - 1) {
          into[count++] = 32 * (word - first) + lowestBit(bits);
        }
        if (count >= enough) return count;
      }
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
    copy.occupied.set(this.occupied);
    return copy;
  }

  private wordOf(segment: number, proxy: number): number {
    return segment * this.wordsPerSegment + (proxy >> 5);
  }
}
