import type { Unit } from '../engine/core/format.js';
import { InputError } from '../engine/core/input-error.js';
import type { Summary } from '../engine/statistics/summary.js';
import type { PointResult } from '../engine/experiment/point-result.js';
import { variedOf, type Scenario } from '../engine/experiment/scenario.js';
import type { MetricDefinition } from '../engine/models/model.js';
import { paramInfo } from '../engine/models/param-schema.js';
import { modelNamed } from '../engine/models/registry.js';

/** What a report needs of a scenario. */
export type Reported = Pick<
  Scenario,
  'name' | 'model' | 'sweep' | 'replications' | 'solve' | 'optimize'
>;

/** Most reports need no details, which can be large. */
export type ReportedPoint = Omit<PointResult, 'details'> &
  Partial<Pick<PointResult, 'details'>> & {
    /** Its place in the sweep, where it is a stored point. */
    readonly index?: number;
  };

/** A number that each point has: a metric, a swept parameter or the solution of a goal. */
export interface Measure {
  readonly kind: 'metric' | 'param' | 'solution';
  readonly name: string;
  readonly unit: Unit;
  /** Only a metric says. */
  readonly better?: MetricDefinition['better'];
}

export const SOLUTION = 'solution';

/** Everything that can be plotted, metrics first. */
export function measuresOf(scenario: Reported): Measure[] {
  const { solve } = scenario;
  const model = modelNamed(scenario.model);
  const param = (kind: Measure['kind'], name: string): Measure => ({
    kind,
    name,
    unit: paramInfo(model, name).unit ?? 'number',
  });
  return [
    ...Object.entries(model.metrics).map(([name, { unit, better }]): Measure => {
      return { kind: 'metric', name, unit, better };
    }),
    ...(solve ? [param('solution', solve.vary)] : []),
    ...Object.keys(variedOf(scenario)).map((key) => param('param', key)),
  ];
}

/** The measure that the argument `field` names. A solution also goes by the parameter it varies. */
export function measureNamed(measures: readonly Measure[], name: string, field: string): Measure {
  const measure = measures.find(
    (known) => known.name === name || (known.kind === 'solution' && name === SOLUTION),
  );
  if (measure) return measure;
  throw notOneOf(
    field,
    name,
    measures.map((known) => known.name),
  );
}

export function notOneOf(field: string, given: string, known: readonly string[]): InputError {
  const expected = known.length > 0 ? `one of ${known.join(', ')}` : 'possible here';
  return InputError.at(field, `${JSON.stringify(given)} is not ${expected}`);
}

/** Undefined where the point failed, lacks the metric or did not meet its goal. */
export function summaryAt(
  { kind, name }: Measure,
  { metrics, params, solution }: ReportedPoint,
): Pick<Summary, 'mean' | 'ci95'> | undefined {
  if (kind === 'metric') return metrics[name];
  const value = kind === 'param' ? params[name] : solution?.met && solution.value;
  return typeof value === 'number' ? { mean: value, ci95: null } : undefined;
}
