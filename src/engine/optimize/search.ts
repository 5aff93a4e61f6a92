import { Random } from '../core/random.js';
import { allCells, cellNear, keyOf, spreadCells } from './cells.js';
import type { Cell, Problem } from './problem.js';
import { Prospects } from './prospects.js';
import { ranked, type Judged, type Trial } from './ranking.js';
import { Round } from './round.js';

/** How many cells are weighed for each round. A grid no larger is weighed whole. */
const CANDIDATES = 1200;
const LEADERS = 6;

/** A cell that is expected to save less than this share of the best cost is not worth a run. */
const LEAST_GAIN = 1e-4;

/**
 * In trials since the last gain. Up to the first, the most promising cells are tried however little
 * they promise, since the guesses may be wrong. From the second on, none is.
 */
const PERSISTENCE = 20;
const PATIENCE = 120;
const NEXT_TO_NOTHING = 1e-3;

/** With this many trials and none that can be judged, the scenario is at fault. */
const HOPELESS_TRIALS = 30;

/** Where the model refuses a cell, this many steps on either side are looked at in its place. */
const DETOUR = 20;

/**
 * The cells to try next, or none when the search is over. It depends on nothing but its arguments,
 * so a search can be taken up from its stored trials, and the number of workers cannot sway it.
 */
export function nextCells(
  problem: Problem,
  trials: readonly Trial[],
  allows: (cell: Cell) => boolean,
  { persists = true } = {},
): Cell[] {
  const { budget, cellCount, choices } = problem;
  const round = new Round(trials, budget - trials.length, allows);
  if (cellCount <= budget) return round.fill(allCells(problem), budget);

  const ranking = ranked(problem, trials);
  const opening = Math.min(Math.ceil(budget / 4), 4 + 3 * choices.length);
  if (ranking.length < 2 && trials.length < HOPELESS_TRIALS) {
    return round.fill(openingCells(problem), Math.max(2, opening));
  }
  if (ranking.length === 0) return [];

  const size = Math.max(2, Math.min(6, Math.round(budget / 30)));
  const closing = cellsClosingIn(problem, ranking[0].cell, trials, round);
  // Guesses find the right region sooner, but only bisection is sure to end on the very step.
  const isLate = budget - trials.length <= 2 * size;
  round.fill(closing, isLate ? size - 1 : Math.floor(size / 3));
  const idle = trialsSinceGain(trials, ranking);
  const leastGain = persists && idle < PERSISTENCE ? 0 : LEAST_GAIN;
  if (idle < PATIENCE) addPromising(problem, trials, ranking, round, { size, leastGain });
  return round.fill(closing, size);
}

/** The cells that a search opens with, in the order in which it takes them. */
export function* openingCells(problem: Problem): Generator<Cell> {
  yield* spreadCells(problem, CANDIDATES);
  if (problem.cellCount <= CANDIDATES) yield* allCells(problem);
}

/** Along each number, the middle of the untried stretch on either side of the best; widest first. */
function cellsClosingIn(
  { choices }: Problem,
  best: Cell,
  trials: readonly Trial[],
  round: Round,
): Cell[] {
  const stretches = choices.flatMap(({ count, numberAt }, axis) => {
    if (!numberAt) return [];
    const steps = trials
      .filter(({ cell }) => cell.every((step, i) => i === axis || step === best[i]))
      .map(({ cell }) => cell[axis]);
    const below = Math.max(-1, ...steps.filter((step) => step < best[axis]));
    const above = Math.min(count, ...steps.filter((step) => step > best[axis]));
    return [below, above].map((end) => ({ axis, end, isBounded: end >= 0 && end < count }));
  });
  return stretches.flatMap(({ axis, end, isBounded }) => {
    const [from, width, way] = [
      best[axis],
      Math.abs(end - best[axis]),
      Math.sign(end - best[axis]),
    ];
    // With nothing tried on that side, the guesses have already passed over all but the nearest.
    const aim = isBounded ? Math.floor(width / 2) : 1;
    for (let turn = 0; turn < 2 * DETOUR; turn++) {
      const offset = aim + (turn % 2 === 0 ? -turn / 2 : (turn + 1) / 2);
      const cell = best.with(axis, from + way * offset);
      if (offset > 0 && offset < width && round.isOpen(cell)) return [cell];
    }
    return [];
  });
}

function trialsSinceGain(trials: readonly Trial[], ranking: readonly Judged[]): number {
  const [best] = ranking;
  const asGood = ranking.filter(({ shortfall, cost }) =>
    best.shortfall > 0
      ? shortfall <= best.shortfall * (1 + NEXT_TO_NOTHING)
      : shortfall === 0 && cost - best.cost <= Math.abs(best.cost) * NEXT_TO_NOTHING,
  );
  return trials.length - Math.min(...asGood.map(({ index }) => index));
}

function addPromising(
  problem: Problem,
  trials: readonly Trial[],
  ranking: readonly Judged[],
  round: Round,
  { size, leastGain }: { size: number; leastGain: number },
): void {
  const candidates = candidateCells(problem, ranking, new Random(trials.length)).filter((cell) =>
    round.isNew(cell),
  );
  const prospects = new Prospects(problem, trials, ranking, candidates);
  const left = new Set(candidates.keys());
  while (!round.isFull(size)) {
    const order = [...left]
      .map((candidate) => ({ candidate, gain: prospects.gain(candidate) }))
      .filter(({ gain }) => gain > leastGain)
      .sort((a, b) => b.gain - a.gain);
    const chosen = order.find(
      ({ candidate }) => left.delete(candidate) && round.isOpen(candidates[candidate]),
    );
    if (!chosen) return;
    round.fill([candidates[chosen.candidate]], size);
    prospects.assume(chosen.candidate);
  }
}

function candidateCells(problem: Problem, ranking: readonly Judged[], random: Random): Cell[] {
  if (problem.cellCount <= CANDIDATES) return allCells(problem);
  const near = Array.from({ length: (CANDIDATES * 2) / 3 }, () => {
    const leader = Math.floor(random.uniform() ** 2 * Math.min(LEADERS, ranking.length));
    return cellNear(problem, ranking[leader].cell, random);
  });
  const cells = [...near, ...spreadCells(problem, CANDIDATES / 3, random.below(1e6))];
  return [...new Map(cells.map((cell) => [keyOf(cell), cell])).values()];
}
