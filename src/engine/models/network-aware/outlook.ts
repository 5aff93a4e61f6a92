import { BITS_PER_BYTE } from '../../core/units.js';
import { SteadyConnection } from '../../network/joint-delivery.js';
import { inLayers } from './metrics.js';

/** What the requests for one video can expect, given how much of it is cached. */
export interface Outlook {
  meanDelay(prefix: number): number;
  meanQuality(prefix: number, layers?: number): number;
  /** The probability of a wait of at most `seconds`. */
  startsWithin(prefix: number, seconds: number): number;
}

export class SteadyOutlook implements Outlook {
  private readonly connection: SteadyConnection;

  constructor(
    private readonly size: number,
    private readonly rate: number,
    bandwidth: number,
  ) {
    this.connection = new SteadyConnection(bandwidth);
  }

  meanDelay(prefix: number): number {
    return this.connection.startupDelay(this.size, this.rate, prefix);
  }

  meanQuality(prefix: number, layers?: number): number {
    if (this.meanDelay(prefix) === 0) return 1;
    return inLayers(this.connection.quality(this.size, this.rate, prefix), layers);
  }

  startsWithin(prefix: number, seconds: number): number {
    return this.meanDelay(prefix) <= seconds ? 1 : 0;
  }
}

/**
 * Closed forms for a bandwidth of b f, where f is lognormal with mean 1. If k is the factor at
 * which the video just starts at once, the delay is T [k / f − 1]⁺ and the quality is
 * 1 − (b / r) [k − f]⁺, whose means follow from the partial moments of f.
 */
export class LognormalOutlook implements Outlook {
  constructor(
    private readonly size: number,
    private readonly rate: number,
    private readonly bandwidth: number,
    private readonly sigma: number,
  ) {}

  meanDelay(prefix: number): number {
    const factor = this.factorFor(1, prefix);
    const excess = factor * this.momentBelow(factor, -1) - this.momentBelow(factor, 0);
    return this.length * Math.max(0, excess);
  }

  meanQuality(prefix: number, layers?: number): number {
    if (layers === undefined) {
      const factor = this.factorFor(1, prefix);
      const lack = factor * this.momentBelow(factor, 0) - this.momentBelow(factor, 1);
      return 1 - (this.bandwidth / this.rate) * Math.max(0, lack);
    }
    let lost = 0;
    for (let layer = 1; layer <= layers; layer++) {
      lost += this.momentBelow(this.factorFor(layer / layers, prefix), 0);
    }
    return 1 - lost / layers;
  }

  startsWithin(prefix: number, seconds: number): number {
    return 1 - this.momentBelow(this.factorFor(1, prefix) / (1 + seconds / this.length), 0);
  }

  private get length(): number {
    return (this.size * BITS_PER_BYTE) / this.rate;
  }

  /** The least factor at which this quality plays at once. */
  private factorFor(quality: number, prefix: number): number {
    return ((quality - prefix / this.size) * this.rate) / this.bandwidth;
  }

  /** The mean of f to the `power` where f < `limit`, counting 0 elsewhere. */
  private momentBelow(limit: number, power: number): number {
    if (limit <= 0) return 0;
    const { sigma } = this;
    const whole = Math.exp((power * (power - 1) * sigma * sigma) / 2);
    return whole * normalCdf(Math.log(limit) / sigma + (0.5 - power) * sigma);
  }
}

/** Φ, by its series x + x³/3 + x⁵/15 + … times the density. Good to about 1e-15. */
function normalCdf(x: number): number {
  if (Math.abs(x) > 7.5) return x > 0 ? 1 : 0;
  let series = 0;
  for (let term = x, odd = 3; series + term !== series; odd += 2) {
    series += term;
    term *= (x * x) / odd;
  }
  return 0.5 + (series * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI);
}
