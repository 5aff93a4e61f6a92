import { largest, sum } from './summary.js';

/** Sizes, and the probability of each. */
export interface Points {
  readonly sizes: Float64Array;
  readonly probabilities: Float64Array;
}

/** Running sums of the logarithmic moment generating function μ(s) and its two derivatives. */
export interface Cumulants {
  value: number;
  slope: number;
  curvature: number;
}

/** A distribution with more points is spread over this many cells before μ is tabulated. */
const MAX_CELLS = 2048;
const NODES_PER_OCTAVE = 32;
/** Past this tilt, in units of the peak, only the peak has any weight left in a double. */
const MAX_TILT = 2 ** 50;

/** What one stream sends in one slot of time: a round's block, or a frame. Any unit will do. */
export class SizeDistribution {
  readonly mean: number;
  readonly variance: number;

  private constructor(
    private readonly shape: Shape,
    readonly peak: number,
  ) {
    this.mean = shape.mean * peak;
    this.variance = shape.variance * peak * peak;
  }

  /** Sizes are zero or more. Without `weights` they are equally likely, as the rows of a trace. */
  static of(sizes: ArrayLike<number>, weights?: ArrayLike<number>): SizeDistribution {
    const total = weights ? sum(weights) : sizes.length;
    const all = new Float64Array(sizes);
    const relative = weights ? all.filter((_, i) => weights[i] > 0) : all;
    const probabilities = weights
      ? new Float64Array(weights).filter((weight) => weight > 0).map((weight) => weight / total)
      : new Float64Array(sizes.length).fill(1 / total);
    const peak = largest(relative);
    for (let i = 0; i < relative.length; i++) relative[i] = peak > 0 ? relative[i] / peak : 1;
    return new SizeDistribution(new Shape({ sizes: relative, probabilities }), peak);
  }

  /** Every size times `factor`. This costs nothing: the two share one table of μ. */
  scaled(factor: number): SizeDistribution {
    return new SizeDistribution(this.shape, this.peak * factor);
  }

  points(): Points {
    const { sizes, probabilities } = this.shape.points;
    return { sizes: sizes.map((size) => size * this.peak), probabilities };
  }

  /** μ(s) = ln E[e^(sX)], for s of zero or more. */
  logMgf(s: number): number {
    const cumulants = { value: 0, slope: 0, curvature: 0 };
    this.addCumulants(s, 1, cumulants);
    return cumulants.value + s * this.peak;
  }

  /**
   * Adds those of `count` streams, each measured from its peak: of X − peak, not of X. That keeps
   * them accurate at any s, where μ(s) itself would drown in s · peak.
   */
  addCumulants(s: number, count: number, into: Cumulants): void {
    this.shape.addCumulants(s, this.peak, count, into);
  }
}

/**
 * Probabilities on the lattice `origin + i · step`. A size between two cells is shared between
 * them, which keeps the mean and can only raise a loss.
 */
export function spreadOnLattice(points: Points, origin: number, step: number): Float64Array {
  const { sizes, probabilities } = points;
  // Binary noise must not push a size that lies on the lattice into the next cell.
  const noise = 1e-9;
  const peak = Math.max(origin, largest(sizes));
  const cells = new Float64Array(Math.ceil((peak - origin) / step - noise) + 1);
  for (let i = 0; i < sizes.length; i++) {
    const position = (sizes[i] - origin) / step;
    const cell = Math.floor(position + noise);
    const above = position - cell > noise ? position - cell : 0;
    cells[cell] += probabilities[i] * (1 - above);
    if (above > 0) cells[cell + 1] += probabilities[i] * above;
  }
  return cells;
}

/** μ and its first three derivatives at one tilt. */
interface Node extends Cumulants {
  readonly tilt: number;
  readonly skew: number;
}

/**
 * A distribution whose peak is 1, with μ tabulated on a geometric grid of tilts as it is needed.
 * An admission test then takes the same few operations for a two-hour trace as for two sizes.
 */
class Shape {
  readonly mean: number;
  readonly variance: number;
  private coarse?: Points;
  private readonly nodes: (Node | undefined)[] = [];

  constructor(readonly points: Points) {
    const { slope, curvature } = nodeAt(points, 0);
    this.mean = 1 + slope;
    this.variance = curvature;
  }

  addCumulants(s: number, scale: number, count: number, into: Cumulants): void {
    const tilt = Math.min(s * scale, MAX_TILT);
    const index = Math.floor(Math.log2(1 + tilt) * NODES_PER_OCTAVE);
    const left = this.node(index);
    const right = this.node(index + 1);
    // Cubic Hermite weights of the values and the derivatives at the two nodes.
    const width = right.tilt - left.tilt;
    const t = (tilt - left.tilt) / width;
    const b = t * t * (3 - 2 * t);
    const a = 1 - b;
    const da = width * t * (1 - t) * (1 - t);
    const db = width * t * t * (t - 1);
    const value = a * left.value + b * right.value + da * left.slope + db * right.slope;
    const slope = a * left.slope + b * right.slope + da * left.curvature + db * right.curvature;
    const curvature = a * left.curvature + b * right.curvature + da * left.skew + db * right.skew;
    into.value += count * value;
    into.slope += count * scale * slope;
    into.curvature += count * scale * scale * Math.max(0, curvature);
  }

  private node(index: number): Node {
    return this.nodes[index] ?? this.tabulate(index);
  }

  private tabulate(index: number): Node {
    this.coarse ??= coarsen(this.points);
    return (this.nodes[index] = nodeAt(this.coarse, 2 ** (index / NODES_PER_OCTAVE) - 1));
  }
}

function coarsen(points: Points): Points {
  if (points.sizes.length <= MAX_CELLS) return points;
  let least = 1;
  for (let i = 0; i < points.sizes.length; i++) least = Math.min(least, points.sizes[i]);
  if (least === 1) return { sizes: Float64Array.of(1), probabilities: Float64Array.of(1) };
  const step = (1 - least) / MAX_CELLS;
  const cells = spreadOnLattice(points, least, step);
  return {
    sizes: cells.map((_, cell) => 1 - (MAX_CELLS - cell) * step).filter((_, i) => cells[i] > 0),
    probabilities: cells.filter((probability) => probability > 0),
  };
}

function nodeAt({ sizes, probabilities }: Points, tilt: number): Node {
  let mass = 0;
  let first = 0;
  let second = 0;
  let third = 0;
  for (let i = 0; i < sizes.length; i++) {
    const gap = sizes[i] - 1;
    const weight = probabilities[i] * Math.exp(tilt * gap);
    mass += weight;
    first += weight * gap;
    second += weight * gap * gap;
    third += weight * gap * gap * gap;
  }
  const slope = first / mass;
  const curvature = Math.max(0, second / mass - slope * slope);
  const skew = third / mass - 3 * slope * curvature - slope ** 3;
  return { tilt, value: Math.log(mass), slope, curvature, skew };
}
