import { positionOf, type Warp } from './cells.js';
import type { Cell, Choice } from './problem.js';

/** How a quantity changes along one choice: over what length, under what warp. */
interface Bend {
  readonly length: number;
  readonly warp: Warp;
}

interface Shape {
  readonly bends: readonly Bend[];
  /** The share of the variance that is noise, and tells nothing of other cells. */
  readonly noise: number;
}

const LENGTHS = [0.15, 0.4, 1, 2.5, 6, 20];
const NOISES = [1e-7, 1e-5, 1e-3, 3e-2];

/** The shape is chosen on this many of the first values, which keeps it quick. */
const SHAPE_VALUES = 50;

/**
 * A guess of one quantity at cells that were not tried, with its uncertainty: a Gaussian process
 * with a Matérn 3/2 kernel, conditioned on one cell at a time.
 */
export class Surface {
  private readonly means: Float64Array;
  private readonly variances: Float64Array;
  /** The columns of the Cholesky factor so far, each over all the cells. */
  private readonly columns: Float64Array[] = [];
  private readonly positions: Float64Array[];
  private squares = 0;
  private logDeterminant = 0;

  /** `values` are those of the first cells. The others are the cells to guess at. */
  static through(
    choices: readonly Choice[],
    cells: readonly Cell[],
    values: readonly number[],
  ): Surface {
    const few = values.slice(0, SHAPE_VALUES);
    const placed = new Placed(choices, cells.slice(0, few.length));
    const misfit = (shape: Shape): number => new Surface(placed, few, shape).misfit;
    return new Surface(new Placed(choices, cells), values, likeliestShape(choices, misfit));
  }

  private constructor(
    private readonly placed: Placed,
    private readonly values: readonly number[],
    private readonly shape: Shape,
  ) {
    const level = values.reduce((total, value) => total + value / values.length, 0);
    this.means = new Float64Array(placed.count).fill(level);
    this.variances = new Float64Array(placed.count).fill(1 + shape.noise);
    this.positions = shape.bends.map(({ warp }, choice) => placed.along(choice, warp));
    values.forEach((value, cell) => {
      this.squares += (value - this.means[cell]) ** 2 / this.variances[cell];
      this.logDeterminant += Math.log(this.variances[cell]);
      this.learn(cell, value, cell + 1);
    });
  }

  mean(cell: number): number {
    return this.means[cell];
  }

  deviation(cell: number): number {
    return Math.sqrt((this.variances[cell] * this.squares) / this.values.length);
  }

  /** Takes a cell to have been tried and found as guessed, so that the next is chosen elsewhere. */
  assume(cell: number): void {
    this.learn(cell, this.means[cell], this.values.length);
  }

  /** Less is likelier. Lengths far from 1 need some evidence, since a few values fit any. */
  private get misfit(): number {
    const oddness = this.shape.bends.reduce(
      (sum, { length }) => sum + Math.log(length) ** 2 / 2,
      0,
    );
    return this.values.length * Math.log(this.squares) + this.logDeterminant + oddness;
  }

  /** Conditions the cells from `first` on. */
  private learn(cell: number, value: number, first: number): void {
    const { means, variances, columns, shape } = this;
    const column = this.covariances(cell, first);
    for (const earlier of columns) {
      const weight = earlier[cell];
      for (let i = first; i < column.length; i++) column[i] -= weight * earlier[i];
    }
    const deviation = Math.sqrt(variances[cell]);
    const surprise = (value - means[cell]) / deviation;
    for (let i = first; i < column.length; i++) {
      column[i] /= deviation;
      means[i] += column[i] * surprise;
      variances[i] = Math.max(shape.noise, variances[i] - column[i] ** 2);
    }
    columns.push(column);
  }

  private covariances(cell: number, first: number): Float64Array {
    const column = new Float64Array(this.placed.count);
    this.positions.forEach((along, choice) => {
      const weight = 3 / this.shape.bends[choice].length ** 2;
      // Positions of numbers are at most 1 apart, and any two names are just that far.
      for (let i = first; i < column.length; i++) {
        column[i] += weight * Math.min(1, (along[i] - along[cell]) ** 2);
      }
    });
    for (let i = first; i < column.length; i++) {
      const distance = Math.sqrt(column[i]);
      column[i] = (1 + distance) * Math.exp(-distance);
    }
    return column;
  }
}

/** Cells, with their positions along each choice. */
class Placed {
  readonly count: number;
  private readonly known = new Map<string, Float64Array>();

  constructor(
    private readonly choices: readonly Choice[],
    private readonly cells: readonly Cell[],
  ) {
    this.count = cells.length;
  }

  along(choice: number, warp: Warp): Float64Array {
    const positions =
      this.known.get(warp + choice) ??
      Float64Array.from(this.cells, (cell) => positionOf(this.choices[choice], cell[choice], warp));
    this.known.set(warp + choice, positions);
    return positions;
  }
}

/** Improves one part of the shape at a time. */
function likeliestShape(choices: readonly Choice[], misfit: (shape: Shape) => number): Shape {
  let best: Shape = { bends: choices.map(() => ({ length: 1, warp: 'linear' })), noise: NOISES[1] };
  let least = misfit(best);
  const consider = (shape: Shape): void => {
    const found = misfit(shape);
    if (found < least) [best, least] = [shape, found];
  };
  for (let pass = 0; pass < 2; pass++) {
    choices.forEach(({ numberAt }, i) => {
      const bend = (change: Partial<Bend>): void =>
        consider({ ...best, bends: best.bends.with(i, { ...best.bends[i], ...change }) });
      if (numberAt) bend({ warp: best.bends[i].warp === 'log' ? 'linear' : 'log' });
      for (const length of LENGTHS) bend({ length });
    });
    for (const noise of NOISES) consider({ ...best, noise });
  }
  return best;
}
