import { InputError } from '../../engine/core/input-error.js';
import { isRecord } from '../../engine/core/json.js';
import { isBaseUnit, parseQuantity, type BaseUnit } from '../../engine/core/units.js';
import { isShare } from '../../engine/experiment/metric-goal.js';
import { numberIn } from '../../engine/experiment/sweep.js';
import type { MetricDefinition, Model } from '../../engine/models/model.js';
import {
  branches,
  paramInfo,
  paramsJsonSchema,
  type JsonSchema,
} from '../../engine/models/param-schema.js';
import { notOneOf } from '../../reports/measure.js';
import { usualGoal, type Goal } from '../../reports/pareto.js';
import { FAILED, paramEntry, toIndexed, type IndexedValue } from './indexed-values.js';
import type {
  BestArgs,
  FrontArgs,
  PointCondition,
  SearchArgs,
  Subject,
  WhereArgs,
} from './search.types.js';

const MAX_CONDITIONS = 10;
const MAX_LISTED = 100;
const OPERATORS = ['eq', 'ne', 'in', 'lt', 'lte', 'gt', 'gte'] as const;

export type Operator = (typeof OPERATORS)[number];

/** A point passes if it has an entry of this name that passes every test, or with `absent` has none. */
export interface Filter {
  readonly name: string;
  readonly tests: readonly { readonly operator: Operator; readonly values: IndexedValue[] }[];
  readonly absent?: boolean;
}

export interface Sort {
  readonly name: string;
  readonly descending: boolean;
}

/** A metric or a parameter, as the index names it. */
interface Entry {
  readonly name: string;
  readonly unit?: BaseUnit;
  readonly ratio?: boolean;
  readonly better?: MetricDefinition['better'];
}

/** What to look for, in the terms of the index. */
export interface Search {
  readonly filters: readonly Filter[];
  readonly sort?: Sort;
  /** Leaves out the points that lack the sort's entry. */
  readonly sortedOnly?: boolean;
  /** Leaves out the points that a search tried only on a sample of the log. */
  readonly confirmedOnly?: boolean;
  /** Keeps only the Pareto front of the sort and this. */
  readonly against?: Sort;
}

const SUCCEEDED: Filter = { name: FAILED, tests: [], absent: true };

/** Checks a client's arguments against the models that the points may come from. */
export class SearchReader {
  constructor(private readonly models: readonly Model[]) {}

  sorted({ where, orderBy }: SearchArgs): Search {
    const filters = this.filters({ where });
    if (!orderBy) return { filters };
    const { name } = this.entry(orderBy, 'orderBy.');
    return { filters, sort: { name, descending: orderBy.direction === 'desc' } };
  }

  best(args: BestArgs): Search {
    const sort = this.bestFirst(args, args.goal, '');
    return {
      filters: [...this.filters(args), SUCCEEDED],
      sort,
      sortedOnly: true,
      confirmedOnly: true,
    };
  }

  front(args: FrontArgs): Search {
    const [sort, against] = (['x', 'y'] as const).map((field) => {
      const name = args[field];
      const isMetric = this.metricNames().includes(name);
      if (!isMetric && !this.models.some((model) => hasParam(model, name))) {
        throw notOneOf(field, name, [...this.metricNames(), 'or a parameter']);
      }
      return this.bestFirst(
        isMetric ? { metric: name } : { param: name },
        args[`${field}Goal`],
        '',
      );
    });
    if (sort.name === against.name) throw InputError.at('y', 'must differ from x');
    return { filters: [...this.filters(args), SUCCEEDED], sort, against };
  }

  /** The points that report a metric. */
  reporting(metric: string, args: WhereArgs): Search {
    return {
      filters: [...this.filters(args), { name: this.entry({ metric }, '').name, tests: [] }],
    };
  }

  private bestFirst(subject: Subject, goal: Goal | null | undefined, prefix: string): Sort {
    const entry = this.entry(subject, prefix);
    return { name: entry.name, descending: (goal ?? usualGoal(entry)) === 'max' };
  }

