import { formatValue } from '../core/format.js';
import { globMatcher } from '../core/glob.js';
import { LimitError } from '../core/input-error.js';
import { NONE } from '../structures/index-list.js';
import { firstAtLeast } from '../structures/search.js';
import { segmentBytes, type Ladder } from './ladder.js';

const MAX_FILES = 30_000_000;
/** A playlist takes about this much for its heading, and for each thing that it lists. */
const PLAYLIST_BYTES = { heading: 200, entry: 40 };
const LIVE_ENTRIES = 6;

/**
 * The titles as numbered files. Each has a master playlist, and then for each level a playlist and
 * its segments in order.
 */
export class Titles {
  readonly sizes: Float64Array;
  /** A live playlist lives half a segment. The other files have no lifetime of their own. */
  readonly maxAges?: Float64Array;
  /** 1 for a live playlist. Both are left out if there is none, which spares each fetch two reads. */
  readonly changing?: Uint8Array;
  /** Each title's master playlist, and then the number of files. */
  private readonly firsts: Int32Array;
  /** The segments of each title that a run can ask for. */
  private readonly lengths: number[];

  /**
   * A live channel has `lead` segments at time 0, and one more at the end of each. Nobody joins it
   * after `lastArrival`.
   */
  constructor(
    readonly ladders: readonly Ladder[],
    readonly lead: number,
    readonly lastArrival: number,
  ) {
    this.lengths = ladders.map(({ isLive, segments, segmentLength }) =>
      isLive ? lead + Math.ceil(lastArrival / segmentLength) + segments : segments,
    );
    let count = 0;
    const ends = ladders.map(({ rates }, i) => (count += 1 + rates.length * (1 + this.lengths[i])));
    if (count > MAX_FILES) {
      const [made, most] = [count, MAX_FILES].map((n) => formatValue(n));
      throw LimitError.at('params.audience', `has ${made} segments, and the limit is ${most}`);
    }
    this.firsts = Int32Array.from([0, ...ends]);
    this.sizes = new Float64Array(count);
    const hasLive = ladders.some(({ isLive }) => isLive);
    this.maxAges = hasLive ? new Float64Array(count) : undefined;
    this.changing = hasLive ? new Uint8Array(count) : undefined;
    ladders.forEach((_, title) => this.describe(title));
  }

  masterOf(title: number): number {
    return this.firsts[title];
  }

  playlistOf(title: number, level: number): number {
    return this.firsts[title] + 1 + level * (1 + this.lengths[title]);
  }

  segmentOf(title: number, level: number, position: number): number {
    return this.playlistOf(title, level) + 1 + position;
  }

  titleOf(file: number): number {
    return firstAtLeast(this.firsts, file + 1, 0, this.firsts.length) - 1;
  }

  /** NONE for a master playlist. */
  levelOf(file: number, title = this.titleOf(file)): number {
    return Math.floor((file - this.firsts[title] - 1) / (1 + this.lengths[title]));
  }

  /** NONE for a playlist. */
  positionOf(file: number, title = this.titleOf(file)): number {
    const place = file - this.firsts[title] - 1;
    return place < 0 ? NONE : (place % (1 + this.lengths[title])) - 1;
  }

  /** The last segment of a title that exists at a time. */
  newestOf(title: number, time: number): number {
    const { isLive, segmentLength } = this.ladders[title];
    const published = isLive ? this.lead + Math.floor(time / segmentLength) : Infinity;
    return Math.min(published, this.lengths[title]) - 1;
  }

  pathOf(file: number): string {
    const title = this.titleOf(file);
    const [level, position] = [this.levelOf(file, title), this.positionOf(file, title)];
    const { name, isLive } = this.ladders[title];
    const folder = `/${isLive ? 'live' : 'vod'}/${name}`;
    if (level === NONE) return `${folder}/master.m3u8`;
    return `${folder}/${level + 1}/${position === NONE ? 'index.m3u8' : `${position + 1}.m4s`}`;
  }

  firstMatches(globs: readonly string[]): Uint8Array {
    const matchers = globs.map(globMatcher);
    return new Uint8Array(this.sizes.length).map((_, file) => {
      const path = this.pathOf(file);
      return 1 + matchers.findIndex((matches) => matches(path));
    });
  }

  private describe(title: number): void {
    const ladder = this.ladders[title];
    const { heading, entry } = PLAYLIST_BYTES;
    this.sizes[this.masterOf(title)] = heading + entry * ladder.rates.length;
    for (let level = 0; level < ladder.rates.length; level++) {
      const playlist = this.playlistOf(title, level);
      this.sizes[playlist] = heading + entry * (ladder.isLive ? LIVE_ENTRIES : ladder.segments);
      if (ladder.isLive && this.maxAges && this.changing) {
        this.maxAges[playlist] = ladder.segmentLength / 2;
        this.changing[playlist] = 1;
      }
      for (let position = 0; position < this.lengths[title]; position++) {
        this.sizes[playlist + 1 + position] = segmentBytes(ladder, position, level);
      }
    }
  }
}
