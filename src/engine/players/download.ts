import { BITS_PER_BYTE } from '../core/units.js';
import type { Passage } from '../network/bandwidth-curve.js';
import type { PlayerOptions } from './options.js';
import type { Progress, Rule } from './rules/rule.js';
import type { ViewerPath } from './viewer-path.js';

/**
 * A shared link is told the mean rate of a path that changes twice within so many seconds, or within
 * this share of a download's age. That bounds the events of a download on any trace.
 */
const STRETCH = { seconds: 0.25, share: 1 / 16 };
/** Rounding must not leave the start of a row of a trace in the row before. */
const MOMENT = 1e-7;

/** A viewing's download of one segment after another, with the checks on whether to abandon it. */
export class Download implements Passage, Progress {
  level = 0;
  /** Bits. Those received are as of the last look, or of its end. */
  size = 0;
  received = 0;
  requestedAt = 0;
  firstBitAt = 0;
  emptyAt = 0;
  /** When the path will have carried all of it. */
  carriedAt = 0;
  leastRate = 0;
  endedAt = 0;
  isAbandoned = false;
  /** On a shared link, when it must be looked at and paced again. */
  pacedUntil = 0;
  /** No check before this time can abandon it. */
  nextLook = 0;

  /** Checks are worked out only near a deadline. This is the latest that was, or −1. */
  private check = 0;
  /** The bits that the path could have carried while a shared link held it back. */
  private lag = 0;

  constructor(
    private readonly path: ViewerPath,
    private readonly rule: Rule,
    private readonly options: PlayerOptions,
  ) {}

  request(level: number, bytes: number, time: number, buffer: number): void {
    this.level = level;
    this.size = bytes * BITS_PER_BYTE;
    this.requestedAt = time;
    this.emptyAt = time + buffer;
  }

  begin(time: number, isOnLink: boolean): void {
    this.firstBitAt = time;
    this.received = this.lag = 0;
    this.check = -1;
    this.isAbandoned = false;
    this.path.begin(this);
    if (isOnLink) this.leastRate = 0;
    if (this.options.abandon && this.level > 0) this.look(time);
    else this.nextLook = Infinity;
  }

  /** Plays it out from `now`, where only the viewer's path holds it back, unless the viewer leaves. */
  finishAlone(now: number, leavesAt: number): void {
    const end = Math.max(now, this.carriedAt);
    const last = Math.min(end, leavesAt);
    while (this.nextLook < last) {
      this.received = this.path.bitsBy(this.nextLook) - this.lag;
      if (this.look(this.nextLook)) return;
    }
    if (end > leavesAt) {
      this.received = this.path.bitsBy(leavesAt) - this.lag;
      return this.stopAt(leavesAt);
    }
    this.endedAt = end;
    this.received = this.size;
  }

  /** A shared link has carried this much of it by now. */
  holdTo(now: number, linkBits: number): void {
    const pathBits = this.path.bitsBy(now) - this.lag;
    this.received = Math.min(pathBits, linkBits);
    if (pathBits - linkBits < 1) return;
    this.lag += pathBits - linkBits;
    this.carriedAt = linkBits < this.size ? this.path.timeOf(this.size + this.lag) : now;
  }

  /** The rate at which the path can take it from a shared link, from now to `pacedUntil`. */
  pace(now: number, leavesAt: number): number {
    const { path } = this;
    const { seconds, share } = STRETCH;
    const changesAt = path.steadyUntil(now + MOMENT);
    const soon = now + Math.max(seconds, share * (now - this.firstBitAt));
    const isRestless = changesAt < soon && path.steadyUntil(changesAt + MOMENT) < soon;
    this.pacedUntil = Math.min(this.nextLook, leavesAt, isRestless ? soon : changesAt);
    const end = Math.min(this.pacedUntil, this.carriedAt);
    if (end <= changesAt) return path.rateAt(now + MOMENT);
    return (path.bitsBy(end) - path.bitsBy(now)) / (end - now);
  }

  /** Asks the rule about what has been received by a time. True if that abandons it. */
  look(time: number): boolean {
    const deadline = this.rule.deadline(this);
    if (time > deadline && time === this.check) {
      this.stopAt(time);
      return (this.isAbandoned = true);
    }
    const isNear = deadline <= time + this.options.checkInterval;
    this.nextLook = isNear ? this.checkAfter(Math.max(time, deadline)) : deadline;
    return false;
  }

  /** Ends it short. */
  stopAt(time: number): void {
    this.endedAt = time;
    this.received = Math.max(0, Math.min(this.size - 1, this.received));
  }

  /** While the path's rate holds, checks are evenly spaced, and so they are not visited one by one. */
  private checkAfter(time: number): number {
    const { path, lag } = this;
    const { checkInterval, checkBytes } = this.options;
    const bits = checkBytes * BITS_PER_BYTE;
    let { check } = this;
    if (check < 0) check = Math.max(this.requestedAt + checkInterval, path.timeOf(bits));
    // Time alone counts on a path that is fast enough, and behind a link, whose future is not known.
    const isEven = lag > 0 || this.leastRate * checkInterval >= bits;
    while (check <= time) {
      const step = isEven ? checkInterval : Math.max(checkInterval, bits / path.rateAt(check));
      const room = isEven ? Infinity : path.steadyUntil(check) - check;
      const steps = Math.floor(Math.min(time - check + step, room) / step);
      const next =
        steps > 0
          ? check + steps * step
          : Math.max(check + checkInterval, path.timeOf(path.bitsBy(check) + bits));
      // Far enough on, a short step no longer moves the clock.
      check = Math.max(next, check * (1 + 1e-15));
    }
    return (this.check = check);
  }
}