  private filters({ where }: WhereArgs): Filter[] {
    if (where && where.length > MAX_CONDITIONS) {
      throw InputError.at('where', `has over ${MAX_CONDITIONS} conditions`);
    }
    return (where ?? []).map((condition, i) => this.filter(condition, `where.${i}`));
  }

  private filter(condition: PointCondition, path: string): Filter {
    const operators = OPERATORS.filter((operator) => (condition[operator] ?? null) !== null);
    if (typeof condition.failed === 'boolean') {
      if (operators.length === 0 && !condition.param && !condition.metric) {
        return { ...SUCCEEDED, absent: !condition.failed };
      }
      throw InputError.at(`${path}.failed`, 'must be a condition of its own');
    }
    const entry = this.entry(condition, `${path}.`);
    if (operators.length === 0) throw InputError.at(path, `needs one of ${OPERATORS.join(', ')}`);
    const tests = operators.map((operator) => {
      const field = `${path}.${operator}`;
      const written = operator === 'in' ? (condition.in ?? []) : [condition[operator]];
      if (written.length > MAX_LISTED) throw InputError.at(field, `has over ${MAX_LISTED} values`);
      const numeric = Boolean(condition.metric) || !['eq', 'ne', 'in'].includes(operator);
      return { operator, values: written.map((value) => readValue(value, entry, numeric, field)) };
    });
    return { name: entry.name, tests };
  }

  private entry({ param, metric }: Subject, prefix: string): Entry {
    if (metric && !param) {
      const owner = this.models.find(({ metrics }) => Object.hasOwn(metrics, metric));
      if (!owner) throw notOneOf(`${prefix}metric`, metric, this.metricNames());
      const { unit, better } = owner.metrics[metric];
      return {
        name: metric,
        unit: isBaseUnit(unit) ? unit : undefined,
        ratio: isShare(owner, metric),
        better,
      };
    }
    if (!param || metric) {
      throw InputError.at(prefix.slice(0, -1), 'expected exactly one of param and metric');
    }
    const owners = this.models.filter((model) => hasParam(model, param));
    if (owners.length === 0) {
      const of = this.models.length === 1 ? this.models[0].name : 'any model';
      throw InputError.at(`${prefix}param`, `${JSON.stringify(param)} is not a parameter of ${of}`);
    }
    const infos = owners.map((model) => paramInfo(model, param));
    const unit = infos.find((info) => info.unit)?.unit;
    return { name: paramEntry(param), unit, ratio: infos.some((info) => info.ratio) };
  }

  private metricNames(): string[] {
    return [...new Set(this.models.flatMap(({ metrics }) => Object.keys(metrics)))];
  }
}

function readValue(
  written: unknown,
  { unit, ratio }: Entry,
  numeric: boolean,
  field: string,
): IndexedValue {
  if (typeof written === 'object') {
    throw InputError.at(field, 'expected a single value; test the fields of an object one by one');
  }
  // A parameter with a unit may also take a word, but "10 parsecs" is a mistake.
  const isQuantity =
    typeof written === 'string' &&
    unit !== undefined &&
    (parseQuantity(written, unit) !== undefined || /^\s*[\d.]/.test(written));
  const isNumber =
    numeric ||
    isQuantity ||
    (ratio && String(written).endsWith('%')) ||
    typeof written === 'number';
  if (!isNumber) return toIndexed(written);
  return toIndexed(
    numberIn({ unit, ratio }, typeof written === 'number' ? written : String(written), field),
  );
}

function hasParam(model: Model, path: string): boolean {
  const children = (parents: JsonSchema[], key: string): JsonSchema[] =>
    parents.flatMap(branches).flatMap(({ properties = {}, prefixItems, items }) => {
      const entry = /^\d+$/.test(key) && (prefixItems?.[Number(key)] ?? items);
      const child = Object.hasOwn(properties, key) ? properties[key] : entry;
      return isRecord(child) ? [child] : [];
    });
  return path.split('.').reduce(children, [paramsJsonSchema(model)]).length > 0;
}
