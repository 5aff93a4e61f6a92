import { InputError } from '../../engine/core/input-error.js';
import { isRecord } from '../../engine/core/json.js';
import { TraceRef } from '../../engine/core/trace-ref.js';
import { valueAt } from '../../engine/experiment/param-path.js';
import type { Plan } from '../../engine/experiment/plan.js';
import type { Scenario } from '../../engine/experiment/scenario.js';

/** Gives the name on the server of the trace that a file stands for. */
type NameOf = (ref: TraceRef) => string;

/**
 * The scenario with a trace's name in place of each file. What is written is walked beside what
 * it parses to, since only the model's schema knows which values are traces, and of which kind.
 */
export function withTraceNames(plan: Plan, nameOf: NameOf): Scenario {
  const named = (written: unknown, parsed: unknown): unknown => {
    if (parsed instanceof TraceRef) return nameOf(parsed as TraceRef);
    if (typeof written !== 'object' || written === null) return written;
    const inner = (value: unknown, key: string): unknown => named(value, valueAt(parsed, key));
    if (Array.isArray(written)) return written.map((item, index) => inner(item, String(index)));
    return Object.fromEntries(
      Object.entries(written).map(([key, value]) => [key, inner(value, key)]),
    );
  };

  const first = plan.firstPoint().params;
  const sweep: Scenario['sweep'] = {};
  let stride = plan.pointCount;
  for (const { key, values } of plan.axes) {
    stride /= values.length;
    const fileKey = enclosingTrace(first, key);
    if (fileKey === undefined && !values.some(holdsFile)) {
      sweep[key] = plan.scenario.sweep[key];
      continue;
    }
    // A sweep of a file's name or of one reader option becomes a sweep of whole traces.
    const newKey = fileKey ?? key;
    if (Object.hasOwn(sweep, newKey) || (fileKey && isSweptAbove(plan, fileKey))) {
      const advice = `sweep ${newKey} over whole {"file": …} entries`;
      throw InputError.at(`sweep.${key}`, `a second axis changes the same trace; ${advice}`);
    }
    sweep[newKey] = values.map((value, step) =>
      named(value, valueAt(plan.point(step * stride).params, newKey)),
    );
  }
  const params = named(plan.scenario.params, first) as Scenario['params'];
  for (const [key, values] of Object.entries(plan.scenario.optimize?.vary ?? {})) {
    if (enclosingTrace(first, key) === undefined && !holdsFile(values)) continue;
    throw InputError.at(`optimize.vary.${key}`, 'varies a file; upload each, and list their names');
  }
  return { ...plan.scenario, params, sweep };
}

/** The path of the trace that a dotted path leads into, if it does. */
function enclosingTrace(params: unknown, path: string): string | undefined {
  const keys = path.split('.');
  const parents = keys.slice(1).map((_, end) => keys.slice(0, end + 1).join('.'));
  return parents.find((parent) => valueAt(params, parent) instanceof TraceRef);
}

function isSweptAbove({ axes }: Plan, path: string): boolean {
  return axes.some(({ key }) => `${path}.`.startsWith(`${key}.`));
}

function holdsFile(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return (isRecord(value) && 'file' in value) || Object.values(value).some(holdsFile);
}
