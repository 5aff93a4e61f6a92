import type { Random } from '../core/random.js';
import type { Cell, Choice, Problem } from './problem.js';

/** A choice's steps placed from 0 to 1: evenly, or by the logarithm of their values. */
export type Warp = 'linear' | 'log';

/** One for each choice. Multiples of an irrational leave no wide gap, and these do not align. */
const STRIDES = [
  (1 + Math.sqrt(5)) / 2,
  ...[2, 3, 7, 11, 13, 19, 23, 29, 31, 41, 43].map(Math.sqrt),
];

export function keyOf(cell: Cell): string {
  return cell.join();
}

export function positionOf({ numberAt, count }: Choice, step: number, warp: Warp): number {
  if (!numberAt || count === 1) return step;
  const [low, high, value] = [numberAt(0), numberAt(count - 1), numberAt(step)];
  if (warp === 'linear') return (value - low) / (high - low);
  const unit = low > 0 ? low : numberAt(1) - low;
  return Math.log1p((value - low) / unit) / Math.log1p((high - low) / unit);
}

/** The step that is a share of the way along a choice, under a warp. */
function stepAt(choice: Choice, along: number, warp: Warp): number {
  const { count, numberAt } = choice;
  if (!numberAt || choice.isListed || warp === 'linear' || count < 3) {
    return Math.min(count - 1, Math.floor(along * count));
  }
  const offset = Math.max(1, numberAt(0) / (numberAt(1) - numberAt(0)));
  return Math.round(offset * Math.expm1(along * Math.log1p((count - 1) / offset)));
}

/** Every cell, with the last choice changing fastest. */
export function allCells({ choices }: Problem): Cell[] {
  return choices.reduce<Cell[]>(
    (cells, { count }) =>
      cells.flatMap((cell) => Array.from({ length: count }, (_, step) => [...cell, step])),
    [[]],
  );
}

/**
 * Cells that spread evenly however many are taken. The first have every number at its greatest and
 * at its least, since goals are mostly met at one of these if at all.
 */
export function* spreadCells({ choices }: Problem, count: number, skip = 0): Generator<Cell> {
  for (let nth = skip; nth < skip + count; nth++) {
    yield choices.map((choice, i) => {
      if (choice.numberAt && nth < 2) return nth === 0 ? choice.count - 1 : 0;
      // A size that matters is often a small part of its range.
      return stepAt(choice, (nth * STRIDES[i]) % 1, nth % 3 === 0 ? 'log' : 'linear');
    });
  }
}

/** A cell some way from this one, as often a few steps as many. */
export function cellNear({ choices }: Problem, cell: Cell, random: Random): Cell {
  const reach = random.uniform();
  return choices.map(({ count, numberAt }, i) => {
    if (!numberAt) return random.chance(0.3) ? random.below(count) : cell[i];
    if (random.chance(0.25)) return cell[i];
    const moved = cell[i] + Math.round(random.normal() * (count / 2) ** reach);
    return Math.max(0, Math.min(count - 1, moved));
  });
}
