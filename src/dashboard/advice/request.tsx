import type { VNode } from 'preact';
import { experimentPath, get, tracePath } from '../client/http.js';
import type { Definition, Fields, Trace } from '../client/types.js';
import { TextField } from '../parts/field.js';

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
