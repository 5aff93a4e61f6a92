import { Random } from '../core/random.js';
import { summarise } from '../statistics/summary.js';
import { allCells, keyOf } from './cells.js';
import { usualBudget, type Cell, type Choice, type Problem } from './problem.js';
import type { Trial } from './ranking.js';
import { nextCells } from './search.js';

export interface Puzzle {
  readonly problem: Problem;
  readonly measure: (cell: Cell) => Trial['metrics'];
  readonly allows: (cell: Cell) => boolean;
}

export const TRAITS = [
  'smooth',
  'noise',
  'plateaus',
  'dip',
  'refusals',
  'unreachable',
  'size',
] as const;

const names = (key: string, count: number): Choice => ({
  key,
  count,
  isListed: true,
  valueAt: String,
});

function range(key: string, count: number): Choice {
  const numberAt = (step: number): number => step + 1;
  return { key, count, isListed: false, valueAt: numberAt, numberAt };
}

/** Counts of policies, proxies, sizes and links. */
const GRIDS = [
  [3, 10, 40, 1],
  [2, 8, 20, 1],
  [3, 6, 12, 8],
  [1, 12, 30, 10],
  [5, 1, 200, 1],
  [2, 10, 150, 1],
];

/** A made-up cluster to size, of a seeded shape, with one trait that makes it hard. */
export function puzzle(trait: (typeof TRAITS)[number], seed: number): Puzzle {
  const random = new Random(`${trait} ${seed}`);
  const [policies, mostProxies, sizes, links] = GRIDS[seed % GRIDS.length];
  const kinds = Array.from({ length: policies }, () => ({
    skill: random.between(0.6, 1.4),
    pooling: random.between(0.3, 1),
    balance: random.between(0.7, 1),
  }));
  const catalogue = sizes * Math.sqrt(mostProxies) * random.between(0.1, 0.8);
  const [skew, load] = [random.between(0.25, 0.7), mostProxies * random.between(0.1, 0.4)];
  const [perProxy, perSize, perLink] = [
    random.between(20, 300),
    random.between(100, 900) / sizes,
    random.between(5, 60),
  ];
  const perMiss = trait === 'dip' ? random.between(1000, 6000) : random.between(0, 300);
  const grain = Math.ceil(sizes / random.between(5, 12));

  const measure = (cell: Cell): Trial['metrics'] => {
    const { skill, pooling, balance } = kinds[cell[0]];
    const [proxies, size, link] = [cell[1] + 1, cell[2] + 1, (cell[3] + 1) / links];
    const used = trait === 'plateaus' ? size - (size % grain) : size;
    const hits = 0.97 * Math.min(1, (skill * used * proxies ** pooling) / catalogue) ** skew;
    const overload = (demand: number): number => Math.max(0, 1 / (1 + demand ** -8) - 1e-4);
    const blocking = Math.min(
      1,
      overload(load / balance / proxies) + overload((1.2 * (1 - hits)) / link),
    );
    const cost =
      proxies * (perProxy + perSize * size) + perLink * link * links + perMiss * (1 - hits);
    const noise = random.stream(keyOf(cell));
    const runs = (value: number, spread: number): ReturnType<typeof summarise> =>
      summarise(
        trait === 'noise' ? [0, 1, 2, 3].map(() => value * (1 + spread * noise.normal())) : [value],
      );
    return { hitRatio: runs(hits, 0.006), blocking: runs(blocking, 0.15), cost: runs(cost, 0.004) };
  };

  const target = trait === 'unreachable' ? 0.99 : random.between(0.6, 0.93);
  const goals = [
    { metric: 'hitRatio', bound: 'atLeast', target },
    { metric: 'blocking', bound: 'atMost', target: 0.01 },
  ] as const;
  const choices = [
    names('policy', policies),
    range('proxies', mostProxies),
    range('size', sizes),
    range('link', links),
  ];
  const cellCount = policies * mostProxies * sizes * links;
  const objective = trait === 'size' ? { name: 'size', choice: 2 } : { name: 'cost' };
  const problem: Problem = {
    objective: { ...objective, direction: 'minimize' },
    goals: trait === 'dip' ? [] : goals,
    choices,
    cellCount,
    budget: usualBudget(cellCount),
  };
  if (trait !== 'refusals') return { problem, measure, allows: () => true };
  // The schema refuses some combinations, and others only show their fault when they are run.
  return {
    problem,
    allows: ([, proxies, size]) => (proxies + size) % 3 !== 0,
    measure: (cell) =>
      (cell[1] + 1) * (cell[2] + 1) > 0.7 * mostProxies * sizes ? {} : measure(cell),
  };
}

export function search({ problem, measure, allows }: Puzzle): Trial[] {
  const trials: Trial[] = [];
  for (;;) {
    const cells = nextCells(problem, trials, allows);
    if (cells.length === 0) return trials;
    trials.push(...cells.map((cell) => ({ cell, metrics: measure(cell) })));
  }
}

export function bruteForce({ problem, measure, allows }: Puzzle): Trial[] {
  return allCells(problem)
    .filter(allows)
    .map((cell) => ({ cell, metrics: measure(cell) }));
}
