import type { MetricGoal } from '../../experiment/metric-goal.js';
import type { Gauge } from '../gauge.js';
import type { AdviceRequest } from '../request.js';
import { spaceOf, withEdge, type Settings } from '../settings.js';
import type { Subject } from '../subject.js';
import type { Design } from './design.js';
import { bytesAt, climb, stepOf } from './ladder.js';
import { leversFor } from './levers.js';
import { knee, LEAST_COST, LEAST_SPACE, type Objective } from './objective.js';
import { search, type Found, type Lever } from './search.js';
import { Sizer, type Problem, type Trial } from './sizer.js';

/** A curve has levelled off where this share of its rise is behind it. */
const LEVEL = 0.99;
const MOST_CONFIRMATIONS = 3;
/** A sample whose answer moves by no more steps than this, once corrected, was right. */
const CLOSE_STEPS = 2;

export interface Recommended extends Found {
  /** Today's settings, at any size. */
  readonly today: Design;
  readonly levers: readonly Lever[];
  /** It estimates, where the log is large. `best` is measured on the whole. */
  readonly sizer: Sizer;
}

/** Searches for the cheapest way to meet the goals, or with none for the knee of the curve. */
export function recommend(
  subject: Subject,
  settings: Settings,
  gauge: Gauge,
  request: AdviceRequest,
): Recommended {
  const today = { settings: withEdge(settings, { cacheSize: undefined }) };
  const levers = leversFor(settings, subject.bench, subject.kinds, subject.span);
  const problem: Problem = {
    measure: (tried) => gauge.estimate(tried).metrics,
    range: (design) => rangeOf(subject, design),
    goals: request.goals,
    objective: LEAST_SPACE,
  };
  const near = stepOf(spaceOf(settings) || subject.fileBytes.all / 4);
  const solved = (from: Pick<Found, 'pulled'>, design: Design): [Sizer, Found] => {
    const objective = objectiveOf(request, subject) ?? kneeOf(new Sizer(problem), design);
    const sizer = new Sizer({ ...problem, objective });
    return [sizer, search(sizer, today, levers, { ...from, best: sizer.solve(design, near) })];
  };
  let [sizer, found] = solved({ pulled: [] }, today);
  // Other settings have another curve, and so another knee.
  if (sizer.problem.objective.name === 'knee' && found.pulled.length > 0) {
    [sizer, found] = solved(found, found.best.design);
  }
  const best = subject.bench.isSampled ? confirmed(sizer, gauge, found.best) : found.best;
  return { ...found, best, today, levers, sizer };
}

function objectiveOf({ prices, goals }: AdviceRequest, { span }: Subject): Objective | undefined {
  const paysForBoth = prices?.perStoredTB && (prices.perOriginTB || prices.perOriginMbps);
  if (prices && span > 0 && (goals.length > 0 || paysForBoth)) return LEAST_COST;
  return goals.length > 0 ? LEAST_SPACE : undefined;
}

function kneeOf(sizer: Sizer, design: Design): Objective {
  const [bottom, top] = sizer.steps(design);
  const offload = (step: number): number => sizer.at(design, step).metrics.byteOffload;
  const rise = Math.max(0, offload(top) - offload(bottom));
  const improves = (to: number, from: number): boolean =>
    to < from && offload(to) >= offload(bottom) + LEVEL * rise;
  const level = climb({ from: top, bottom, top, stride: 128, finest: 8, improves });
  // Where the curve is flat, space must still cost something.
  return knee(Math.max(rise, 0.01) / bytesAt(level));
}

/**
 * A cache holds at least its largest file or slice. One that evicts late also holds all that comes
 * in between two evictions, and a smaller limit would only hide that.
 */
function rangeOf(
  { fileBytes, server, span, edges }: Subject,
  { settings, shieldShare = 0 }: Design,
): [number, number] {
  const { sliceSize = Infinity, evictEvery = server.defaults.evictEvery } = settings.edge;
  const unevicted = span > 0 ? fileBytes.all * Math.min(0.5, evictEvery / span) : 0;
  const least = Math.max(unevicted, edges * Math.min(fileBytes.largest, 2 * sliceSize));
  return [least / (1 - shieldShare), (1.1 * edges * fileBytes.all) / (1 - shieldShare)];
}

/** Measures the sample's answer on the whole log, corrects the sample by that, and sizes it again. */
function confirmed(sizer: Sizer, gauge: Gauge, found: Trial): Trial {
  const exact = new Sizer({ ...sizer.problem, measure: (tried) => gauge.exact(tried).metrics });
  const { design } = found;
  let estimate = found;
  let trial = exact.at(design, found.step);
  for (let round = 1; round < MOST_CONFIRMATIONS; round++) {
    gauge.calibrate(trial.settings);
    estimate = sizer.solve(design, trial.step);
    const isAsHoped = trial.shortfall === 0 || estimate.shortfall > 0;
    if (isAsHoped && Math.abs(estimate.step - trial.step) <= CLOSE_STEPS) break;
    // One step more than the estimate asks for mostly saves another run.
    const next = exact.at(design, estimate.step + 1);
    if (trial.shortfall > 0 || next.shortfall === 0) trial = next;
    else break;
  }
  for (
    let stride = 2;
    trial.shortfall > 0 && estimate.shortfall === 0 && stride <= 128;
    stride *= 4
  ) {
    const larger = exact.at(design, trial.step + stride);
    if (larger.shortfall < trial.shortfall) trial = larger;
  }
  gauge.calibrate(trial.settings);
  return trial;
}

/** The spaces that would meet the goals, were each metric at either end of its interval. */
export function spaceInterval({ sizer, best }: Recommended, gauge: Gauge): [number, number] | null {
  const { goals } = sizer.problem;
  const { errors } = gauge.exact(best.settings);
  if (goals.length === 0 || best.shortfall > 0) return null;
  const [low, high] = [-1, 1].map((side) => {
    const moved = goals.map((goal): MetricGoal => {
      const harder = (errors[goal.metric] ?? 0) * (goal.bound === 'atLeast' ? side : -side);
      return { ...goal, target: goal.target + harder };
    });
    return new Sizer({ ...sizer.problem, goals: moved }).solve(best.design, best.step, 4);
  });
  if (high.shortfall > 0) return null;
  return [Math.min(low.space, best.space), Math.max(high.space, best.space)];
}
