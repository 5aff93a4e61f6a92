import { BITS_PER_BYTE } from '../core/units.js';
import type { BandwidthCurve } from './bandwidth-curve.js';

/** A shortfall under this share of a video is rounding, and must not count as a wait. */
const NEGLIGIBLE_SHORTFALL = 1e-11;

/**
 * The path from an origin as one request finds it. In joint delivery the cache plays the video's
 * `prefix` while the origin sends the rest of its `size`; both are bytes, and `rate` is the video's.
 */
export interface Connection {
  /** Bits a second at the moment of the request. */
  readonly bandwidth: number;
  /** The mean bit/s of a transfer of this many bytes that starts now. */
  throughput(bytes: number): number;
  /** The least wait, in seconds, after which the video plays to its end without a stall. */
  startupDelay(size: number, rate: number, prefix: number): number;
  /** The greatest share of the video's rate that plays at once and without a stall. */
  quality(size: number, rate: number, prefix: number): number;
}

/** The prefix that lets a video start at once at a steady bandwidth: [T r − T b]⁺ in section 2.2. */
export function prefixNeeded(size: number, rate: number, bandwidth: number): number {
  const shortfall = 1 - bandwidth / rate;
  return shortfall > NEGLIGIBLE_SHORTFALL ? (size * (rate - bandwidth)) / rate : 0;
}

/** A connection whose bandwidth holds for the whole transfer. */
export class SteadyConnection implements Connection {
  constructor(public bandwidth: number) {}

  throughput(): number {
    return this.bandwidth;
  }

  /** [T r − T b − x]⁺ / b */
  startupDelay(size: number, rate: number, prefix: number): number {
    const missing = prefixNeeded(size, rate, this.bandwidth) - prefix;
    return missing > NEGLIGIBLE_SHORTFALL * size ? (missing * BITS_PER_BYTE) / this.bandwidth : 0;
  }

  /** min(1, (b + x / T) / r) */
  quality(size: number, rate: number, prefix: number): number {
    return Math.min(1, this.bandwidth / rate + prefix / size);
  }
}

/** A connection that follows a trace from `start` on, with its rates multiplied by `scale`. */
export class ReplayedConnection implements Connection {
  private start = 0;
  private bitsAtStart = 0;

  constructor(
    private readonly curve: BandwidthCurve,
    private scale = 1,
  ) {}

  /** Moves the connection to this moment of the trace. */
  seek(time: number, scale = this.scale): this {
    this.start = time % this.curve.period;
    this.bitsAtStart = this.curve.bitsBy(this.start);
    this.scale = scale;
    return this;
  }

  get bandwidth(): number {
    return this.curve.rateAt(this.start) * this.scale;
  }

  throughput(bytes: number): number {
    const seconds = this.finishOf(bytes) - this.start;
    return seconds > 0 ? (bytes * BITS_PER_BYTE) / seconds : this.bandwidth;
  }

  startupDelay(size: number, rate: number, prefix: number): number {
    if (prefix >= size) return 0;
    // The byte that is latest for its turn decides. With outages it need not be the last one.
    const worst = this.curve.furthestBehind(
      this.start,
      this.finishOf(size - prefix),
      rate / this.scale,
    );
    const delay = worst - this.start - this.bitsInHand(worst, prefix) / rate;
    const length = (size * BITS_PER_BYTE) / rate;
    return delay > NEGLIGIBLE_SHORTFALL * (length + this.start) ? delay : 0;
  }

  quality(size: number, rate: number, prefix: number): number {
    const end = this.start + (size * BITS_PER_BYTE) / rate;
    // Lower the rate to what its worst moment allows, until that changes nothing (Dinkelbach).
    for (let playable = rate; ;) {
      const worst = this.curve.furthestBehind(this.start, end, playable / this.scale);
      const inHand = this.bitsInHand(worst, prefix);
      const missing = playable * (worst - this.start) - inHand;
      if (missing <= NEGLIGIBLE_SHORTFALL * playable * end) return playable / rate;
      playable = inHand / (worst - this.start);
    }
  }

  private finishOf(bytes: number): number {
    const bits = this.bitsAtStart + (bytes * BITS_PER_BYTE) / this.scale;
    return Math.max(this.start, this.curve.timeOf(bits));
  }

  private bitsInHand(time: number, prefix: number): number {
    const received = Math.max(0, this.curve.bitsBy(time) - this.bitsAtStart) * this.scale;
    return prefix * BITS_PER_BYTE + received;
  }
}
