import type { Design } from './design.js';
import type { Sizer, Trial } from './sizer.js';

/** One thing that could be changed. Of levers on the same `setting`, only one is pulled. */
export interface Lever {
  readonly setting: string;
  readonly pull: (design: Design) => Design;
}

export interface Found {
  readonly best: Trial;
  readonly pulled: readonly Lever[];
}

/** A smaller gain in a goal's margin, at the same size, is not worth sizing the design for. */
const LEAST_PROMISE = 0.001;

export function designOf(today: Design, levers: readonly Lever[]): Design {
  return levers.reduce((design, lever) => lever.pull(design), today);
}

export function withLever(pulled: readonly Lever[], lever: Lever): Lever[] {
  return [...pulled.filter(({ setting }) => setting !== lever.setting), lever];
}

/**
 * Pulls one lever after another while that pays. Each is first tried at the best size so far, which
 * takes one run, and only those that show promise there are sized in full.
 */
export function search(sizer: Sizer, today: Design, levers: readonly Lever[], from: Found): Found {
  let found = from;
  const untried = new Set(levers.filter((lever) => !from.pulled.includes(lever)));
  for (;;) {
    const { best, pulled } = found;
    // Where space did not help today's settings, it may yet help others.
    const isStuck = best.shortfall > 0 || best.step === sizer.steps(best.design)[0];
    const probes = isStuck ? [best, sizer.at(best.design, Infinity)] : [best];
    const promising = [...untried]
      .map((lever) => {
        const design = designOf(today, withLever(pulled, lever));
        const promises = probes.map((probe) =>
          promiseOf(sizer, sizer.at(design, probe.step), probe),
        );
        return { lever, design, promise: Math.max(...promises) };
      })
      .filter(({ promise }) => promise >= 1)
      .sort((a, b) => b.promise - a.promise);
    for (const { lever, design } of promising) {
      untried.delete(lever);
      const solved = sizer.solve(design, best.step);
      if (!sizer.beats(solved, best)) continue;
      found = { best: solved, pulled: withLever(pulled, lever) };
      break;
    }
    if (found.best === best) return pruned(sizer, today, found);
  }
}

/** 1 or more where a trial is enough better than `other`, of the same size, to be sized in full. */
function promiseOf({ problem }: Sizer, trial: Trial, other: Trial): number {
  const saving = (other.cost - trial.cost) / problem.objective.worthwhile(other.cost);
  const closer = Math.max(trial.margin - other.margin, other.shortfall - trial.shortfall);
  return Math.max(closer / LEAST_PROMISE, 4 * saving || 0);
}

/** Lets go of levers that later ones have made needless. */
function pruned(sizer: Sizer, today: Design, found: Found): Found {
  return found.pulled.slice(0, -1).reduce((kept, lever) => {
    const pulled = kept.pulled.filter((other) => other !== lever);
    const best = sizer.solve(designOf(today, pulled), kept.best.step);
    return sizer.beats(kept.best, best) ? kept : { best, pulled };
  }, found);
}
