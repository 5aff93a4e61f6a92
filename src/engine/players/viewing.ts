import { Download } from './download.js';
import { createEstimate, type Estimate } from './estimate.js';
import type { Ladder } from './ladder.js';
import { createRule, type PlayerOptions } from './options.js';
import { Playout } from './playout.js';
import type { Rule, Situation } from './rules/rule.js';
import type { ViewerPath } from './viewer-path.js';

/** One viewer's visit to one title. */
export interface Visit {
  /** Its place in the order of arrival. */
  readonly row: number;
  readonly title: number;
  readonly arrival: number;
  /** The first segment, where that is not up to a live playlist. */
  readonly start: number;
  /** Seconds that the viewer will watch, and the most segments that the player will fetch. */
  readonly seconds: number;
  readonly segments: number;
  /** For routing by client. */
  readonly client: number;
  readonly isMeasured: boolean;
  readonly path: ViewerPath;
}

/** Told of the buffer whenever it jumps, and of the rate of the segment that is being fetched. */
export type Watcher = (time: number, buffer: number, rate: number) => void;

/** What a player knows and has done in one visit. */
export class Viewing implements Situation {
  readonly playout: Playout;
  readonly estimate: Estimate;
  readonly rule: Rule;
  readonly download: Download;
  readonly maxBuffer: number;
  /** The first segment, and the last that a playlist has shown. */
  start: number;
  newest: number;
  /** By level. */
  readonly hasPlaylist: boolean[];
  nextReload = 0;
  watcher?: Watcher = undefined;

  constructor(
    readonly visit: Visit,
    readonly ladder: Ladder,
    options: PlayerOptions,
  ) {
    const { segmentLength, isLive } = ladder;
    const behindLive = isLive ? options.liveSegments * segmentLength : Infinity;
    this.maxBuffer = Math.min(options.maxBuffer, behindLive);
    this.playout = new Playout(ladder, visit.arrival, visit.seconds);
    this.estimate = createEstimate(options.estimator, segmentLength);
    this.rule = createRule(options.rule, this);
    this.download = new Download(visit.path, this.rule, options);
    this.start = visit.start;
    this.newest = isLive ? -1 : ladder.segments - 1;
    this.hasPlaylist = new Array(ladder.rates.length).fill(false);
  }

  get buffer(): number {
    return this.playout.buffer;
  }

  get fetched(): number {
    return this.playout.fetched;
  }

  /** The segment to fetch next. */
  get position(): number {
    return this.start + this.playout.fetched;
  }

  get toCome(): number {
    return this.ladder.isLive ? Infinity : this.ladder.segments - this.position;
  }

  /** Takes in the download that has just ended, whole or not. */
  settle(bytes: number): void {
    const { download, playout, watcher } = this;
    const { level, endedAt, firstBitAt, size } = download;
    playout.advanceTo(endedAt);
    watcher?.(playout.time, playout.buffer, this.ladder.rates[level]);
    if (download.received === size) {
      const transferTime = Math.max(1e-9, endedAt - firstBitAt);
      this.estimate.add(size / transferTime, firstBitAt - download.requestedAt, transferTime);
      playout.add(level, bytes);
      watcher?.(playout.time, playout.buffer, this.ladder.rates[level]);
    } else if (download.isAbandoned) {
      playout.abandonedBytes += bytes;
      this.rule.onAbandon?.(download, endedAt);
    } else {
      playout.unplayedBytes += bytes;
    }
  }
}
