import { CombinationError, InputError, LimitError } from '../core/input-error.js';
import type { JsonObject } from '../core/json.js';
import { findTraceRefs, type FoundTraceRef } from '../core/trace-ref.js';
import type { Model } from '../models/model.js';
import { paramsJsonSchema } from '../models/param-schema.js';
import { modelNamed } from '../models/registry.js';
import { asWritten, currentPath, refuseTwoNames, withCurrentNames } from '../models/renaming.js';
import { checkCells } from '../optimize/check-cells.js';
import { readProblem, type Attempt, type Cell, type Problem } from '../optimize/problem.js';
import { asMeant } from '../schema/as-meant.js';
import { parseInput } from '../schema/validation.js';
import { readGoal, type Goal } from './goal.js';
import { slipsOf, type Slips } from './odd-values.js';
import { inBaseUnits, valueAt, withValueAt } from './param-path.js';
import type { PointHead } from './point-result.js';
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

type Values = [key: string, value: unknown][];

/**
 * A scenario laid out as numbered points and tasks. A task is the least work that can be handed
 * out: one run or, when a goal is sought, the whole search at one point.
 */
export class Plan {
  readonly scenario: Scenario;
  readonly model: Model;
  readonly axes: readonly Axis[];
  readonly goal?: Goal;
  readonly problem?: Problem;
  readonly tasksPerPoint: number;
  /** With `optimize`, what each point so far tries. The host adds those of each round. */
  attempts: readonly Attempt[] = [];
  /** The scenario's parameters as they were meant, before any is swept. */
  private readonly params: unknown;
  private slips?: Slips;

  constructor(document: unknown) {
    this.scenario = readScenario(document);
    const { model, sweep, solve, optimize, replications } = this.scenario;
    this.model = modelNamed(model);
    const meant = asMeant([paramsJsonSchema(this.model)], this.scenario.params, 'params');
    this.params = withCurrentNames(this.model, meant);
    this.axes = expandAxes(this.model, sweep);
    this.goal = solve && readGoal(this.model, solve);
    this.problem = optimize && readProblem(this.model, optimize);
    this.tasksPerPoint = solve ? 1 : replications;
    if (optimize && (solve || this.axes.length > 0)) {
      throw InputError.at(
        'optimize',
        'stands in place of sweep and solve; move their parameters to optimize.vary',
      );
    }
    if (this.runCount > MAX_RUNS) {
      const runs = `${this.mostPoints} points × ${replications} replications`;
      throw InputError.at(this.section, `${runs} is over the limit of ${MAX_RUNS} runs`);
    }
    refuseTwoNames(this.model, Object.keys(optimize?.vary ?? sweep), this.section);
    const varied = solve && currentPath(this.model, solve.vary);
    if (solve && Object.keys(sweep).some((key) => currentPath(this.model, key) === varied)) {
      throw InputError.at('solve.vary', `${solve.vary} is also swept`);
    }
  }

  get pointCount(): number {
    return this.problem ? this.attempts.length : this.mostPoints;
  }

  /** The points of a sweep, or the budget of `optimize`. */
  get mostPoints(): number {
    return this.problem?.budget ?? this.axes.reduce((count, axis) => count * axis.values.length, 1);
  }

  /** With `optimize`, the most that there can be. */
  get runCount(): number {
    return this.mostPoints * this.scenario.replications;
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
    return this.parse(this.valuesOf(index), index > 0, varied);
  }

  head(index: number, { swept } = this.point(index)): PointHead {
    const goals = this.problem?.goals ?? (this.goal ? [this.goal] : []);
    this.slips ??= slipsOf(this.model, this.scenario, goals);
    const sampleRate = this.attempts.at(index)?.sampleRate;
    return { params: swept, sampleRate, warnings: this.slips(this.valuesOf(index)), goals };
  }

  /** Undefined if the model refuses this combination. */
  pointIn(cell: Cell): Point | undefined {
    try {
      return this.parse(this.valuesIn(cell), true);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  /** A point that stands for the others where they do not differ. */
  firstPoint(): Point {
    return this.problem ? this.soundPoints(this.problem)[0] : this.point(0);
  }

  /** Checks every point, and gives the distinct traces that they name. */
  validate(): FoundTraceRef[] {
    const { problem, mostPoints } = this;
    if (JSON.stringify(this.scenario.params).length * mostPoints > MAX_PARAM_CHARACTERS) {
      const limit = `${MAX_PARAM_CHARACTERS / 1e6} MB of parameters over all points`;
      throw LimitError.at(
        this.section,
        `${mostPoints} points of this size pass the limit of ${limit}`,
      );
    }
    const found = new Map<string, FoundTraceRef>();
    const addTraces = ({ params }: Point): void => {
      for (const use of findTraceRefs(params)) found.set(use.ref.key, use);
    };
    if (problem) this.soundPoints(problem).forEach(addTraces);
    for (let index = 0; index < this.pointCount; index++) {
      if (this.goal) this.point(index, this.goal.high);
      addTraces(this.point(index));
    }
    return [...found.values()];
  }

  private get section(): string {
    return this.problem ? 'optimize.vary' : 'sweep';
  }

  private soundPoints(problem: Problem): Point[] {
    return checkCells(problem, (cell) => this.parse(this.valuesIn(cell), false));
  }

  private valuesOf(index: number): Values {
    return this.problem ? this.valuesIn(this.attempts[index].cell) : sweptValues(this.axes, index);
  }

  private valuesIn(cell: Cell): Values {
    return (this.problem?.choices ?? []).map(({ key, valueAt }, i) => [key, valueAt(cell[i])]);
  }

  private parse(swept: Values, isLater: boolean, varied?: number): Point {
    const { model } = this;
    // Shorter paths go first, so that `layout.beta` refines a swept `layout`.
    const values = swept.toSorted(
      ([a], [b]) => currentPath(model, a).length - currentPath(model, b).length,
    );
    if (this.goal) values.push([this.goal.vary, varied]);
    try {
      const written = values.reduce<unknown>(
        (params, [key, value]) => withValueAt(params, currentPath(model, key), value),
        this.params,
      );
      const params = parseInput(model.params, written, 'params');
      const entries = swept.map(([key, value]) => [
        key,
        inBaseUnits(value, valueAt(params, currentPath(model, key))),
      ]);
      return { swept: Object.fromEntries(entries) as JsonObject, params };
    } catch (error) {
      throw error instanceof InputError ? this.locate(error, values, isLater) : error;
    }
  }

  /** Points a fault at the sweep or the goal where its value came from there. */
  private locate(error: InputError, values: Values, isLater: boolean): InputError {
    const shown = values.map(([key, value]) => `${key} = ${JSON.stringify(value).slice(0, 80)}`);
    const where = ` (at ${shown.join(', ')})`;
    const keys = values.map(([key]) => key);
    const issues = error.issues.map(({ path: found, message }) => {
      const path = asWritten(
        this.model,
        found,
        (old) =>
          keys.some((key) => `${old}.`.startsWith(`${key}.`)) ||
          valueAt(this.scenario.params, old) !== undefined,
      );
      const [key] = values.find(([key]) => `${path}.`.startsWith(`params.${key}.`)) ?? [];
      if (key === undefined) return { path, message: isLater ? message + where : message };
      if (key === this.goal?.vary) return { path: 'solve', message: message + where };
      return { path: path.replace('params', this.section), message: message + where };
    });
    return error instanceof CombinationError
      ? new CombinationError(issues)
      : new InputError(issues);
  }
}
