import type { Curve } from '../advice.js';
import type { Design } from './design.js';
import { stepOf } from './ladder.js';
import type { Recommended } from './recommend.js';

const POINTS = 12;
/** The curve reaches about ten times past today's size and the recommended one. */
const REACH_STEPS = 200;
const SHARES = ['byteHitRatio', 'hitRatio', 'byteOffload'];

/** The hit ratio that the goals are about, by size. */
export function curveOf(
  { sizer, best, today, pulled }: Recommended,
  todaySpace: number | null,
): Curve {
  const { goals } = sizer.problem;
  const asked = goals.find(({ metric }) => SHARES.includes(metric))?.metric;
  const metric = asked ?? 'byteOffload';
  const [bottom, top] = sizer.steps(best.design);
  const marked = [best.step, ...(todaySpace ? [stepOf(todaySpace)] : [])];
  const low = Math.max(bottom, Math.min(...marked) - REACH_STEPS);
  const high = todaySpace ? Math.min(top, Math.max(...marked) + REACH_STEPS) : top;
  const even = Array.from({ length: POINTS }, (_, i) =>
    Math.round(low + ((high - low) * i) / (POINTS - 1)),
  );
  const steps = [...new Set([...even, ...marked].filter((step) => step >= low && step <= high))];
  const trials = (design: Design): { space: number; value: number }[] =>
    steps
      .sort((a, b) => a - b)
      .map((step) => sizer.at(design, step))
      .map(({ space, metrics }) => ({ space, value: metrics[metric] }));
  const recommended = trials(best.design);
  return {
    metric,
    space: recommended.map(({ space }) => space),
    recommended: recommended.map(({ value }) => value),
    today: pulled.length > 0 ? trials(today).map(({ value }) => value) : null,
  };
}
