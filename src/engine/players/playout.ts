import { utilitiesOf, type Ladder } from './ladder.js';

/** Less than this is rounding, and no stall. */
const LEAST_STALL = 1e-7;
const ROUNDING = 1e-9;

/** One viewing's buffer, and the account of its seconds and bytes. */
export class Playout {
  /** The viewing's own clock, which may run ahead of the run's while nothing else can affect it. */
  time: number;
  /** Seconds of play in hand. */
  buffer = 0;
  /** Known once all that the viewer will watch is in the buffer. */
  leavesAt = Infinity;
  fetched = 0;

  startupDelay = 0;
  stallTime = 0;
  stalls = 0;
  /** Seconds of what has been fetched that the viewer will watch. */
  watched = 0;
  /** Over those seconds: the nominal bits, the utility ln(rate / lowest rate), and the wait so far. */
  nominalBits = 0;
  utility = 0;
  waitedSeconds = 0;
  switches = 0;
  /** The sum of the steps in rate, up or down. */
  rateChange = 0;
  playedBytes = 0;
  unplayedBytes = 0;
  abandonedBytes = 0;
  playlistBytes = 0;

  private isStalled = false;
  private level = 0;
  private readonly utilities: Float64Array;

  /** The viewer leaves after `wanted` seconds of play. */
  constructor(
    private readonly ladder: Ladder,
    readonly arrival: number,
    private readonly wanted: number,
  ) {
    this.time = arrival;
    this.utilities = utilitiesOf(ladder.rates);
  }

  get hasLeft(): boolean {
    return this.time >= this.leavesAt;
  }

  /** Plays on, up to a time or until the viewer leaves. */
  advanceTo(time: number): void {
    const until = Math.min(time, this.leavesAt);
    if (until <= this.time) return;
    const lack = until - this.time - this.buffer;
    this.time = until;
    this.buffer = Math.max(0, -lack);
    if (this.fetched === 0) {
      this.startupDelay += lack;
    } else if (lack > LEAST_STALL || (lack > 0 && this.isStalled)) {
      this.stallTime += lack;
      if (!this.isStalled) this.stalls++;
      this.isStalled = true;
    }
  }

  /** A whole segment has come. */
  add(level: number, bytes: number): void {
    const { rates, segmentLength } = this.ladder;
    const rest = this.leavesAt < Infinity ? 0 : this.wanted - this.watched;
    const seconds = rest < segmentLength * (1 - ROUNDING) ? rest : segmentLength;
    if (seconds > 0 && level !== this.level) {
      this.switches++;
      this.rateChange += Math.abs(rates[level] - rates[this.level]);
      this.level = level;
    }
    this.watched += seconds;
    this.nominalBits += seconds * rates[level];
    this.utility += seconds * this.utilities[level];
    this.waitedSeconds += seconds * (this.startupDelay + this.stallTime);
    const played = seconds === segmentLength ? bytes : (bytes * seconds) / segmentLength;
    this.playedBytes += played;
    if (played < bytes) this.unplayedBytes += bytes - played;
    const hasAll = this.wanted - this.watched <= ROUNDING * this.wanted;
    if (hasAll && this.leavesAt === Infinity) this.leavesAt = this.time + this.buffer + seconds;
    this.buffer += segmentLength;
    this.fetched++;
    this.isStalled = false;
  }
}
