import type { VNode } from 'preact';
import { experimentPath, get, tracePath } from '../client/http.js';
import type { Definition, Fields, Trace, WrittenGoal } from '../client/types.js';
import { TextField } from '../parts/field.js';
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

/** What an advice was asked, and of which log. */
export async function requestOf(id: string): Promise<{ params: Fields; trace: Trace }> {
  const { scenario, traceIds } = await get<Definition>(`${experimentPath(id)}/definition`);
  if (traceIds.length === 0) throw new Error('The log of that advice has been deleted.');
  return { params: scenario.params as Fields, trace: await get<Trace>(tracePath(traceIds[0])) };
}

export function GoalField(props: {
  value: string;
  errors?: string[];
  onText: (text: string) => void;
}): VNode {
  return (
    <TextField
      label="Goal"
      placeholder="85%"
      hint="Optional. The share of bytes to serve from the cache, or goals such as hitRatio>=90%, p95OriginRate<=2Gbit/s."
      {...props}
    />
  );
}
