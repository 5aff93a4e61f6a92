import type { WrittenGoal } from '../client/types.js';
import { withPercent } from '../values.js';

/** Goals are parted by commas or "and". A bare number is the share of bytes to serve from cache. */
export function readGoals(text: string): string[] {
  const goals = text.split(/[,;](?=\s*[a-z])|\s+and\s+/i).map((goal) => goal.trim());
  return goals
    .filter(Boolean)
    .map((goal) => (/^[\d.]/.test(goal) ? `byteHitRatio>=${withPercent(goal)}` : goal));
}

export function writeGoals(goals: unknown = []): string {
  const written = (goal: WrittenGoal | string): string =>
    typeof goal === 'string'
      ? goal
      : goal.metric + (goal.atLeast === undefined ? `<=${goal.atMost}` : `>=${goal.atLeast}`);
  return (goals as WrittenGoal[]).map(written).join(', ');
}
