import type { Definition, Experiment, Fields, Point, Warning } from '../client/types.js';
import { flatten, showNumber } from '../values.js';

/** What the experiments are called, in their order. */
export const LETTERS = 'ABCDEFGH';

export interface Compared {
  readonly experiment: Experiment;
  readonly definition: Definition;
  readonly warnings: Warning[];
  readonly points: Point[];
}

/** The same swept values in every experiment, with the point that each has there. */
export interface MatchedRow {
  readonly params: Fields;
  readonly points: (Point | undefined)[];
}

/** The keys that any of them sweeps. */
export function sweptKeys(compared: readonly Compared[]): string[] {
  return [...new Set(compared.flatMap(({ experiment }) => experiment.sweepKeys))];
}

/** Points match where their swept values agree; one that is not swept counts as it was set. */
export function matchPoints(compared: readonly Compared[]): MatchedRow[] {
  const keys = sweptKeys(compared);
  const rows = new Map<string, MatchedRow>();
  compared.forEach(({ definition, points }, column) => {
    const fixed = new Map(flatten(definition.params));
    for (const point of points) {
      const values = keys.map(
        (key) => point.params[key] ?? fixed.get(key) ?? fixed.get(`${key}.name`),
      );
      const identity = JSON.stringify(values);
      const params = Object.fromEntries(keys.map((key, at) => [key, values[at]]));
      const row = rows.get(identity) ?? { params, points: [] };
      row.points[column] = point;
      rows.set(identity, row);
    }
  });
  return [...rows.values()];
}

/** The settings, swept ones aside, that are not the same in all of them. */
export function differences(compared: readonly Compared[]): [key: string, values: unknown[]][] {
  const swept = sweptKeys(compared);
  const settings = compared.map(({ definition: { scenario, params, traceIds } }) => {
    const { model, replications, seed, solve, optimize } = scenario;
    // One name may have stood for different traces, as in the firings of a schedule.
    const traces = traceIds.toSorted();
    return new Map(flatten({ model, ...params, replications, seed, solve, optimize, traces }));
  });
  return [...new Set(settings.flatMap((setting) => [...setting.keys()]))]
    .filter((key) => !swept.some((axis) => `${key}.`.startsWith(`${axis}.`)))
    .map((key): [string, unknown[]] => [key, settings.map((setting) => setting.get(key))])
    .filter(([, values]) => new Set(values.map((value) => JSON.stringify(value))).size > 1);
}

/** A difference with its sign. That of two ratios is in percentage points. */
export function showChange(change: number, unit: string): string {
  const size = showNumber(Math.abs(change), unit).replace('%', ' pp');
  return change === 0 ? size : (change > 0 ? '+' : '−') + size;
}
