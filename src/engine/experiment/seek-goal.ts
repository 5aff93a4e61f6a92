import { formatParam } from '../core/format.js';
import { lastPassing } from '../structures/search.js';
import type { Summary } from '../statistics/summary.js';
import type { Goal } from './goal.js';
import { goalMargin, interval } from './metric-goal.js';
import { tidy } from './sweep.js';

export interface Solution {
  /** The value that meets the goal or, where none does, the one that came closest. */
  readonly value: number;
  readonly met: boolean;
  /** How many values were tried. */
  readonly evaluations: number;
  readonly precision: number;
  /** False where the metric both rose and fell over the values tried. */
  readonly monotone: boolean;
  /** What to know before relying on the value. */
  readonly note: string | null;
}

interface Trial<Outcome> {
  readonly value: number;
  readonly outcome: Outcome;
  readonly summary: Summary;
  /** How far the cautious end of the interval is past the target; negative if it falls short. */
  readonly margin: number;
}

/** A scan in this many parts comes before bisection, to catch a metric that turns round. */
const SCAN_PARTS = 4;

/** Turns smaller than this share of the metric's whole range are taken for noise. */
const NOISE_SHARE = 0.01;

/** Finds the smallest or largest value that meets the goal, and gives what was measured there. */
export function seekGoal<Outcome>(
  goal: Goal,
  evaluate: (value: number) => { outcome: Outcome; summary: Summary },
): { solution: Solution; outcome: Outcome } {
  const lastStep = Math.max(1, Math.ceil((goal.high - goal.low) / goal.precision));
  const trials = new Map<number, Trial<Outcome>>();

  const judge = (value: number, found: ReturnType<typeof evaluate>): Trial<Outcome> => ({
    value,
    ...found,
    margin: goalMargin(goal, found.summary),
  });

  // Steps count from the wanted end of the range, so the answer is the first step that meets.
  const trialAt = (step: number): Trial<Outcome> => {
    const fromLow = goal.want === 'smallest' ? step : lastStep - step;
    const value = tidy(Math.min(goal.high, goal.low + fromLow * goal.precision), goal.param);
    const trial = trials.get(value) ?? judge(value, evaluate(value));
    trials.set(value, trial);
    return trial;
  };

  const scan = Array.from({ length: SCAN_PARTS + 1 }, (_, part) =>
    Math.round((lastStep * part) / SCAN_PARTS),
  );
  const step = firstMeeting([...new Set(scan)], (at) => trialAt(at).margin);
  const best = trialAt(step);
  const met = best.margin >= 0;

  const monotone = isMonotone([...trials.values()].sort((a, b) => a.value - b.value));
  const [low, high] = [goal.low, goal.high].map((end) => formatParam(end, goal.param.unit));
  const notes = [
    !met && `The goal is out of reach for ${goal.vary} from ${low} to ${high}.`,
    met && step === 0 && `The goal is already met at the ${goal.want} value of the range.`,
    !monotone && `${goal.metric} is not monotone in ${goal.vary}, so a better value may exist.`,
  ];
  const solution = {
    value: best.value,
    met,
    evaluations: trials.size,
    precision: goal.precision,
    monotone,
    note: notes.filter(Boolean).join(' ') || null,
  };
  return { solution, outcome: best.outcome };
}

/** The first step with a margin of zero or more or, where none is found, the one with the greatest. */
function firstMeeting(scan: readonly number[], marginAt: (step: number) => number): number {
  const margins = scan.map(marginAt);
  let closest = scan[0];
  for (const [part, step] of scan.entries()) {
    const [before, after] = [Math.max(0, part - 1), Math.min(scan.length - 1, part + 1)];
    // A peak of the scan may hide a higher one beside it, as the dip of a U-shaped cost does.
    const isPeak =
      (part === 0 || margins[part] > margins[before]) && margins[part] >= margins[after];
    const top = isPeak ? climb(scan[before], step, scan[after], marginAt) : step;
    if (marginAt(top) >= 0) {
      return top === 0 ? 0 : lastPassing((at) => marginAt(at) < 0, scan[before], top - 1) + 1;
    }
    if (marginAt(top) > marginAt(closest)) closest = top;
  }
  return closest;
}

/** Narrows in on the highest margin between two steps, and stops at any that meets the goal. */
function climb(low: number, top: number, high: number, marginAt: (step: number) => number): number {
  while (marginAt(top) < 0 && Math.max(top - low, high - top) > 1) {
    const probe = Math.floor(top - low > high - top ? (low + top) / 2 : (top + high) / 2);
    const [first, second] = probe < top ? [probe, top] : [top, probe];
    // Of two equals the first is kept, which on a plateau gives the least that comes as close.
    if (marginAt(first) >= marginAt(second)) [top, high] = [first, second];
    else [low, top] = [first, second];
  }
  return top;
}

/** A rise or a fall counts only where two intervals are clearly apart. */
function isMonotone(byValue: readonly Trial<unknown>[]): boolean {
  const means = byValue.map(({ summary }) => summary.mean);
  const noise = NOISE_SHARE * (Math.max(...means) - Math.min(...means));
  const intervals = byValue.map(({ summary }) => interval(summary));
  const rises = (ordered: typeof intervals): boolean =>
    ordered.some(([low], i) => ordered.slice(0, i).some(([, high]) => low > high + noise));
  return !(rises(intervals) && rises(intervals.toReversed()));
}
