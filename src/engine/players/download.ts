import { BITS_PER_BYTE } from '../core/quantity.js';
import { NONE } from '../structures/index-list.js';
import type { PlayerOptions } from './options.js';
import type { Progress, Rule } from './rules/rule.js';
import type { ViewerPath } from './viewer-path.js';

/** While a shared link holds a download back, checks are this many intervals apart, or this share of its age. */
const BACK_OFF = { intervals: 5, share: 1 / 4 };
/** A download is not cut finer than this to find the stretches that need no checks. */
const MAX_STRETCHES = 64;

/** A viewing's download of one segment after another, with the checks on whether to abandon it. */
export class Download {
  level = 0;
  /** Bits. */
  size = 0;
  requestedAt = 0;
  firstBitAt = 0;
  /** Infinity where there will be none. */
  nextCheck = 0;
  /** Once it is over: when, how many bits had come, and the level for which it was abandoned. */
  endedAt = 0;
  received = 0;
  replacement = NONE;

  /** When the buffer runs dry. */
  private emptyAt = 0;
  /** When the viewer's own path will have carried all of it. */
  private carriedAt = 0;
  private readonly progress: Progress = {
    level: 0,
    size: 0,
    remaining: 0,
    elapsed: 0,
    throughput: 0,
    buffer: 0,
  };

  constructor(
    private readonly path: ViewerPath,
    private readonly rule: Rule,
    private readonly options: PlayerOptions,
  ) {}

  request(level: number, bytes: number, time: number, buffer: number): void {
    this.level = this.progress.level = level;
    this.size = this.progress.size = bytes * BITS_PER_BYTE;
    this.requestedAt = time;
    this.emptyAt = time + buffer;
    this.replacement = NONE;
  }

  begin(time: number): void {
    this.firstBitAt = time;
    this.path.begin(time);
    this.carriedAt = Math.max(time, this.path.timeOf(this.size));
    const isChecked = this.options.abandon && this.level > 0;
    this.nextCheck = isChecked ? this.checkAfter(this.requestedAt, 0) : Infinity;
  }

  /** Plays it out from `now`, where only the viewer's path holds it back, but not past a deadline. */
  finishAlone(now: number, deadline: number): void {
    const end = Math.max(now, this.carriedAt);
    const last = Math.min(end, deadline);
    while (this.nextCheck < last) {
      const doubtful = this.firstDoubtful(this.nextCheck, last);
      if (doubtful >= last) break;
      while (this.nextCheck <= doubtful) if (this.check(Infinity)) return;
    }
    if (end > deadline) return this.stopAt(deadline, Infinity);
    this.endedAt = end;
    this.received = this.size;
  }

  /** The check that is due, when a shared link has carried `linkBits`. True if it abandons. */
  check(linkBits: number): boolean {
    const { progress, nextCheck: time } = this;
    const pathBits = this.path.bitsBy(time);
    const bits = Math.min(pathBits, linkBits);
    progress.remaining = this.size - bits;
    progress.elapsed = time - this.requestedAt;
    progress.throughput = bits / (time - this.firstBitAt);
    progress.buffer = Math.max(0, this.emptyAt - time);
    this.replacement = progress.remaining > 0 ? this.rule.replacement(progress) : NONE;
    if (this.replacement !== NONE) {
      this.stopAt(time, linkBits);
      return true;
    }
    const backOff =
      linkBits < pathBits
        ? Math.max(
            BACK_OFF.intervals * this.options.checkInterval,
            BACK_OFF.share * progress.elapsed,
          )
        : 0;
    // Far enough on, a short step no longer moves the clock.
    this.nextCheck = Math.max(this.checkAfter(time, pathBits), time + backOff, time * (1 + 1e-15));
    return false;
  }

  /** Ends it short. */
  stopAt(time: number, linkBits: number): void {
    this.endedAt = time;
    this.received = Math.max(0, Math.min(this.size - 1, linkBits, this.path.bitsBy(time)));
  }

  private checkAfter(time: number, bits: number): number {
    const { checkInterval, checkBytes } = this.options;
    return Math.max(time + checkInterval, this.path.timeOf(bits + checkBytes * BITS_PER_BYTE));
  }

  /** The end of the first short stretch in which the rule might abandon; Infinity if there is none. */
  private firstDoubtful(from: number, to: number): number {
    const { progress, path } = this;
    const shortest = Math.max(this.options.checkInterval, (to - from) / MAX_STRETCHES, to * 1e-15);
    let bits = path.bitsBy(from);
    for (let length = to - from; ;) {
      const end = length < to - from ? from + length : to;
      progress.remaining = this.size - bits;
      progress.elapsed = end - this.requestedAt;
      progress.throughput = Math.max(path.leastRate, bits / (end - this.firstBitAt));
      progress.buffer = Math.max(0, this.emptyAt - end);
      if (progress.remaining <= 0 || this.rule.replacement(progress) === NONE) {
        if (end === to) return Infinity;
        bits = path.bitsBy((from = end));
        length *= 2;
      } else if (length > shortest) {
        length = (end - from) / 4;
      } else {
        // Just short of `to`, at which the download is over and is not checked.
        return Math.min(end, Math.max(from, to * (1 - 1e-15)));
      }
    }
  }
}
