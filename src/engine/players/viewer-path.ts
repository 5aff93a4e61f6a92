import type { Random } from '../core/random.js';
import type { BandwidthCurve, Follower, Passage } from '../network/bandwidth-curve.js';

/** A viewer's own way to the edge. It carries one download at a time. */
export interface ViewerPath {
  /** What a request that is made at this time waits before any bit can come. */
  latencyAt(time: number): number;
  /** Begins to carry a download, and fills in how that will go. */
  begin(download: Passage): void;
  /** What it has carried of that download by a time, and when it has carried some bits. */
  bitsBy(time: number): number;
  timeOf(bits: number): number;
  /** Its rate at a time of that download, and until when that holds. */
  rateAt(time: number): number;
  steadyUntil(time: number): number;
}

/** Has one rate for the whole of a download. With a `spread`, each draws its own. */
export class SteadyPath implements ViewerPath {
  private rate: number;
  private start = 0;

  constructor(
    private readonly mean: number,
    private readonly latency: number,
    private readonly spread: number,
    private readonly random: Random,
  ) {
    this.rate = mean;
  }

  latencyAt(): number {
    return this.latency;
  }

  begin(download: Passage): void {
    this.start = download.firstBitAt;
    if (this.spread > 0) this.rate = this.random.lognormal(this.mean, this.spread);
    download.carriedAt = this.start + download.size / this.rate;
    download.leastRate = this.rate;
  }

  bitsBy(time: number): number {
    return (time - this.start) * this.rate;
  }

  timeOf(bits: number): number {
    return this.start + bits / this.rate;
  }

  rateAt(): number {
    return this.rate;
  }

  steadyUntil(): number {
    return Infinity;
  }
}

/** Follows a trace, whose clock is `shift` ahead of the run's. */
export class TracedPath implements ViewerPath, Follower {
  bitsBefore = 0;

  /** `latency` is for a trace that has none of its own. */
  constructor(
    private readonly curve: BandwidthCurve,
    public shift: number,
    private readonly latency: number,
  ) {}

  latencyAt(time: number): number {
    return this.curve.latencyAt(time + this.shift) ?? this.latency;
  }

  begin(download: Passage): void {
    const { curve } = this;
    const time = download.firstBitAt;
    // The curve is quickest in its first lap.
    if (time + this.shift >= curve.period) {
      const laps = Math.floor((time + this.shift) / curve.period);
      this.shift = Math.max(-time, this.shift - laps * curve.period);
    }
    curve.carry(download, this);
  }

  bitsBy(time: number): number {
    return this.curve.bitsBy(time + this.shift) - this.bitsBefore;
  }

  timeOf(bits: number): number {
    return this.curve.timeOf(this.bitsBefore + bits) - this.shift;
  }

  rateAt(time: number): number {
    return this.curve.rateAt(time + this.shift);
  }

  steadyUntil(time: number): number {
    return time + this.curve.restOfRow(time + this.shift);
  }
}
