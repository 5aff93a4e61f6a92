import { CombinationError, InputError } from '../core/input-error.js';
import type { Cell, Problem } from './problem.js';
import { openingCells } from './search.js';

/** How many other combinations a listed value is given to show that it is sound. */
const CHANCES = 30;

/**
 * Parses a few cells, with each listed value among them, and gives what came of those that the
 * model takes. A combination may be refused, but not a listed value in itself, nor every cell.
 */
export function checkCells<Parsed>(problem: Problem, parse: (cell: Cell) => Parsed): Parsed[] {
  const sound: Parsed[] = [];
  const firstSound = (cells: Iterable<Cell>): { cell?: Cell; faults: InputError[] } => {
    const faults: InputError[] = [];
    for (const cell of cells) {
      try {
        sound.push(parse(cell));
        return { cell, faults: [] };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        faults.push(error);
      }
    }
    return { faults };
  };

  const opening = [...openingCells(problem)];
  const { cell: base, faults } = firstSound(opening);
  if (!base) throw faults[0];
  problem.choices.forEach(({ key, count, isListed }, axis) => {
    const isOwn = (fault: InputError): boolean =>
      !(fault instanceof CombinationError) &&
      fault.issues.some(({ path }) => `${path}.`.startsWith(`optimize.vary.${key}.`));
    for (let step = 0; isListed && step < count; step++) {
      const others = [base, ...opening.slice(0, CHANCES)];
      const { cell, faults } = firstSound(others.map((other) => other.with(axis, step)));
      if (!cell && faults.every(isOwn)) throw faults[0];
    }
  });
  return sound;
}
