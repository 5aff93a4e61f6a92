import { InputError, LimitError } from '../core/input-error.js';
import type { JsonObject } from '../core/json.js';
import { findTraceRefs, type FoundTraceRef } from '../core/trace-ref.js';
import { asMeant } from '../schema/as-meant.js';
import { parseInput } from '../schema/validation.js';
import type { Model } from '../models/model.js';
import { paramsJsonSchema } from '../models/param-schema.js';
import { modelNamed } from '../models/registry.js';
import { readGoal, type Goal } from './goal.js';
import { inBaseUnits, valueAt, withValueAt } from './param-path.js';
import { readScenario } from './read-scenario.js';
import { MAX_RUNS, type Scenario } from './scenario.js';
import { expandAxes, sweptValues, type Axis } from './sweep.js';

/** Every point is parsed in full, so long parameter lists and wide sweeps limit each other. */
const MAX_PARAM_CHARACTERS = 200_000_000;

export interface Point {
  /** The swept values under their sweep keys, with quantities in base units. */
  readonly swept: JsonObject;
  /** All parameters as the model takes them, defaults included. */
  readonly params: unknown;
}

/**
 * A scenario laid out as numbered points and tasks. A task is the least work that can be handed
 * out: one run or, when a goal is sought, the whole search at one point.
 */
export class Plan {
  readonly scenario: Scenario;
  readonly model: Model;
  readonly axes: readonly Axis[];
  readonly goal?: Goal;
  readonly pointCount: number;
  readonly tasksPerPoint: number;
  /** The scenario's parameters as they were meant, before any is swept. */
  private readonly params: unknown;

  constructor(document: unknown) {
    this.scenario = readScenario(document);
    const { model, sweep, solve, replications } = this.scenario;
    this.model = modelNamed(model);
    this.params = asMeant([paramsJsonSchema(this.model)], this.scenario.params, 'params');
    this.axes = expandAxes(this.model, sweep);
    this.goal = solve && readGoal(this.model, solve);
    this.pointCount = this.axes.reduce((count, axis) => count * axis.values.length, 1);
    this.tasksPerPoint = solve ? 1 : replications;
    if (this.runCount > MAX_RUNS) {
      const runs = `${this.pointCount} points × ${replications} replications`;
      throw InputError.at('sweep', `${runs} is over the limit of ${MAX_RUNS} runs`);
    }
    if (solve && Object.hasOwn(sweep, solve.vary)) {
      throw InputError.at('solve.vary', `${solve.vary} is also swept`);
    }
  }

  get runCount(): number {
    return this.pointCount * this.scenario.replications;
  }

  get taskCount(): number {
    return this.pointCount * this.tasksPerPoint;
  }

  pointOf(task: number): number {
    return Math.floor(task / this.tasksPerPoint);
  }

  /** The replications whose results a task gives. */
  replicationsOf(task: number): number[] {
    if (!this.goal) return [task % this.tasksPerPoint];
    return Array.from({ length: this.scenario.replications }, (_, replication) => replication);
  }

  /** The point with this index. With a goal, its varied parameter is set to `varied`. */
  point(index: number, varied = this.goal?.low): Point {
    const swept = sweptValues(this.axes, index);
    // Shorter paths go first, so that `layout.beta` refines a swept `layout`.
    const values = swept.toSorted(([a], [b]) => a.length - b.length);
    if (this.goal) values.push([this.goal.vary, varied]);
    try {
      const written = values.reduce<unknown>(
        (params, [key, value]) => withValueAt(params, key, value),
        this.params,
      );
      const params = parseInput(this.model.params, written, 'params');
      const entries = swept.map(([key, value]) => [key, inBaseUnits(value, valueAt(params, key))]);
      return { swept: Object.fromEntries(entries) as JsonObject, params };
    } catch (error) {
      throw error instanceof InputError ? this.locate(error, values, index) : error;
    }
  }

  /** Checks every point, and gives the distinct traces that they name. */
  validate(): FoundTraceRef[] {
    const characters = JSON.stringify(this.scenario.params).length * this.pointCount;
    if (characters > MAX_PARAM_CHARACTERS) {
      const limit = `${MAX_PARAM_CHARACTERS / 1e6} MB of parameters over all points`;
      throw LimitError.at(
        'sweep',
        `${this.pointCount} points of this size pass the limit of ${limit}`,
      );
    }
    const found = new Map<string, FoundTraceRef>();
    for (let index = 0; index < this.pointCount; index++) {
      if (this.goal) this.point(index, this.goal.high);
      for (const use of findTraceRefs(this.point(index).params)) found.set(use.ref.key, use);
    }
    return [...found.values()];
  }

  /** Points a fault at the sweep or the goal where its value came from there. */
  private locate(error: InputError, values: [string, unknown][], index: number): InputError {
    const shown = values.map(([key, value]) => `${key} = ${JSON.stringify(value).slice(0, 80)}`);
    const where = ` (at ${shown.join(', ')})`;
    const issues = error.issues.map(({ path, message }) => {
      const [key] = values.find(([key]) => `${path}.`.startsWith(`params.${key}.`)) ?? [];
      if (key === undefined) return { path, message: index > 0 ? message + where : message };
      if (key === this.goal?.vary) return { path: 'solve', message: message + where };
      return { path: path.replace('params', 'sweep'), message: message + where };
    });
    return new InputError(issues);
  }
}
