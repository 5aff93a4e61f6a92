import type { Segments } from '../../workload/segments.js';
import { LearningCache, type Rule } from './rules.js';

/**
 * A `LearningCache` over pieces. A video that wins its place has room for all its wanted bytes, and
 * its pieces are stored as they pass. Unlike the paper's, a prefix is never trimmed: it stays or goes.
 */
export class PrefixKeeper {
  private readonly cache: LearningCache;
  /** How often each video has won its place, and what that count was when each piece was stored. */
  private readonly entries: Int32Array;
  private readonly storedIn: Int32Array;

  /** The clips of `pieces` are layers, `layers` to each video. */
  constructor(
    rule: Rule,
    capacity: number,
    private readonly bandwidths: Float64Array,
    private readonly pieces: Segments,
    private readonly layers: number,
  ) {
    this.cache = new LearningCache({ ...rule, divisible: false }, capacity, bandwidths.length);
    this.entries = new Int32Array(bandwidths.length);
    this.storedIn = new Int32Array(pieces.sizes.length);
  }

  get used(): number {
    return this.pieces.sizes.reduce(
      (used, bytes, piece) => (this.has(piece) ? used + bytes : used),
      0,
    );
  }

  has(piece: number): boolean {
    const video = this.videoOf(piece);
    return this.cache.prefixes[video] > 0 && this.storedIn[piece] === this.entries[video];
  }

  /** A request for a video's first piece is a request for the video. */
  lookup(piece: number): boolean {
    const video = this.videoOf(piece);
    if (piece === this.pieces.starts[video * this.layers]) {
      if (this.cache.prefixes[video] === 0) this.entries[video]++;
      this.cache.learn(video, this.bandwidths[video]);
    }
    return this.has(piece);
  }

  insert(piece: number): boolean {
    const video = this.videoOf(piece);
    if (this.cache.prefixes[video] === 0 || this.has(piece)) return false;
    this.storedIn[piece] = this.entries[video];
    return true;
  }

  private videoOf(piece: number): number {
    return Math.floor(this.pieces.clipOf[piece] / this.layers);
  }
}
