import { isShare, type MetricGoal } from '../../experiment/metric-goal.js';
import { cdn } from '../../models/cdn/index.js';
import type { Metrics } from '../figures.js';

/** What is to be made least, among the set-ups that meet the goals. */
export interface Objective {
  readonly name: 'space' | 'cost' | 'knee';
  cost(metrics: Metrics, space: number): number;
  /** What a change of settings must save to be worth the trouble. */
  worthwhile(cost: number): number;
}

const twoPercent = (cost: number): number => 0.02 * cost;

export const LEAST_SPACE: Objective = {
  name: 'space',
  cost: (_, space) => space,
  worthwhile: twoPercent,
};

export const LEAST_COST: Objective = {
  name: 'cost',
  // The last term settles a tie, as where space is free, for the smaller cache.
  cost: (metrics, space) => metrics.costPerMonth * (1 + 1e-6 * Math.log(space)) + 1e-18 * space,
  worthwhile: (cost) => 0.01 * cost,
};

/** The knee is where another byte of space gains less offload than `slope`, the curve's mean. */
export function knee(slope: number): Objective {
  return {
    name: 'knee',
    cost: (metrics, space) => slope * space - metrics.byteOffload,
    worthwhile: () => 0.01,
  };
}

/** How far each goal is passed, as a share: of 1 for a ratio, and else of its target. */
export function margins(goals: readonly MetricGoal[], metrics: Metrics): number[] {
  return goals.map(({ metric, bound, target }) => {
    const past = (metrics[metric] - target) * (bound === 'atLeast' ? 1 : -1);
    // A metric that these settings do not have, such as a shield's without one, misses its goal.
    return Number.isNaN(past) ? -1 : past / (isShare(cdn, metric) ? 1 : Math.abs(target) || 1);
  });
}
