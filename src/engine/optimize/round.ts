import { keyOf } from './cells.js';
import type { Cell } from './problem.js';
import type { Trial } from './ranking.js';

/** The cells chosen for one round. It takes none twice, and none that the model refuses. */
export class Round {
  readonly cells: Cell[] = [];
  private readonly taken: Set<string>;

  constructor(
    trials: readonly Trial[],
    private readonly room: number,
    private readonly allows: (cell: Cell) => boolean,
  ) {
    this.taken = new Set(trials.map(({ cell }) => keyOf(cell)));
  }

  isNew(cell: Cell): boolean {
    return !this.taken.has(keyOf(cell));
  }

  isOpen(cell: Cell): boolean {
    return this.isNew(cell) && this.allows(cell);
  }

  isFull(size: number): boolean {
    return this.cells.length >= Math.min(size, this.room);
  }

  /** Takes of the offered cells until the round has `size`. */
  fill(offered: Iterable<Cell>, size: number): Cell[] {
    for (const cell of offered) {
      if (this.isFull(size)) break;
      if (!this.isOpen(cell)) continue;
      this.cells.push(cell);
      this.taken.add(keyOf(cell));
    }
    return this.cells;
  }
}
