import type { MetricGoal } from '../../experiment/metric-goal.js';
import { sum } from '../../statistics/summary.js';
import type { Metrics } from '../figures.js';
import { spaceOf, type Settings } from '../settings.js';
import { sized, type Design } from './design.js';
import { bytesAt, climb, stepOf } from './ladder.js';
import { margins, type Objective } from './objective.js';

/** Where the goals are out of reach, the last fifth of a point is not worth its space. */
const NEAR_ENOUGH = 0.002;

export interface Trial {
  readonly design: Design;
  readonly step: number;
  readonly settings: Settings;
  readonly space: number;
  readonly metrics: Metrics;
  /** The least of the goals' margins, and all that they fall short by. */
  readonly margin: number;
  readonly shortfall: number;
  readonly cost: number;
}

export interface Problem {
  readonly measure: (settings: Settings) => Metrics;
  /** The least space that makes sense, and that which holds the whole log. */
  readonly range: (design: Design) => readonly [least: number, most: number];
  readonly goals: readonly MetricGoal[];
  readonly objective: Objective;
}

/** Finds the best size for a design, and says which of two trials is better. */
export class Sizer {
  constructor(readonly problem: Problem) {}

  at(design: Design, wanted: number): Trial {
    const { measure, goals, objective } = this.problem;
    const [bottom, top] = this.steps(design);
    const step = Math.max(bottom, Math.min(top, wanted));
    const settings = sized(design, bytesAt(step));
    const [metrics, space] = [measure(settings), spaceOf(settings) as number];
    const past = margins(goals, metrics);
    return {
      design,
      step,
      settings,
      space,
      metrics,
      margin: goals.length > 0 ? Math.min(...past) : 0,
      shortfall: sum(past.map((margin) => Math.max(0, -margin))),
      cost: objective.cost(metrics, space),
    };
  }

  steps(design: Design): [bottom: number, top: number] {
    const [least, most] = this.problem.range(design);
    return [stepOf(least) + 1, stepOf(Math.max(least, most)) + 1];
  }

  /** The cheapest size that meets the goals or, where none does, that comes near enough the closest. */
  solve(design: Design, near: number, finest = 1): Trial {
    const [bottom, top] = this.steps(design);
    const at = (step: number): Trial => this.at(design, step);
    let start = at(near);
    for (const away of [32, 128, Infinity]) {
      if (start.shortfall === 0) break;
      const trial = at(near + away);
      if (trial.shortfall < start.shortfall) start = trial;
    }
    // A goal on cost can be met only between two sizes that miss it.
    if (start.shortfall > 0) {
      const closer = (to: number, from: number): boolean =>
        at(from).shortfall > 0 && at(to).shortfall < at(from).shortfall;
      start = at(
        climb({ from: start.step, bottom, top, stride: 128, finest: 4, improves: closer }),
      );
    }
    const allowed = start.shortfall > 0 ? start.shortfall + NEAR_ENOUGH : 0;
    const onlyDown = this.problem.objective.name === 'space';
    const improves = (to: number, from: number): boolean =>
      (to < from || !onlyDown) && at(to).shortfall <= allowed && at(to).cost < at(from).cost;
    return at(climb({ from: start.step, bottom, top, stride: 64, finest, improves }));
  }

  /** Whether `trial` is better by enough to change a setting for. */
  beats(trial: Trial, other: Trial): boolean {
    const closer = other.shortfall - trial.shortfall;
    const oneMeets = (trial.shortfall === 0) !== (other.shortfall === 0);
    if (oneMeets || Math.abs(closer) > 2 * NEAR_ENOUGH) return closer > 0;
    return other.cost - trial.cost > this.problem.objective.worthwhile(other.cost);
  }
}
