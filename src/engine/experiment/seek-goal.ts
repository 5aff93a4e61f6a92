import { formatParam, formatValue } from '../core/format.js';
import type { Summary } from '../statistics/summary.js';
import { confirmStep, firstMeeting } from './first-meeting.js';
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

type Evaluate<Outcome> = (value: number) => { outcome: Outcome; summary: Summary };

/** A quicker and rougher way to evaluate, on this share of a log's objects. */
export interface Sampled {
  readonly rate: number;
  readonly evaluate: Evaluate<unknown>;
}

/** Finds the smallest or largest value that meets the goal, and gives what was measured there. */
export function seekGoal<Outcome>(
  goal: Goal,
  evaluate: Evaluate<Outcome>,
  sampled?: Sampled,
): { solution: Solution; outcome: Outcome } {
  const whole = new Line(goal, evaluate);
  const rough = sampled && new Line(goal, sampled.evaluate);
  const guided = rough && guidedBy(rough, whole);
  const step = guided ?? whole.search();
  const best = whole.trialAt(step);
  const met = best.margin >= 0;

  const monotone = whole.isMonotone;
  const [low, high] = [goal.low, goal.high].map((end) => formatParam(end, goal.param.unit));
  const share = `${formatValue(100 * (sampled?.rate ?? 1))}%`;
  const notes = [
    !met && `The goal is out of reach for ${goal.vary} from ${low} to ${high}.`,
    met && step === 0 && `The goal is already met at the ${goal.want} value of the range.`,
    !monotone && `${goal.metric} is not monotone in ${goal.vary}, so a better value may exist.`,
    guided !== undefined && `Sought on ${share} of the objects, and confirmed on the whole log.`,
  ];
  const solution = {
    value: best.value,
    met,
    evaluations: whole.trials.size + (rough?.trials.size ?? 0),
    precision: goal.precision,
    monotone,
    note: notes.filter(Boolean).join(' ') || null,
  };
  return { solution, outcome: best.outcome };
}

/** The answer on the whole log, from that on the sample. Undefined where the sample is no guide. */
function guidedBy(rough: Line<unknown>, whole: Line<unknown>): number | undefined {
  const { lastStep } = rough;
  const guess = rough.search();
  const reach = Math.ceil(guess / 10) + 1;
  const [before, after] = [Math.max(0, guess - reach), Math.min(lastStep, guess + reach)];
  const slope = (rough.marginAt(after) - rough.marginAt(before)) / (after - before);
  if (rough.marginAt(guess) < 0 || !rough.isMonotone || slope <= 0) return undefined;
  return confirmStep(guess, slope, lastStep, whole.marginAt);
}

/** A goal's range in steps, which count from its wanted end: the answer is the first that meets. */
class Line<Outcome> {
  readonly lastStep: number;
  readonly trials = new Map<number, Trial<Outcome>>();

  constructor(
    private readonly goal: Goal,
    private readonly evaluate: Evaluate<Outcome>,
  ) {
    this.lastStep = Math.max(1, Math.ceil((goal.high - goal.low) / goal.precision));
  }

  get isMonotone(): boolean {
    return isMonotone([...this.trials.values()].sort((a, b) => a.value - b.value));
  }

  trialAt(step: number): Trial<Outcome> {
    const { goal, trials } = this;
    const fromLow = goal.want === 'smallest' ? step : this.lastStep - step;
    const value = tidy(Math.min(goal.high, goal.low + fromLow * goal.precision), goal.param);
    const { outcome, summary } = trials.get(value) ?? this.evaluate(value);
    const trial = { value, outcome, summary, margin: goalMargin(goal, summary) };
    trials.set(value, trial);
    return trial;
  }

  readonly marginAt = (step: number): number => this.trialAt(step).margin;

  search(): number {
    const scan = Array.from({ length: SCAN_PARTS + 1 }, (_, part) =>
      Math.round((this.lastStep * part) / SCAN_PARTS),
    );
    return firstMeeting([...new Set(scan)], this.marginAt);
  }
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
