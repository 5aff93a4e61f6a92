import type { Cell, Problem } from './problem.js';
import { knownCost, type Judged, type Trial } from './ranking.js';
import { Surface } from './surface.js';

/** The guesses rest on this many of the best trials, since their cost grows with the square. */
const MAX_LEARNED = 200;

/** A surface is fitted to what has been seen, and so is surer than it should be. */
const DOUBT = 1.5;

/** What trying each of some cells may be expected to gain, judging by the trials so far. */
export class Prospects {
  private readonly best: Judged;
  private readonly learned: number;
  private readonly cost?: Surface;
  private readonly slacks: Surface[];
  /** Positive where the model is likely to run. Only there once it has refused a cell. */
  private readonly runs?: { surface: Surface; learned: number };
  private readonly scaled: (cost: number) => number;

  constructor(
    private readonly problem: Problem,
    trials: readonly Trial[],
    ranking: readonly Judged[],
    private readonly cells: readonly Cell[],
  ) {
    const known = inLearningOrder(ranking).slice(0, MAX_LEARNED);
    const all = [...known.map(({ cell }) => cell), ...cells];
    const through = (value: (trial: Judged) => number): Surface =>
      Surface.through(problem.choices, all, known.map(value));
    this.best = ranking[0];
    this.learned = known.length;
    this.scaled = relativeScale(ranking);
    if (problem.objective.choice === undefined)
      this.cost = through(({ cost }) => this.scaled(cost));
    this.slacks = problem.goals.map((_, goal) => through(({ slack }) => slack[goal]));
    if (ranking.length < trials.length) {
      const usable = new Set(ranking.map(({ index }) => index));
      const recent = [...trials.entries()].slice(-MAX_LEARNED);
      const ran = recent.map(([index]) => (usable.has(index) ? 1 : -1));
      const where = [...recent.map(([, { cell }]) => cell), ...cells];
      this.runs = { surface: Surface.through(problem.choices, where, ran), learned: ran.length };
    }
  }

  /** Roughly, the share of the best cost that it saves; until the goals are met, the chance of that. */
  gain(candidate: number): number {
    const at = this.learned + candidate;
    const { best, runs } = this;
    const chanceAbove = (surface: Surface, cell: number, bound: number): number =>
      normalShare(zScore(surface.mean(cell) - bound, surface.deviation(cell)));
    const ofRunning = runs ? chanceAbove(runs.surface, runs.learned + candidate, 0) : 1;
    const ofMeeting = this.slacks.reduce(
      (chance, surface) => chance * chanceAbove(surface, at, -best.shortfall * 0.9),
      ofRunning,
    );
    if (best.shortfall > 0) return ofMeeting;

    const cost =
      this.cost?.mean(at) ?? this.scaled(knownCost(this.problem, this.cells[candidate]) ?? 0);
    const saving = this.scaled(best.cost) - cost;
    const deviation = DOUBT * (this.cost?.deviation(at) ?? 0);
    const z = zScore(saving, deviation / DOUBT);
    return ofMeeting * Math.max(0, saving * normalShare(z) + deviation * normalDensity(z));
  }

  assume(candidate: number): void {
    for (const surface of [this.cost, ...this.slacks]) surface?.assume(this.learned + candidate);
    this.runs?.surface.assume(this.runs.learned + candidate);
  }
}

/** The best and the earliest by turns: the first lie where it matters, and the others all over. */
function inLearningOrder(ranking: readonly Judged[]): Judged[] {
  const byAge = ranking.toSorted((a, b) => a.index - b.index);
  return [...new Set(ranking.flatMap((trial, place) => [trial, byAge[place]]))];
}

/** A scale for costs on which, near the best, a difference of 0.01 is about one in a hundred. */
function relativeScale(ranking: readonly Judged[]): (cost: number) => number {
  const unit = ranking.map(({ cost }) => Math.abs(cost)).find((size) => size > 0) ?? 1;
  return (cost) => Math.SQRT2 * Math.asinh(cost / unit);
}

function zScore(excess: number, deviation: number): number {
  return excess / (DOUBT * deviation + 1e-12);
}

/** Close to the normal distribution function, with heavier tails, which leave room for surprise. */
function normalShare(z: number): number {
  return 1 / (1 + Math.exp(-1.702 * z));
}

function normalDensity(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}
